/** Past these, a file gets Git's line merge. The parser recurses, and too deep a tree kills the process. */
export const LARGEST_PARSED = 2 * 1024 * 1024;
export const DEEPEST_NESTING = 500;

/** Work that was not attempted. The message completes "…, because". */
export class LimitPassed extends Error {}

export function checkParseLimits(text: string): void {
  if (text.length > LARGEST_PARSED) throw new LimitPassed("it is larger than 2 MiB");
  const brackets = text.replace(/[^()[\]{}]+/g, "");
  let depth = 0;
  for (let at = 0; at < brackets.length; at++) {
    depth = "([{".includes(brackets[at]!) ? depth + 1 : Math.max(0, depth - 1);
    if (depth > DEEPEST_NESTING)
      throw new LimitPassed(`it nests more than ${DEEPEST_NESTING} deep`);
  }
}
