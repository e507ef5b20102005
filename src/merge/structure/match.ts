import { diffArrays } from "diff";
import { groupBy } from "../../multimap";
import { LimitPassed } from "../../syntax/limits";
import { MOST_CHANGES } from "../sequence";
import { bodyOf, type Entry } from "./entries";

/** What became of an entry of the base in one side. An entry with no match was deleted. */
export interface Match {
  readonly index: number;
  /** `rewritten`: what stands in its place is quite unlike it, or is one of several like it. */
  readonly how: "stayed" | "rewritten" | "moved";
}

/** Shares of words in common, from 0 to 1. */
const LIKE_AN_EDIT = 0.5;
export const LIKE_A_RENAME = 0.7;

/** A match this close to the next best is a guess. */
const CLEAR_LEAD = 0.05;

/** Comparing every entry of a gap with every other is quadratic. */
const MOST_COMPARISONS = 10_000;

type Pair = readonly [base: number, side: number];

/** Finds each entry of the base in a side: by name, by text, and between those by likeness. */
export function matchEntries(
  base: readonly Entry[],
  side: readonly Entry[],
  positional: boolean,
): (Match | undefined)[] {
  const repeated = new Set([...repeatedKeys(base), ...repeatedKeys(side)]);
  const idOf = (entry: Entry): string =>
    entry.name && !repeated.has(entry.name.key)
      ? `name ${entry.name.key}`
      : `text ${bodyOf(entry)
          .replace(/[\s;,()]+/g, "")
          .replaceAll("'", '"')}`;
  const [baseIds, sideIds] = [base.map(idOf), side.map(idOf)];
  const anchors = commonSubsequence(baseIds, sideIds);
  const matches: (Match | undefined)[] = base.map(() => undefined);
  const taken = new Set<number>();
  const record = ([from, index]: Pair, how: Match["how"]): void => {
    matches[from] = { index, how };
    taken.add(index);
  };
  for (const pair of anchors) record(pair, "stayed");

  const elsewhere = new Map(
    sideIds.flatMap((id, index) => (taken.has(index) ? [] : [[id, index] as const])),
  );
  baseIds.forEach((id, from) => {
    const index = matches[from] ? undefined : elsewhere.get(id);
    if (index !== undefined && !taken.has(index)) record([from, index], "moved");
  });

  let previous: Pair = [-1, -1];
  for (const next of [...anchors, [base.length, side.length] as const]) {
    const lost = between(previous[0], next[0]).filter((index) => !matches[index]);
    const found = between(previous[1], next[1]).filter((index) => !taken.has(index));
    previous = next;
    if (lost.length === 0 || found.length === 0 || lost.length * found.length > MOST_COMPARISONS)
      continue;
    for (const [pair, how] of pairByLikeness(lost, found, { base, side, positional }))
      record(pair, how);
  }
  return matches;
}

function repeatedKeys(entries: readonly Entry[]): (string | undefined)[] {
  return [...groupBy(entries, ({ name }) => name?.key)].flatMap(([key, alike]) =>
    alike.length > 1 ? [key] : [],
  );
}

function between(after: number, before: number): number[] {
  return Array.from({ length: before - after - 1 }, (_, offset) => after + 1 + offset);
}

export function commonSubsequence<T>(
  these: readonly T[],
  those: readonly T[],
  comparator?: (a: T, b: T) => boolean,
): Pair[] {
  const changes = diffArrays([...these], [...those], {
    maxEditLength: MOST_CHANGES,
    ...(comparator && { comparator }),
  });
  if (!changes) throw new LimitPassed(`a list has more than ${MOST_CHANGES} changes`);
  const pairs: Pair[] = [];
  let [here, there] = [0, 0];
  for (const { count, added, removed } of changes) {
    for (let step = 0; step < count && !added && !removed; step++)
      pairs.push([here + step, there + step]);
    if (!added) here += count;
    if (!removed) there += count;
  }
  return pairs;
}

interface Lists {
  readonly base: readonly Entry[];
  readonly side: readonly Entry[];
  readonly positional: boolean;
}

/** Takes the most alike pair first, then works on what lies before it and after it. */
function pairByLikeness(
  lost: readonly number[],
  found: readonly number[],
  lists: Lists,
): [Pair, Match["how"]][] {
  const { base, side, positional } = lists;
  if (positional && lost.length === found.length)
    return lost.map((from, at) => [[from, found[at]!], "stayed"]);
  const candidates = lost.flatMap((from) =>
    found.flatMap((to) => {
      const least = leastLikeness(base[from]!, side[to]!);
      const score = least <= 1 ? likeness(base[from]!, side[to]!) : 0;
      return score >= least ? [{ score, from, to }] : [];
    }),
  );
  const best = candidates.reduce((a, b) => (b.score > a!.score ? b : a), candidates[0]);
  if (!best) {
    const [old, replacement] = [base[lost[0] ?? -1], side[found[0] ?? -1]];
    const oneForOne =
      lost.length === 1 && found.length === 1 && !old!.name && !old!.tree === !replacement!.tree;
    return oneForOne && !replacement!.name ? [[[lost[0]!, found[0]!], "rewritten"]] : [];
  }
  const { from, to } = best;
  const isRival = (other: typeof best): boolean =>
    (other.from === from) !== (other.to === to) && other.score > best.score - CLEAR_LEAD;
  const isGuess = lost.length !== found.length && candidates.some(isRival);
  return [
    ...pairByLikeness(
      lost.filter((index) => index < from),
      found.filter((index) => index < to),
      lists,
    ),
    [[from, to], isGuess ? "rewritten" : "stayed"],
    ...pairByLikeness(
      lost.filter((index) => index > from),
      found.filter((index) => index > to),
      lists,
    ),
  ];
}

/** Above 1 for entries that are never one and the same. */
function leastLikeness(old: Entry, entry: Entry): number {
  if (!old.tree !== !entry.tree) return Infinity;
  if (old.name && old.name.key === entry.name?.key) return Number.MIN_VALUE;
  if (!old.name && !entry.name) return LIKE_AN_EDIT;
  return (old.name?.renamable ?? true) && (entry.name?.renamable ?? true)
    ? LIKE_A_RENAME
    : Infinity;
}

const wordCounts = new WeakMap<Entry, Map<string, number>>();

function wordsOf(entry: Entry): Map<string, number> {
  let counts = wordCounts.get(entry);
  if (!counts) {
    wordCounts.set(entry, (counts = new Map()));
    for (const word of bodyOf(entry).match(/[\p{L}\d_$]+/gu) ?? [])
      counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return counts;
}

export function likeness(a: Entry, b: Entry): number {
  const [these, those] = [wordsOf(a), wordsOf(b)];
  let [shared, total] = [0, 0];
  for (const [word, count] of these)
    [shared, total] = [shared + Math.min(count, those.get(word) ?? 0), total + count];
  for (const count of those.values()) total += count;
  return total === 0 ? 0 : (2 * shared) / total;
}
