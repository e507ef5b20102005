import { bindingOf, referencesIn } from "../../../syntax/meaning/scopes";
import { mentions } from "../../../syntax/meaning/names";
import type { Node } from "../../../syntax/tree/node";

const COMMONJS = ["require", "exports", "module", "__dirname", "__filename"];

/** The names of CommonJS that a file uses although it is an ES module, which has none of them. */
function commonJsInModule({ children }: Node): string[] {
  const isModule = children.some(
    ({ outerType, text }) =>
      (/^(?:Import|Export)/.test(outerType) && !/^(?:im|ex)port (?:type|interface)\b/.test(text)) ||
      text.includes("import.meta."),
  );
  return COMMONJS.filter(
    (name) =>
      isModule &&
      children.some(
        (statement) =>
          mentions(statement.text, name) &&
          referencesIn(statement).some((use) => use.name === name && !bindingOf(use, use.node)),
      ),
  );
}

/** What is assigned to `exports` is lost once `module.exports` is another object. */
function losesExports({ children }: Node): boolean {
  const starts = (pattern: RegExp): boolean => children.some(({ text }) => pattern.test(text));
  return starts(/^module\.exports\s*=(?!\s*exports\b)/) && starts(/^exports\.[\w$]+\s*=/);
}

/** What puts a whole file into a mode of its framework, and what that mode forbids. */
const MODES: readonly (readonly [RegExp, RegExp])[] = [
  [/^["']use client["']/m, /^[ \t]+["']use server["']|^import ["']server-only["']/m],
  [/^["']use server["']/m, /^export (?:function|class|const \w+ = ["'\d[{])/m],
  [/\$(?:props|state|derived|effect)(?=[.(<])/, /^[ \t]*(?:\$:|export let)/m],
];

function forbiddenByMode(result: Node, sides: readonly Node[]): string | undefined {
  for (const patterns of MODES) {
    const hasBoth = ({ text }: Node): boolean => patterns.every((one) => one.test(text));
    if (!hasBoth(result) || sides.some(hasBoth)) continue;
    const [mode, code] = patterns.map((one) => one.exec(result.text)![0].trim());
    return `one side has \`${mode}\`, which does not allow the other's \`${code}\``;
  }
  return undefined;
}

export function mixedModuleSystems(result: Node, sides: readonly Node[]): string | undefined {
  const forbidden = forbiddenByMode(result, sides);
  if (forbidden) return forbidden;
  if (losesExports(result) && !sides.some(losesExports))
    return "one side replaces `module.exports`; the other adds to `exports`";
  const mixed = commonJsInModule(result).find(
    (name) => !sides.some((side) => commonJsInModule(side).includes(name)),
  );
  return mixed && `one side makes this an ES module; the other uses \`${mixed}\``;
}
