/**
 * The base of a conflict that no merge of ours comes to: Git has split it, or has diffed the
 * versions in another way. It is the lines of the base that stand where the two sides do.
 */
import { diffArrays } from "diff";
import type { TextFile } from "../file";
import { sideLocator, versionLines, type LineRange } from "./locate";

/** A diff takes the square of its edits in time. */
const MOST_EDITS = 6000;

/** Makes the search for each conflict's base. It finds none for a conflict that was edited. */
export function roughBaseFinder(file: TextFile): (index: number) => string | undefined {
  const base = versionLines(file, "base");
  const finders = (["ours", "theirs"] as const).map((side) => {
    const locate = sideLocator(file, side);
    let origins: readonly (number | undefined)[] | undefined;
    return (index: number): LineRange | undefined => {
      const range = locate(index);
      if (!range) return undefined;
      origins ??= originsOf(base, versionLines(file, side));
      // It reaches to the nearest lines that the side has kept.
      let [above, below] = [range.start - 1, range.end];
      while (above >= 0 && origins[above] === undefined) above--;
      while (below < origins.length && origins[below] === undefined) below++;
      return { start: (origins[above] ?? -1) + 1, end: origins[below] ?? base.length };
    };
  });
  return (index) => {
    const [ours, theirs] = finders.map((find) => find(index));
    if (!ours || !theirs) return undefined;
    return base.slice(Math.min(ours.start, theirs.start), Math.max(ours.end, theirs.end)).join("");
  };
}

/** For each line of a side, the line of the base that it is. */
function originsOf(base: readonly string[], side: readonly string[]): (number | undefined)[] {
  // Lines that the other text lacks cannot match, and are most of the edits.
  const shared = (lines: readonly string[], other: ReadonlySet<string>): number[] =>
    [...lines.keys()].filter((at) => other.has(lines[at]!));
  const [inBase, inSide] = [shared(base, new Set(side)), shared(side, new Set(base))];
  const changes = diffArrays(
    inBase.map((at) => base[at]!),
    inSide.map((at) => side[at]!),
    { maxEditLength: MOST_EDITS },
  );
  const origins = Array.from<number | undefined>({ length: side.length });
  let [old, now] = [0, 0];
  for (const { added, removed, count } of changes ?? []) {
    if (!added && !removed)
      for (let at = 0; at < count; at++) origins[inSide[now + at]!] = inBase[old + at];
    if (!added) old += count;
    if (!removed) now += count;
  }
  return origins;
}
