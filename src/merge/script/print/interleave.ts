/** The order of what both sides put into one gap. Unless something speaks for another, ours comes first. */
import { SIDES, type Side } from "../../../conflict/sides";
import { assignedName, declaredNames, mentions } from "../../../syntax/meaning/names";
import { endsRegion } from "../../../syntax/tree/comments";
import { followsBlankLine, startsSection, type Item } from "../../../syntax/tree/items";
import { longestInOrder } from "../changes/matching";
import type { Gap, ListMerge } from "../gaps";
import { SORT_ORDERS, type Order } from "../roles/values";

export function interleave(gap: Gap, list: ListMerge): (readonly [Item, Side])[] {
  const { ours, theirs } = gap.arrivals;
  const common = longestInOrder(
    ours.flatMap((item) =>
      theirs.includes(list.twins.get(item)!) ? [[item, list.twins.get(item)!] as const] : [],
    ),
  );
  return [...common, undefined].flatMap((pair, index) => {
    const previous = common[index - 1];
    const run = (items: readonly Item[], end: 0 | 1): Item[] =>
      items.filter(
        (item) =>
          item.index > (previous?.[end].index ?? -1) &&
          item.index < (pair?.[end].index ?? Infinity),
      );
    const zipped = zip({ ours: run(ours, 0), theirs: run(theirs, 1) }, gap, list);
    return pair ? [...zipped, [pair[0], "ours"] as const] : zipped;
  });
}

type Runs = Readonly<Record<Side, readonly Item[]>>;

function zip(runs: Runs, gap: Gap, list: ListMerge): (readonly [Item, Side])[] {
  if (runs.ours.length === 0 || runs.theirs.length === 0)
    return SIDES.flatMap((side) => runs[side].map((item) => [item, side] as const));
  const inOrder = sortOrderOf(runs, list);
  const distanceFromTop = (side: Side): number =>
    4 * positionOf(runs[side][0]!, side, list) + pullOf(runs[side], side, gap, list);
  const first = distanceFromTop("theirs") < distanceFromTop("ours") ? "theirs" : "ours";
  const zipped: (readonly [Item, Side])[] = [];
  const next = { ours: 0, theirs: 0 };
  while (next.ours < runs.ours.length || next.theirs < runs.theirs.length) {
    const [own, their] = [runs.ours[next.ours], runs.theirs[next.theirs]];
    const byRank =
      own && their
        ? rankOf(own, "ours", list) - rankOf(their, "theirs", list) || bySection(own, their)
        : own
          ? -1
          : 1;
    const byName = (): Side =>
      inOrder!(list.roleOf(own!)!.name, list.roleOf(their!)!.name) ? "ours" : "theirs";
    const side = byRank !== 0 ? (byRank < 0 ? "ours" : "theirs") : inOrder ? byName() : first;
    zipped.push([runs[side][next[side]++]!, side]);
  }
  return zipped;
}

/** An item that follows the one above it closely stays above the other side's new section. */
function bySection(own: Item, their: Item): number {
  const yields = (one: Item, other: Item): boolean =>
    startsSection(one) && !followsBlankLine(other);
  return Number(yields(own, their)) - Number(yields(their, own));
}

const RANKS = { opening: -9, closing: 9 };

/** A comment at the head of a file or at a bracket stays there. Any other goes with the item below it. */
function rankOf(item: Item, side: Side, { items, roleOf }: ListMerge): number {
  if (item.node) return roleOf(item)?.kind.rank ?? 0;
  if (endsRegion(item.comments)) return RANKS.opening;
  const isFirst = items[side].slice(0, item.index).every(({ node }) => !node);
  if (isFirst && (!item.list.parent!.parent || !item.space.includes("\n"))) return RANKS.opening;
  const below = items[side].slice(item.index).find(({ node }) => node);
  return below ? (roleOf(below)?.kind.rank ?? 0) : RANKS.closing;
}

/** Where among the base's items a side put one: twice the middle between the two that it kept around it. */
function positionOf(item: Item, side: Side, { items, matchings }: ListMerge): number {
  const { toBase, moved } = matchings[side];
  const isKept = (own: Item): boolean => toBase.has(own) && !moved.has(toBase.get(own)!);
  const [above, below] = [
    items[side].slice(0, item.index).findLast(isKept),
    items[side].slice(item.index).find(isKept),
  ];
  return (
    (above ? toBase.get(above)!.index : -1) + (below ? toBase.get(below)!.index : items.base.length)
  );
}

/** -1 for a run that completes the item above, like `A.displayName = …`; 1 for one that leads to what is below. */
function pullOf(
  run: readonly Item[],
  side: Side,
  { above, below }: Gap,
  { roleOf }: ListMerge,
): number {
  const [first, last] = [run[0]!, run.at(-1)!];
  if (!first.node) return 1;
  if (roleOf(first)?.kind.isGrouped) return followsBlankLine(first) ? 1 : 0;
  const owner = assignedName(first.node)?.split(".")[0];
  if (owner && above?.[side].node && declaredNames(above[side].node).includes(owner)) return -1;
  const head = below?.[side].node?.text.split("\n", 1)[0] ?? "";
  return last.node && declaredNames(last.node).some((name) => mentions(head, name)) ? 1 : 0;
}

/** The order in which both sides keep the stretch of like items that the new ones are in. */
function sortOrderOf(runs: Runs, { items, roleOf }: ListMerge): Order | undefined {
  const added = [...runs.ours, ...runs.theirs];
  const kind = roleOf(added[0]!)?.kind;
  const isLike = (item: Item | undefined): boolean => !!item && roleOf(item)?.kind === kind;
  if (!kind || kind.isNeverSorted || !added.every(isLike) || added.some(startsSection))
    return undefined;
  const startsGroup = (item: Item): boolean => kind.isGrouped === true && followsBlankLine(item);
  const stretches = SIDES.map((side) => {
    const all = items[side];
    let [start, end] = [runs[side][0]!.index, runs[side].at(-1)!.index + 1];
    // The neighbours tell; all of a long file would need a tree for each statement.
    while (
      runs[side][0]!.index - start < NEIGHBOURS &&
      isLike(all[start - 1]) &&
      !startsGroup(all[start]!)
    )
      start--;
    while (
      end - runs[side].at(-1)!.index < NEIGHBOURS &&
      isLike(all[end]) &&
      !startsGroup(all[end]!)
    )
      end++;
    return all.slice(start, end).filter(isLike);
  });
  if (stretches.flat().every((item) => added.includes(item))) return undefined;
  return SORT_ORDERS.find((inOrder) =>
    stretches.every((stretch) =>
      stretch.every(
        (item, index) =>
          index === 0 || inOrder(roleOf(stretch[index - 1]!)!.name, roleOf(item)!.name),
      ),
    ),
  );
}

const NEIGHBOURS = 8;
