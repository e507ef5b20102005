import type { Hunk } from "../../../conflict/hunks";
import { mapSides } from "../../../conflict/sides";

const FIRST_KEY = /^ *(?=[^\s#])/m;

/**
 * Puts an item's `- ` back, before whichever key is now its first. `undefined` if that depends on
 * how a conflict is decided.
 */
export function withDash(hunks: readonly Hunk[], dash: string): Hunk[] | undefined {
  const index = hunks.findIndex((hunk) =>
    FIRST_KEY.test(hunk.kind === "clean" ? hunk.text : hunk.ours + hunk.theirs),
  );
  const hunk = hunks[index];
  const dashed = (text: string): string => text.replace(FIRST_KEY, dash);
  if (hunk?.kind === "clean") return hunks.with(index, { ...hunk, text: dashed(hunk.text) });
  if (!hunk || !FIRST_KEY.test(hunk.ours) || !FIRST_KEY.test(hunk.theirs)) return undefined;
  return hunks.with(index, { ...hunk, ...mapSides({ ...hunk, base: hunk.base ?? "" }, dashed) });
}
