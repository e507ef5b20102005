/** Lays the three versions of a list side by side. */
import { mapSides, otherSide, SIDES, type Side, type Sides } from "../../conflict/sides";
import { itemsOf, type Item } from "../../syntax/tree/items";
import type { Node } from "../../syntax/tree/node";
import type { BothChanges } from "./changes/change";
import { bodyCode, uniquePairs, type Matching } from "./changes/matching";
import type { RoleOf } from "./roles/roles";

/** The versions of one node, list or item. There is no base of what both sides added. */
export interface Versions<T> {
  readonly base: T | undefined;
  readonly ours: T;
  readonly theirs: T;
}

/** What lies between two items that both sides kept in their place. */
export interface Gap extends Sides<readonly Item[]> {
  /** The kept items above and below it. */
  readonly above: Sides<Item> | undefined;
  readonly below: Sides<Item> | undefined;
  /** What each side added here, or moved here. */
  readonly arrivals: Readonly<Record<Side, readonly Item[]>>;
}

export interface ListMerge {
  readonly lists: Versions<Node>;
  readonly items: Sides<readonly Item[]>;
  readonly matchings: Readonly<Record<Side, Matching>>;
  readonly gaps: readonly Gap[];
  /** From an item that both sides added or moved to the other side's. */
  readonly twins: ReadonlyMap<Item, Item>;
  readonly changes: BothChanges;
  readonly roleOf: RoleOf;
}

export function layOut(lists: Versions<Node>, changes: BothChanges, roleOf: RoleOf): ListMerge {
  const items = mapSides<Node | undefined, readonly Item[]>(lists, (list) =>
    list ? itemsOf(list) : [],
  );
  const matchings = {
    ours: changes.ours.matching(lists.base, lists.ours),
    theirs: changes.theirs.matching(lists.base, lists.theirs),
  };
  const kept = items.base.flatMap((base): Sides<Item>[] => {
    const [ours, theirs] = SIDES.map(
      (side) => !matchings[side].moved.has(base) && matchings[side].toSide.get(base),
    );
    return ours && theirs ? [{ base, ours, theirs }] : [];
  });
  const hasArrived = (item: Item, side: Side): boolean => {
    const base = matchings[side].toBase.get(item);
    return (
      !base || (matchings[side].moved.has(base) && matchings[otherSide(side)].toSide.has(base))
    );
  };
  const gaps = [...kept, undefined].map((below, index): Gap => {
    const above = kept[index - 1];
    const between = mapSides(items, (all, name) =>
      all.slice((above?.[name].index ?? -1) + 1, below?.[name].index),
    );
    const arrivals = {
      ours: between.ours.filter((item) => hasArrived(item, "ours")),
      theirs: between.theirs.filter((item) => hasArrived(item, "theirs")),
    };
    return { ...between, above, below, arrivals };
  });
  return {
    lists,
    items,
    matchings,
    gaps,
    twins: findTwins(gaps, matchings, roleOf, !lists.base && lists.ours.field === "arguments"),
    changes,
    roleOf,
  };
}

function findTwins(
  gaps: readonly Gap[],
  matchings: ListMerge["matchings"],
  roleOf: RoleOf,
  goByPosition: boolean,
): Map<Item, Item> {
  const twins = new Map<Item, Item>();
  const pair = ([ours, theirs]: readonly [Item, Item]): void =>
    void twins.set(ours, theirs).set(theirs, ours);
  for (const base of matchings.ours.moved)
    if (matchings.theirs.moved.has(base))
      pair([matchings.ours.toSide.get(base)!, matchings.theirs.toSide.get(base)!]);
  const single = (within: readonly Gap[], side: Side): Item[] =>
    within
      .flatMap(({ arrivals }) => arrivals[side])
      .filter((item) => !twins.has(item) && !matchings[side].toBase.has(item));
  for (const gap of gaps) {
    const theirs = single([gap], "theirs");
    for (const item of theirs.length > 0 ? single([gap], "ours") : []) {
      const twin = theirs.find((other) => !twins.has(other) && bodyCode(other) === bodyCode(item));
      if (twin) pair([item, twin]);
    }
  }
  const keyOf = (item: Item): string | undefined =>
    goByPosition && item.node ? String(item.index) : roleOf(item)?.key;
  for (const identityOf of [bodyCode, keyOf])
    uniquePairs(single(gaps, "ours"), single(gaps, "theirs"), identityOf).forEach(pair);
  return twins;
}

/** The arrivals in a gap that the other side has nowhere. */
export function ownArrivals({ twins }: ListMerge, gap: Gap, side: Side): Item[] {
  return gap.arrivals[side].filter((item) => !twins.has(item));
}
