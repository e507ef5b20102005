/** Lays the three versions of a list side by side. */
import { mapSides, otherSide, SIDES, type Side, type Sides } from "../../conflict/sides";
import type { Gap, List, Listed, ListLanguage, Pair } from "./list";
import { uniquePairs } from "./matching";

/** `keyOf` tells which of the items that the two sides added are one. */
export function layOutItems<I extends Listed>(
  items: Sides<readonly I[]>,
  matchings: List<I>["matchings"],
  language: ListLanguage<I>,
  keyOf = (item: I): string | undefined => language.roleOf(item)?.key,
): List<I> {
  const kept = items.base.flatMap((base): Sides<I>[] => {
    const [ours, theirs] = SIDES.map(
      (side) => !matchings[side].moved.has(base) && matchings[side].toSide.get(base),
    );
    return ours && theirs ? [{ base, ours, theirs }] : [];
  });
  const hasArrived = (item: I, side: Side): boolean => {
    const base = matchings[side].toBase.get(item);
    return (
      !base || (matchings[side].moved.has(base) && matchings[otherSide(side)].toSide.has(base))
    );
  };
  const gaps = [...kept, undefined].map((below, index): Gap<I> => {
    const above = kept[index - 1];
    const { base, ours, theirs } = mapSides(items, (all, name) =>
      all.slice((above?.[name].index ?? -1) + 1, below?.[name].index),
    );
    const arrivals = {
      ours: ours.filter((item) => hasArrived(item, "ours")),
      theirs: theirs.filter((item) => hasArrived(item, "theirs")),
    };
    return { base, ours, theirs, above, below, arrivals };
  });
  const twins = findTwins(gaps, matchings, language.codeOf, keyOf);
  return { ...language, items, matchings, gaps, twins };
}

function findTwins<I>(
  gaps: readonly Gap<I>[],
  matchings: List<I>["matchings"],
  codeOf: (item: I) => string,
  keyOf: (item: I) => string | undefined,
): Map<I, I> {
  const twins = new Map<I, I>();
  const pair = ([ours, theirs]: Pair<I>): void => void twins.set(ours, theirs).set(theirs, ours);
  for (const base of matchings.ours.moved)
    if (matchings.theirs.moved.has(base))
      pair([matchings.ours.toSide.get(base)!, matchings.theirs.toSide.get(base)!]);
  const single = (within: readonly Gap<I>[], side: Side): I[] =>
    within
      .flatMap(({ arrivals }) => arrivals[side])
      .filter((item) => !twins.has(item) && !matchings[side].toBase.has(item));
  const filled = gaps.filter((gap) => !isEmptyGap(gap));
  for (const gap of filled) {
    const theirs = single([gap], "theirs");
    for (const item of theirs.length > 0 ? single([gap], "ours") : []) {
      const twin = theirs.find((other) => !twins.has(other) && codeOf(other) === codeOf(item));
      if (twin) pair([item, twin]);
    }
  }
  for (const identityOf of [codeOf, keyOf])
    uniquePairs(single(filled, "ours"), single(filled, "theirs"), identityOf).forEach(pair);
  return twins;
}

/** The arrivals in a gap that the other side has nowhere. */
export function ownArrivals<I>({ twins }: List<I>, gap: Gap<I>, side: Side): I[] {
  return gap.arrivals[side].filter((item) => !twins.has(item));
}

/** The items of the base among `items` that only this side deleted. */
export function deletedOnlyBy<I>({ matchings }: List<I>, side: Side, items: readonly I[]): I[] {
  return items.filter(
    (item) => !matchings[side].toSide.has(item) && matchings[otherSide(side)].toSide.has(item),
  );
}

export function isEmptyGap({ base, ours, theirs }: Gap<unknown>): boolean {
  return base.length + ours.length + theirs.length === 0;
}

/** With an item both in a conflict over this gap and outside it, one choice would double or lose it. */
export function holdsDisplaced<I>(gap: Gap<I>, { matchings, twins }: List<I>): boolean {
  return SIDES.some(
    (side) =>
      gap.base.some((base) => matchings[side].moved.has(base)) ||
      gap.arrivals[side].some((item) => {
        const twin = twins.get(item);
        return (
          matchings[side].toBase.has(item) ||
          (twin && !gap.ours.includes(twin) && !gap.theirs.includes(twin))
        );
      }),
  );
}
