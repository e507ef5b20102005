/** The names in a template's expression, found without a parser: `{#each a as b}` is no JS. */

const TOKEN =
  /\/\*[^]*?\*\/|(?<!:)\/\/.*|"(?:[^"\\\n]|\\.)*"|(?<!\w)'(?:[^'\\\n]|\\.)*'|`((?:[^`\\]|\\[^])*)`|\d[\w.]*|(\.\.\.|[\p{ID_Start}$_][\p{ID_Continue}$]*|\S)/gu;
const NAME = /^[\p{ID_Start}$_]/u;

/** The variables that it reads: no properties, keys of objects, or words in strings. */
export function namesIn(expression: string): string[] {
  const tokens = [...expression.matchAll(TOKEN)];
  return tokens.flatMap(([, template, word = ""], index) => {
    if (template !== undefined)
      return [...template.matchAll(/\$\{([^}]*)/g)].flatMap(([, inner = ""]) => namesIn(inner));
    const [before, after] = [tokens[index - 1]?.[0], tokens[index + 1]?.[0]];
    const isKey = after === ":" && (before === "{" || before === ",");
    return NAME.test(word) && before !== "." && !isKey ? [word] : [];
  });
}

const DECLARATIONS = [
  /(?:\(([^()]*)\)|([\w$]+))\s*=>/g,
  /\b(?:const|let|var)\s+([^=;]+)=/g,
  /^\s*#each\s.*?\sas\s([^(]*)/gs,
  /^\s*(?:#await\s.*\s|:)(?:then|catch)\s(.*)/gs,
  /^\s*#snippet\s(.*)/gs,
];

/** The variables that it declares itself, as parameters or in one of Svelte's blocks. */
export function localsIn(expression: string): string[] {
  return DECLARATIONS.flatMap((pattern) =>
    [...expression.matchAll(pattern)].flatMap((match) => namesIn(match.slice(1).join(""))),
  );
}

/** Astro's expressions hold markup. Its words and plain attributes are no names, but its components are. */
export function withoutNestedMarkup(expression: string): string {
  return expression
    .replace(/(<\/?[A-Za-z][^<>]*>|<\/?>)[^<>{}()]*(?=[<{])|(?<=\})[^<>{}()]*(?=<\/)/g, "$1")
    .replace(/<\/[\w.:-]*>|<[a-z][\w:-]*|\s[\w:-]+=(?=["'{])/g, " ");
}
