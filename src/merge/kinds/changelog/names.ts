const STEMS = [
  "changelog",
  "changes",
  "history",
  "news",
  "releases",
  "release-notes",
  "release_notes",
  "releasenotes",
];

export const CHANGELOG_FILES: readonly string[] = [
  ...STEMS.map((stem) => `${stem}.md`),
  ...["changelog", "changes", "history"].flatMap((stem) =>
    ["", ".txt", ".rst", ".markdown", ".mdx"].map((ending) => stem + ending),
  ),
  // One for each major version, language or package.
  "changelog*.md",
  "*.changelog.md",
];
