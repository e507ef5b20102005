/** Past these, a file gets Git's line merge. The parser recurses, and too deep a tree kills the process. */
export const LARGEST_PARSED = 2 * 1024 * 1024;
export const DEEPEST_NESTING = 500;
export const LONGEST_CHAIN = 2000;

/** Work that was not attempted. The message completes "…, because". */
export class LimitPassed extends Error {}

export function checkParseLimits(text: string, { hasChains }: { hasChains: boolean }): void {
  if (text.length > LARGEST_PARSED) throw new LimitPassed("it is larger than 2 MiB");
  if ((hasChains && mayChainFar(text)) || mayNestDeep(text)) checkDepth(text);
}

/** A line that starts a statement at the top level, where no bracket is open and no chain runs on. */
const TOP_LEVEL = /\n(?=(?:export|import|const|let|var|function|class|interface|type) )/;

/** Most files pass these two tests, which the regex engine runs much faster than our own loop would. */
function mayChainFar(text: string): boolean {
  const isLong = (stretch: string): boolean => stretch.length > LONGEST_CHAIN;
  return (
    text.split(TOP_LEVEL).some(isLong) &&
    (text.split(";\n").some(isLong) || text.split("else").length > LONGEST_CHAIN)
  );
}

function mayNestDeep(text: string): boolean {
  let brackets = text.replace(/[^()[\]{}]+/g, "");
  for (let round = 0; round < 30 && brackets.length > DEEPEST_NESTING; round++)
    brackets = brackets.replace(/\(\)|\[\]|\{\}/g, "");
  return brackets.length > DEEPEST_NESTING;
}

/** Comments and strings, then what opens, closes, ends or lengthens a chain such as `a = b = …`. */
const TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"[^"\n]*"|'[^'\n]*'|([([{])|([)\]}])|(<\/|\/>)|([,;]|\n[ \t]*(?:const|let|var|export|import|function|return|if)\b)(?!\s*else\b)|(=>|[-+*/%&|^<=!~?:.`]|\b(?:else|new|await|yield|typeof|keyof|void|delete|do|if|for|while|as|in)\b)/g;

/** An estimate from above: each bracket and each operator may be one more level of the tree. */
function checkDepth(text: string): void {
  const outer: number[] = [];
  let links = 0;
  for (const [, opens, closes, endsElement, ends, link] of text.matchAll(TOKEN)) {
    if (opens) outer.push(++links);
    else if (closes) links = outer.pop() ?? 0;
    else if (endsElement) links = Math.max(links - 1, 0);
    else if (ends) links = outer.at(-1) ?? 0;
    else if (link) links++;
    if (outer.length > DEEPEST_NESTING)
      throw new LimitPassed(`it nests more than ${DEEPEST_NESTING} deep`);
    if (links > LONGEST_CHAIN)
      throw new LimitPassed(`it chains more than ${LONGEST_CHAIN} operators`);
  }
}
