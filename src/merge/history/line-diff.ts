/** A diff for many versions of one large file, such as a lockfile. It works on numbers that stand for lines. */
import { diffArrays } from "diff";
import { firstIndexFrom } from "../../sorted";
import { LimitPassed } from "../../syntax/limits";
import type { NumberedText as Version } from "../../text/numbered-lines";

export type { Version };

/** Puts `added` in the place of `removed`, which starts at `start`. */
export interface Edit {
  readonly start: number;
  readonly removed: readonly number[];
  readonly added: readonly number[];
}

/** Throws `LimitPassed` rather than do more work than is left. */
export function diff(
  from: Version,
  to: Version,
  workLeft: number,
): { edits: Edit[]; work: number } {
  const edits: Edit[] = [];
  let [start, toStart, work] = [0, 0, from.lines.length + to.lines.length];
  const pair = (place: number, toPlace: number): void => {
    if (place > start || toPlace > toStart)
      edits.push({
        start,
        removed: from.lines.slice(start, place),
        added: to.lines.slice(toStart, toPlace),
      });
    start = place + 1;
    toStart = toPlace + 1;
  };
  const pairUpTo = (end: number, toEnd: number): void => {
    while (start < end && toStart < toEnd && from.lines[start] === to.lines[toStart])
      pair(start, toStart);
    if (start < end && toStart < toEnd) {
      const [old, now] = [
        sharedPlaces(from, start, end, to),
        sharedPlaces(to, toStart, toEnd, from),
      ];
      const parts = diffArrays(
        old.map((place) => from.lines[place]),
        now.map((place) => to.lines[place]),
        { maxEditLength: Math.sqrt(Math.max(workLeft - work, 1)) },
      );
      if (!parts) throw new LimitPassed(TOO_UNLIKE);
      let [oldAt, nowAt, differing] = [0, 0, 0];
      for (const { added, removed, count } of parts) {
        if (added) nowAt += count;
        else if (removed) oldAt += count;
        else for (let left = count; left > 0; left--) pair(old[oldAt++]!, now[nowAt++]!);
        if (added || removed) differing += count;
      }
      work += differing ** 2;
    }
    pair(end, toEnd);
  };
  if (workLeft <= 0) throw new LimitPassed(TOO_UNLIKE);
  const { first, next, toPlaces } = anchorsOf(from, to);
  for (let place = first; place >= 0; place = next[place]!)
    pairUpTo(place, toPlaces[from.lines[place]!]!);
  pairUpTo(from.lines.length, to.lines.length);
  return { edits, work };
}

const TOO_UNLIKE = "its versions differ too much";

/** Lines that only one version has cannot be paired, so the costly diff does not get them. */
function sharedPlaces({ lines }: Version, start: number, end: number, other: Version): number[] {
  const places: number[] = [];
  for (let place = start; place < end; place++)
    if (other.counts[lines[place]!]! > 0) places.push(place);
  return places;
}

/** A chain of places in `from`, which ends with -1. */
interface Anchors {
  readonly first: number;
  readonly next: Int32Array;
  /** By the number of a line. */
  readonly toPlaces: Int32Array;
}

/** Of the lines that each version has once, the most that are in one order. They cut a costly diff into small ones. */
function anchorsOf(from: Version, to: Version): Anchors {
  const [toPlaces, next] = [new Int32Array(to.counts.length), new Int32Array(from.lines.length)];
  for (let place = 0; place < to.lines.length; place++) toPlaces[to.lines[place]!] = place;
  // Where the best chain of each length starts, from the end of the file.
  const chains: number[] = [];
  const rankOf = (place: number): number => -toPlaces[from.lines[place]!]!;
  for (let place = from.lines.length - 1, highest = -Infinity; place >= 0; place--) {
    const line = from.lines[place]!;
    if (from.counts[line] !== 1 || to.counts[line] !== 1) continue;
    const rank = -toPlaces[line]!;
    const length = rank > highest ? chains.length : firstIndexFrom(chains, rank, rankOf);
    chains[length] = place;
    next[place] = length > 0 ? chains[length - 1]! : -1;
    if (length === chains.length - 1) highest = rank;
  }
  return { first: chains.at(-1) ?? -1, next, toPlaces };
}
