/** Tells which item of a side's list is which item of the base's: by code, by name, then by likeness. */
import { groupBy } from "../../multimap";
import { firstIndexFrom } from "../../sorted";
import { alignByLikeness } from "./alignment";
import type { Listed, Matcher, Matching, Pair } from "./list";

/** An item that is this much like one elsewhere in the list is that one, moved and edited. */
const LIKE_ELSEWHERE = 0.8;
const MOST_COMPARISONS = 10_000;

export function matchItems<I extends Listed>(
  old: readonly I[],
  now: readonly I[],
  matcher: Matcher<I>,
): Matching<I> {
  const [toSide, toBase] = [new Map<I, I>(), new Map<I, I>()];
  const pair = ([before, after]: Pair<I>): void => {
    toSide.set(before, after);
    toBase.set(after, before);
  };
  const gone = (items = old): I[] => items.filter((item) => !toSide.has(item));
  const fresh = (items = now): I[] => items.filter((item) => !toBase.has(item));

  commonEnds(old, now, matcher).forEach(pair);
  uniquePairs(gone(), fresh(), matcher.codeOf).forEach(pair);
  uniquePairs(gone(), fresh(), (item) => matcher.roleOf(item)?.key).forEach(pair);
  matcher.pairUnkeyed(gone(), fresh()).forEach(pair);

  const inPlace = longestInOrder(
    old.flatMap((item): Pair<I>[] => (toSide.has(item) ? [[item, toSide.get(item)!]] : [])),
  );
  const staying = new Set(inPlace.map(([before]) => before));
  for (let index = 0; index <= inPlace.length; index++) {
    const [from, to] = [inPlace[index - 1], inPlace[index]];
    if (from && to && to[0].index === from[0].index + 1) continue;
    const between = (items: readonly I[], end: 0 | 1): I[] =>
      items.slice((from?.[end].index ?? -1) + 1, to?.[end].index);
    for (const found of alignByLikeness(gone(between(old, 0)), fresh(between(now, 1)), matcher)) {
      pair(found);
      staying.add(found[0]);
    }
  }

  const [left, added] = [gone(), fresh()];
  for (const before of left.length * added.length <= MOST_COMPARISONS ? left : []) {
    const alike = fresh(added).filter((after) => matcher.scoreOf(before, after) >= LIKE_ELSEWHERE);
    if (alike.length === 1) pair([before, alike[0]!]);
  }
  return {
    toSide,
    toBase,
    moved: new Set([...toSide.keys()].filter((item) => !staying.has(item))),
  };
}

function commonEnds<I>(old: readonly I[], now: readonly I[], { textOf }: Matcher<I>): Pair<I>[] {
  const pairs: Pair<I>[] = [];
  const shortest = Math.min(old.length, now.length);
  for (let at = 0; pairs.length < shortest && textOf(old[at]!) === textOf(now[at]!); at++)
    pairs.push([old[at]!, now[at]!]);
  for (let at = -1; pairs.length < shortest && textOf(old.at(at)!) === textOf(now.at(at)!); at--)
    pairs.push([old.at(at)!, now.at(at)!]);
  return pairs;
}

/** The pairs whose identity each list has exactly once. */
export function uniquePairs<I>(
  these: readonly I[],
  those: readonly I[],
  identityOf: (item: I) => string | undefined,
): Pair<I>[] {
  if (these.length === 0 || those.length === 0) return [];
  // Most edits leave one item over. To look its code up would read all of it.
  if (these.length === 1 && those.length === 1) {
    const identity = identityOf(these[0]!);
    return identity !== undefined && identity === identityOf(those[0]!)
      ? [[these[0]!, those[0]!]]
      : [];
  }
  const others = groupBy(those, identityOf);
  return [...groupBy(these, identityOf)].flatMap(([identity, [item, ...more]]): Pair<I>[] => {
    const [other, ...rivals] = (identity !== undefined && others.get(identity)) || [];
    return other && more.length + rivals.length === 0 ? [[item!, other]] : [];
  });
}

/** The pairs that are alike, where neither of the two is that close to a third. */
export function unrivalledPairs<I>(
  these: readonly I[],
  those: readonly I[],
  areAlike: (one: I, other: I) => boolean,
): Pair<I>[] {
  const pairs = these.flatMap((one) =>
    those.flatMap((other): Pair<I>[] => (areAlike(one, other) ? [[one, other]] : [])),
  );
  const uses = groupBy(pairs.flat() as I[], (item) => item);
  return pairs.filter((pair) => pair.every((item) => uses.get(item)!.length === 1));
}

/** Of pairs that are sorted by their first item, the most that are sorted by their second too. */
export function longestInOrder<I extends Listed>(pairs: readonly Pair<I>[]): Pair<I>[] {
  interface Chain {
    readonly pair: Pair<I>;
    readonly before: Chain | undefined;
  }
  const best: Chain[] = [];
  for (const pair of pairs) {
    const length = firstIndexFrom(best, pair[1].index, (chain) => chain.pair[1].index);
    best[length] = { pair, before: best[length - 1] };
  }
  const longest: Pair<I>[] = [];
  for (let chain = best.at(-1); chain; chain = chain.before) longest.push(chain.pair);
  return longest.reverse();
}
