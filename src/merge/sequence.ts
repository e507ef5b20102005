import diff3Merge from "diff3";
import type { Hunk } from "../conflict/hunks";
import { listSides, mapSides, winner, type Sides } from "../conflict/sides";
import { LimitPassed } from "../syntax/limits";
import { splitLines } from "../text/lines";

/** diff3 takes quadratic time on unlike input. The items that all sides start and end with are free. */
export const MOST_CHANGES = 4000;
const LONGEST_SEQUENCE = 12_000;

/** Three-way merge of sequences of strings: lines or tokens. Changes that touch are a conflict. */
export function mergeSequences(sides: Sides<readonly string[]>): Region[] {
  const { base } = sides;
  const shortest = Math.min(...listSides(sides).map((items) => items.length));
  const agree = (index: number): boolean =>
    sides.ours.at(index) === base.at(index) && sides.theirs.at(index) === base.at(index);
  let [head, tail] = [0, 0];
  while (head < shortest && agree(head)) head++;
  while (head + tail < shortest && agree(-1 - tail)) tail++;
  const middle = mapSides(sides, (items) => items.slice(head, items.length - tail));
  const regions = [
    { ok: base.slice(0, head) },
    ...mergeDiffering(middle),
    { ok: base.slice(base.length - tail) },
  ];
  return regions.filter((region) => !("ok" in region) || region.ok.length > 0);
}

export type Region =
  { readonly ok: readonly string[] } | { readonly conflict: Sides<readonly string[]> };

function mergeDiffering(sides: Sides<string[]>): Region[] {
  const side = winner(
    sides,
    (a, b) => a.length === b.length && a.every((item, index) => item === b[index]),
  );
  if (side) return [{ ok: sides[side] }];
  if (listSides(sides).some((items) => items.length > LONGEST_SEQUENCE)) {
    throw new LimitPassed(`the sides differ over more than ${LONGEST_SEQUENCE} lines or tokens`);
  }
  if (
    Math.max(countUnlike(sides.base, sides.ours), countUnlike(sides.base, sides.theirs)) >
    MOST_CHANGES
  ) {
    throw new LimitPassed(`a side changes more than ${MOST_CHANGES} lines or tokens`);
  }
  return diff3Merge(sides.ours, sides.base, sides.theirs).map((region) =>
    "ok" in region
      ? region
      : {
          conflict: { ours: region.conflict.a, base: region.conflict.o, theirs: region.conflict.b },
        },
  );
}

/** How many items one sequence has that the other lacks, in the direction in which that is more. */
function countUnlike(these: readonly string[], those: readonly string[]): number {
  const left = new Map<string, number>();
  for (const item of these) left.set(item, (left.get(item) ?? 0) + 1);
  let shared = 0;
  for (const item of those) {
    const count = left.get(item) ?? 0;
    if (count > 0) shared++;
    left.set(item, count - 1);
  }
  return Math.max(these.length, those.length) - shared;
}

export function hunkOfRegion(region: Region): Hunk {
  return "ok" in region
    ? { kind: "clean", text: region.ok.join("") }
    : { kind: "conflict", ...mapSides(region.conflict, (items) => items.join("")) };
}

export function mergeLines(sides: Sides<string>): Hunk[] {
  return mergeSequences(mapSides(sides, splitLines)).map(hunkOfRegion);
}
