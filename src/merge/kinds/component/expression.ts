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

const NESTED_TOKEN = /<\/[\w.:-]*\s*>|<(?=[A-Za-z>])([\w.:-]*)|\/>|"[^"\n]*"|[^]/g;
const VOID_ELEMENT = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

/** Astro's expressions hold markup. Its words and plain attributes are no names, but its components are. */
export function withoutNestedMarkup(expression: string): string {
  const open: ("code" | "tag" | "void tag" | "text")[] = [];
  let [code, lastWord] = ["", ""];
  for (const [token, name] of expression.matchAll(NESTED_TOKEN)) {
    const place = open.at(-1) ?? "code";
    // After a value, `<` compares, or opens a type's arguments.
    const followsValue = /[\w$)\]]$/.test(lastWord) && !lastWord.endsWith("return");
    if (name !== undefined && (place === "text" || (place === "code" && !followsValue))) {
      open.push(VOID_ELEMENT.test(name) ? "void tag" : "tag");
      code += /^[A-Z]/.test(name) ? `;${name};` : ";";
    } else if (token === "{") {
      open.push("code");
      code += place === "code" ? token : ";";
      lastWord = "";
    } else if (place === "code") {
      if (token === "}") open.pop();
      code += token;
      if (token.trim() !== "") lastWord = (lastWord + token).slice(-"return".length);
    } else if (place === "text") {
      if (token.startsWith("</")) open.pop();
    } else if (token === ">" || token === "/>") {
      open.pop();
      if (token === ">" && place === "tag") open.push("text");
    }
  }
  return code;
}
