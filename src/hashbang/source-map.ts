/** A source map gives places by line and column, so a fix must move no code in a file that has one. */
import type { Edit } from "../text/edits";
import { lineStart } from "../text/lines";
import { hashbangBelowDirectives, type Hashbang } from "./locate";

/** Whether a comment in the script names a source map, or holds one. */
export function namesSourceMap(text: string): boolean {
  return /(?:^|[\s;})])\/[/*][#@] ?sourceMappingURL=[^\s"'`$]/.test(text);
}

/** Takes a hashbang out, and leaves its line. */
export function blankingOf({ start, end }: Hashbang): Edit {
  return { start, end, text: "" };
}

/** The hashbang has a line of its own to give up, and only comments and directives move down. */
export function canMoveWithoutShiftingCode(text: string, { start }: Hashbang): boolean {
  const hasOwnLine = text.slice(lineStart(text, start), start).trim() === "";
  return hasOwnLine && hashbangBelowDirectives(text)?.start === start;
}
