/**
 * A comment goes with the item below it, unless a side shows otherwise: it put a new item between the
 * two, or removed the item and kept the comment. Such a heading then stands alone in each version.
 * Else two sides that both add a first item under `// Helpers` would each bring a copy.
 */
import { listSides, SIDES, type Sides } from "../../../conflict/sides";
import { hasHeading, itemsOf as itemsAsWritten, type Item } from "../../../syntax/tree/items";
import type { Node } from "../../../syntax/tree/node";
import { counterpartOfList, type BothChanges } from "./change";

const withHeadingsApart = new WeakMap<Node, readonly Item[]>();

/** The items of a list, as the merge cuts it. */
export function itemsOf(list: Node): readonly Item[] {
  return withHeadingsApart.get(list) ?? itemsAsWritten(list);
}

/** Whether it found any. The changes are then out of date. */
export function detachHeadings(changes: BothChanges): boolean {
  let hasFound = false;
  for (const base of new Set([...changes.ours.editedLists, ...changes.theirs.editedLists])) {
    if (!itemsOf(base).some(hasHeading)) continue;
    const [ours, theirs] = SIDES.map((side) => counterpartOfList(changes[side], base));
    if (!ours || !theirs || ours.text === base.text || theirs.text === base.text) continue;
    for (const heading of headingsIn({ base, ours, theirs }, changes)) {
      hasFound = true;
      for (const list of [base, ours, theirs]) {
        const items = itemsOf(list).flatMap((item) => cutBelow(item, heading));
        withHeadingsApart.set(
          list,
          items.map((item, index) => ({ ...item, index })),
        );
      }
    }
  }
  return hasFound;
}

function headingsIn(lists: Sides<Node>, changes: BothChanges): string[] {
  return itemsOf(lists.base)
    .filter(hasHeading)
    .flatMap((old) => {
      const heading = old.comments.trimEnd();
      const has = (item: Item | undefined): boolean => !!item && endOf(heading, item) > 0;
      const own = SIDES.map((side) =>
        changes[side].matching(lists.base, lists[side]).toSide.get(old),
      );
      if (own.every(has)) return [];
      const holders = listSides(lists).map((list) => itemsOf(list).filter(has));
      // Nothing says whether a side's new words are for one item or for all.
      const isReworded = own.some(
        (item, side) => item?.comments && holders[side + 1]!.length === 0,
      );
      const hasLeft = own.some((item, side) =>
        holders[side + 1]!.some((holder) => holder !== item),
      );
      // One that is there twice, such as `// TODO`, belongs to each of its items.
      return hasLeft && !isReworded && holders.every(({ length }) => length < 2) ? heading : [];
    });
}

/** Where in an item's comments those lines end, or 0. */
function endOf(heading: string, { comments }: Item): number {
  const at = comments.indexOf(heading);
  return at >= 0 && /^[ \t]*(?:[\r\n]|$)/.test(comments.slice(at + heading.length))
    ? at + heading.length
    : 0;
}

function cutBelow(item: Item, heading: string): Item[] {
  const length = endOf(heading, item);
  if (length === 0 || (!item.node && length === item.comments.length)) return [item];
  const [end, rest] = [item.start + item.space.length + length, item.comments.slice(length)];
  const comments = rest.trimStart();
  const alone = { joint: "", node: undefined, separator: "", trail: "" };
  return [
    { ...item, ...alone, end, comments: item.comments.slice(0, length) },
    { ...item, start: end, space: rest.slice(0, rest.length - comments.length), comments },
  ];
}
