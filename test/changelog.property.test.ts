import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeTexts } from "../dist/index.js";
import { takeSide } from "../src/conflict/hunks";
import { openChangelog } from "../src/merge/kinds/changelog/changelog";
import { holds } from "./support/arbitraries";

/** How each writes a release's heading, the one for what is unreleased, and an entry. */
const FORMATS = [
  {
    release: (version) => `## [${version}] - 2024-01-02\n\n`,
    pending: "## [Unreleased]\n\n",
    bullet: "- ",
  },
  {
    release: (version) => `## ${version}\n\n### Patch Changes\n\n`,
    pending: "## Next\n\n### Patch Changes\n\n",
    bullet: "- ",
  },
  {
    release: (version) => `${version} / 2024-01-02\n=====\n\n`,
    pending: "unreleased\n=====\n\n",
    bullet: "  * ",
  },
  { release: (version) => `v${version}:\n`, pending: "Unreleased:\n", bullet: " * " },
  {
    release: (version) => `## Acme Build Kit ${version}\n\n## Fixes\n\n`,
    pending: "## Unreleased\n\n## Fixes\n\n",
    bullet: "- ",
  },
];

const BASE = [{ entries: ["one", "two", "three"] }, { version: "1.0.0", entries: ["first"] }];

const step = fc.record({
  kind: fc.constantFrom("add", "add", "release", "patch"),
  place: fc.nat(),
});

function history(steps, side, major) {
  const sections = structuredClone(BASE);
  for (const [number, { kind, place }] of steps.entries()) {
    const [top] = sections;
    const entry = `${side}${number}`;
    if (kind === "add" && top.version) sections.unshift({ entries: [entry] });
    else if (kind === "add") top.entries.splice(place % (top.entries.length + 1), 0, entry);
    else if (kind === "release") top.version ??= `${major}.${number}.0`;
    else if (!sections.slice(0, -1).some(({ version }) => version))
      sections.splice(-1, 0, { version: `1.0.${major}`, entries: [entry] });
  }
  return sections;
}

test("a clean merge of changelogs has each entry once, and each release as its side made it", () => {
  const steps = fc.array(step, { minLength: 1, maxLength: 3 });
  let clean = 0;
  const property = fc.property(
    fc.constantFrom(...FORMATS),
    steps,
    steps,
    fc.constantFrom(false, false, false, true),
    (format, ourSteps, theirSteps, bothCreated) => {
      const print = ({ version, entries }) =>
        `${version ? format.release(version) : format.pending}${entries.map((entry) => `${format.bullet}${entry}\n`).join("")}\n`;
      const versions = [BASE, history(ourSteps, "ours", 2), history(theirSteps, "theirs", 3)];
      const [base, ours, theirs] = versions.map((sections) => sections.map(print).join(""));
      const result = mergeTexts(
        { base: bothCreated ? "" : base, ours, theirs },
        { path: "CHANGELOG.md", lines: "diff3" },
      );
      if (!result.clean) return;
      clean++;
      for (const section of versions.flat()) {
        if (section.version) expect(result.content).toContain(print(section));
        for (const entry of section.entries)
          expect(result.content.split(`${format.bullet}${entry}\n`)).toHaveLength(2);
      }
    },
  );
  holds(property, 400);
  expect(clean).toBeGreaterThan(100);
});

const TITLES = ["## Sprint N", "## Acme Kit 1.N", "**Build N**", "Acme Kit 1.N", "## Fix pack N"];
const CATEGORIES = ["## C", "### C", "**C**", "C:"];

test("however its sections are titled, a clean merge keeps each new section whole", () => {
  const categories = fc.subarray(["Added", "Fixed", "Tooling"], { minLength: 1 });
  let clean = 0;
  const property = fc.property(
    fc.constantFrom(...TITLES),
    fc.constantFrom(...CATEGORIES),
    fc.constantFrom("", "Thanks to all who helped.\n\n"),
    fc.tuple(categories, categories, categories),
    (title, category, introduction, listed) => {
      const [base, ours, theirs] = listed.map(
        (names, number) =>
          `${title.replace("N", number)}\n\n${introduction}` +
          names.map((name) => `${category.replace("C", name)}\n\n- ${name} ${number}\n\n`).join(""),
      );
      const [top, path] = ["# Changelog\n\n", "CHANGELOG.md"];
      const sides = { base: top + base, ours: top + ours + base, theirs: top + theirs + base };
      const result = mergeTexts(sides, { path, lines: "diff3" });
      if (!result.clean) return;
      clean++;
      for (const section of [base, ours, theirs]) expect(result.content).toContain(section);
    },
  );
  holds(property, 400);
  expect(clean).toBeGreaterThan(100);
});

test("the old releases of a long changelog come through whole, and may be edited in a merge", () => {
  const release = (minor) =>
    `## 1.${minor}.0\n\n### Fixed\n\n- One ${minor}\n\n### Fixed\n\n- Two\n\n`;
  const old = Array.from({ length: 600 }, (_, index) => release(600 - index)).join("");
  const version = (...entries) => `## Unreleased\n\n- Kept\n${entries.join("")}\n${old}`;
  const texts = { base: version(), ours: version("- Left\n"), theirs: version("- Right\n") };
  const merger = openChangelog({ path: "CHANGELOG.md", auto: "safe", texts, lineEnd: "\n" });
  const merged = version("- Left\n", "- Right\n");
  expect(takeSide(merger.combine().hunks, "ours")).toBe(merged);
  expect(merger.faultsIn(merged.replace("- One 5\n", "- One five\n"))).toEqual([]);
  expect(merger.faultsIn(merged + release(7))).toHaveLength(1);
  expect(merger.faultsIn(release(7) + merged)[0].message).toContain("two sections");
});

test("what only the old releases of a long changelog show still counts", () => {
  const old = Array.from(
    { length: 600 },
    (_, at) => `## 1.${600 - at}.0\n\n- One more fix, number ${at}\n\n`,
  );
  const merge = (end, ...tops) => {
    const [base, ours, theirs] = tops.map((top) => top + old.join("") + end);
    return mergeTexts({ base, ours, theirs }, { path: "CHANGELOG.md" });
  };
  const link = "[docs]: https://example.com\n\n";
  const top = (entry, first, second) =>
    `## Unreleased\n\n- a\n${entry}\n${first}## 2.0.0\n\n- z\n\n${second}`;
  const dropped = [top("", link, link), top("- b\n", "", link), top("- c\n", link, "")];
  expect(merge("- See [docs]\n", ...dropped).remark).toContain("would have no target");

  const release = (title) => `## ${title}\n\n- In ${title}\n\n`;
  const [core, cli, kept] = ["3.0.0 (core)", "3.0.0 (cli)", "2.0.0 (core)"].map(release);
  const shared = release("1.0.0 (core)") + release("1.0.0 (cli)");
  expect(merge(shared, kept, core + kept, kept + cli).clean).toBe(true);
  expect(merge("", kept, core + kept, kept + cli).clean).toBe(false);
});
