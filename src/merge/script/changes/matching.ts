/** Tells which item of a side's list is which item of the base's: by code, by name, then by likeness. */
import { groupBy } from "../../../multimap";
import { firstIndexFrom } from "../../../sorted";
import { declaredNames } from "../../../syntax/meaning/names";
import { codeOf } from "../../../syntax/tree/code";
import { itemCode, itemsOf, type Item } from "../../../syntax/tree/items";
import type { Node } from "../../../syntax/tree/node";
import type { RoleOf } from "../roles/roles";
import { alignByLikeness, scoreOf, type Pair } from "./alignment";

export interface Matching {
  readonly toSide: ReadonlyMap<Item, Item>;
  readonly toBase: ReadonlyMap<Item, Item>;
  /** The items of the base that the side has in another place among the rest. */
  readonly moved: ReadonlySet<Item>;
}

/** An item that is this much like one elsewhere in the list is that one, moved and edited. */
const LIKE_ELSEWHERE = 0.8;
const MOST_COMPARISONS = 10_000;

export function bodyCode(item: Item): string {
  return item.node ? codeOf(item.node) : itemCode(item);
}

export function matchItems(base: Node | undefined, side: Node, roleOf: RoleOf): Matching {
  const [old, now] = [base ? itemsOf(base) : [], itemsOf(side)];
  const [toSide, toBase] = [new Map<Item, Item>(), new Map<Item, Item>()];
  const pair = ([before, after]: Pair): void => {
    toSide.set(before, after);
    toBase.set(after, before);
  };
  const gone = (items = old): Item[] => items.filter((item) => !toSide.has(item));
  const fresh = (items = now): Item[] => items.filter((item) => !toBase.has(item));

  commonEnds(old, now).forEach(pair);
  const identities = [
    bodyCode,
    (item: Item) => roleOf(item)?.key,
    (item: Item) => item.node && declaredNames(item.node)[0],
  ];
  for (const identityOf of identities) uniquePairs(gone(), fresh(), identityOf).forEach(pair);

  const inPlace = longestInOrder(
    old.flatMap((item): Pair[] => (toSide.has(item) ? [[item, toSide.get(item)!]] : [])),
  );
  const staying = new Set(inPlace.map(([before]) => before));
  for (let index = 0; index <= inPlace.length; index++) {
    const [from, to] = [inPlace[index - 1], inPlace[index]];
    const between = (items: readonly Item[], end: 0 | 1): Item[] =>
      items.slice((from?.[end].index ?? -1) + 1, to?.[end].index);
    for (const found of alignByLikeness(gone(between(old, 0)), fresh(between(now, 1)), roleOf)) {
      pair(found);
      staying.add(found[0]);
    }
  }

  const [left, added] = [gone(), fresh()];
  for (const before of left.length * added.length <= MOST_COMPARISONS ? left : []) {
    const alike = fresh(added).filter((after) => scoreOf(before, after, roleOf) >= LIKE_ELSEWHERE);
    if (alike.length === 1) pair([before, alike[0]!]);
  }
  return {
    toSide,
    toBase,
    moved: new Set([...toSide.keys()].filter((item) => !staying.has(item))),
  };
}

function commonEnds(old: readonly Item[], now: readonly Item[]): Pair[] {
  const textOf = (item: Item): string => item.node?.text ?? item.comments;
  const pairs: Pair[] = [];
  const shortest = Math.min(old.length, now.length);
  for (let at = 0; pairs.length < shortest && textOf(old[at]!) === textOf(now[at]!); at++)
    pairs.push([old[at]!, now[at]!]);
  for (let at = -1; pairs.length < shortest && textOf(old.at(at)!) === textOf(now.at(at)!); at--)
    pairs.push([old.at(at)!, now.at(at)!]);
  return pairs;
}

/** The pairs whose identity each list has exactly once. */
export function uniquePairs(
  these: readonly Item[],
  those: readonly Item[],
  identityOf: (item: Item) => string | undefined,
): Pair[] {
  if (these.length === 0 || those.length === 0) return [];
  const others = groupBy(those, identityOf);
  return [...groupBy(these, identityOf)].flatMap(([identity, [item, ...more]]): Pair[] => {
    const [other, ...rivals] = (identity !== undefined && others.get(identity)) || [];
    return other && more.length + rivals.length === 0 ? [[item!, other]] : [];
  });
}

/** Of pairs that are sorted by their first item, the most that are sorted by their second too. */
export function longestInOrder(pairs: readonly Pair[]): Pair[] {
  interface Chain {
    readonly pair: Pair;
    readonly before: Chain | undefined;
  }
  const best: Chain[] = [];
  for (const pair of pairs) {
    const length = firstIndexFrom(best, pair[1].index, (chain) => chain.pair[1].index);
    best[length] = { pair, before: best[length - 1] };
  }
  const longest: Pair[] = [];
  for (let chain = best.at(-1); chain; chain = chain.before) longest.push(chain.pair);
  return longest.reverse();
}
