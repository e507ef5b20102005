/** Whether the sides keep a list sorted, so that their additions are sorted in too. */
import { SIDES, type Side } from "../../conflict/sides";
import type { List, Listed } from "./list";

export type Runs<I> = Readonly<Record<Side, readonly I[]>>;
type Order<T> = (earlier: T, later: T) => boolean;

const NAME_ORDERS: readonly Order<string>[] = [
  (earlier, later) => earlier.toLowerCase() <= later.toLowerCase(),
  (earlier, later) => earlier <= later,
];

function follows<T>(items: readonly T[], inOrder: Order<T>): boolean {
  return items.every((item, index) => index === 0 || inOrder(items[index - 1]!, item));
}

export function isSorted(names: readonly string[]): boolean {
  return NAME_ORDERS.some((inOrder) => follows(names, inOrder));
}

/** The neighbours tell; all of a long file would need a tree for each statement. */
const NEIGHBOURS = 8;

/** The order in which both sides keep the stretch of like items that the new ones are in. */
export function sortOrderOf<I extends Listed>(runs: Runs<I>, list: List<I>): Order<I> | undefined {
  const { items, roleOf, followsBlankLine, hasHeading } = list;
  const added = [...runs.ours, ...runs.theirs];
  const kind = roleOf(added[0]!)?.kind;
  const isLike = (item: I | undefined): boolean => !!item && roleOf(item)?.kind === kind;
  const startsSection = (item: I): boolean => followsBlankLine(item) && hasHeading(item);
  if (!kind || kind.isNeverSorted || !added.every(isLike) || added.some(startsSection))
    return undefined;
  const startsGroup = (item: I): boolean => kind.isGrouped === true && followsBlankLine(item);
  const stretches = SIDES.map((side) => {
    const all = items[side];
    const [first, last] = [runs[side][0]!.index, runs[side].at(-1)!.index];
    let [start, end] = [first, last + 1];
    while (first - start < NEIGHBOURS && isLike(all[start - 1]) && !startsGroup(all[start]!))
      start--;
    while (end - last < NEIGHBOURS && isLike(all[end]) && !startsGroup(all[end]!)) end++;
    return all.slice(start, end).filter(isLike);
  });
  if (stretches.flat().every((item) => added.includes(item))) return undefined;
  return NAME_ORDERS.map(
    (byName): Order<I> =>
      (earlier, later) =>
        byName(roleOf(earlier)!.name, roleOf(later)!.name),
  ).find((inOrder) => stretches.every((stretch) => follows(stretch, inOrder)));
}
