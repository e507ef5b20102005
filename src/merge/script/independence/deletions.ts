/** What one side deletes, the other must have left alone. */
import { itemCode } from "../../../syntax/tree/items";
import { exitsOf } from "../../../syntax/meaning/flow";
import type { Node } from "../../../syntax/tree/node";
import { changeAt } from "../changes/change";
import { bodyCode } from "../changes/matching";
import { clash, doubt, quote, type GapRule, type ListRule } from "./clash";

/** An edit to a statement that was only wrapped goes with it into the wrapper, but not one to its comment. */
export const deletedAndEdited: GapRule = (gap, { matchings, changes, twins }, one, other) => {
  for (const base of gap.base) {
    const edited = matchings[other].toSide.get(base);
    if (matchings[one].toSide.has(base) || !edited || itemCode(edited) === itemCode(base)) continue;
    if (gap.arrivals[one].some((item) => itemCode(item) === itemCode(edited))) continue;
    const keepsComments = itemCode({ ...edited, node: base.node }) === itemCode(base);
    const wrapper = changeAt(changes[one], base.node, "wrap")?.after;
    const isWrappedHere =
      wrapper !== undefined && gap[one].some((item) => item.node === wrapper && !twins.has(item));
    // In a callback or a `try`, a new `return` or `throw` would lead somewhere else.
    const addsExit = (): boolean => exitsOf(edited.node!).length > exitsOf(base.node!).length;
    if (isWrappedHere && keepsComments && !addsExit()) continue;
    const isMoved = base.node && changes[one].at(base.node).some(({ kind }) => kind !== "delete");
    return clash(
      `${one} ${isMoved ? "moved" : "deleted"} ${quote(base.node)}; ${other} changed it`,
    );
  }
  return undefined;
};

/** Of two checks in a row, each side may have found one needless because of the other. */
export const differentChecksDeleted: GapRule = (gap, { matchings }, one, other) => {
  const checkDeletedBy = (side: typeof one, keeper: typeof one): Node | undefined =>
    gap.base.find(
      (item) =>
        item.node &&
        exitsOf(item.node).length > 0 &&
        !matchings[side].toSide.has(item) &&
        matchings[keeper].toSide.has(item),
    )?.node;
  const check = checkDeletedBy(one, other);
  return (
    check &&
    checkDeletedBy(other, one) &&
    doubt(`${one} deleted ${quote(check)}, and ${other} the check beside it`)
  );
};

/** Each side meant one of two equal statements to stay. */
export const differentCopiesDeleted: ListRule = ({ items, matchings }, one, other) => {
  const deletedOnlyBy = (side: typeof one, keeper: typeof one): typeof items.base =>
    items.base.filter(
      (item) =>
        item.node && !matchings[side].toSide.has(item) && matchings[keeper].toSide.has(item),
    );
  const codes = new Set(deletedOnlyBy(other, one).map(bodyCode));
  const copy = deletedOnlyBy(one, other).find((item) => codes.has(bodyCode(item)));
  return copy && clash(`each side deleted another copy of ${quote(copy.node)}`);
};

/** `import {} from "x"` is what neither side wrote. */
export const emptied: ListRule = ({ lists, items, matchings }, one, other) => {
  const isEmptied =
    /^(?:specifiers|declarations|types)$/.test(lists.ours.field) &&
    [one, other].every((side) => items[side].length > 0) &&
    [one, other].every((side) => items[side].every((item) => matchings[side].toBase.has(item))) &&
    !items.base.some(
      (item) => matchings[one].toSide.has(item) && matchings[other].toSide.has(item),
    );
  return isEmptied ? clash("between them, the sides remove all of this list") : undefined;
};
