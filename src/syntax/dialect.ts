import { extensionOf, isMarkdown } from "./language";

/** A language whose formatter takes conflict markers for content, and rewrites them with the rest. */
export type Dialect = "markdown" | "markup" | "style" | "yaml" | "graphql";

/** By file extension, which is also how a Markdown fence names its language. */
const NAMES: Readonly<Record<Dialect, string>> = {
  markdown: "md markdown mdx mdwn mkdn mkdown livemd ronn scd workbook",
  markup: "html htm hta xhtml xht vue svelte astro mjml hbs handlebars inc hl svg",
  style: "css scss less pcss postcss wxss",
  yaml: "yaml yml",
  graphql: "graphql gql graphqls",
};

const DIALECTS = new Map(
  Object.entries(NAMES).flatMap(([dialect, names]) =>
    names.split(" ").map((name) => [name, dialect as Dialect]),
  ),
);

export function dialectNamed(name: string): Dialect | undefined {
  return DIALECTS.get(name.toLowerCase());
}

export function dialectOfPath(path: string): Dialect | undefined {
  // Prettier takes a README with no extension for Markdown.
  const isReadme = /(?:^|[\\/])README$/.test(path);
  return isReadme || isMarkdown(path) ? "markdown" : dialectNamed(extensionOf(path));
}

/** What stands before the template literals that Prettier formats: a tag, a comment or Angular's key. */
const TEMPLATE_TAGS: readonly (readonly [RegExp, Dialect])[] = [
  [/(?:\bhtml|\/\* HTML \*\/|\btemplate:)\s*$/, "markup"],
  [
    /(?:\b(?:css|keyframes|createGlobalStyle|styled)\b[\w.()"'<>]*|\bstyles:\s*\[?|<style\b[^<>]*>\s*\{)\s*$/,
    "style",
  ],
  [/(?:\bgql|\bgraphql(?:\(\s*\w+,)?|\/\* GraphQL \*\/)\s*$/, "graphql"],
  [/\b(?:md|markdown)$/, "markdown"],
];

/** `start` is the offset of the template's opening backtick. */
export function dialectOfTemplate(text: string, start: number): Dialect | undefined {
  const before = text.slice(Math.max(0, start - 80), start);
  return TEMPLATE_TAGS.find(([tag]) => tag.test(before))?.[1];
}
