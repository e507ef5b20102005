/**
 * The rules for lists of lines. Most are shared with JS. Those that are written here stand in for
 * what JS learns from its tree: that a key was renamed, and what a step needs of its neighbours.
 */
import { mapSides } from "../../../conflict/sides";
import type { Rules } from "../../probe";
import { ownArrivals } from "../gaps";
import { clash, doubt, type GapRule, type ItemRule, type ListRule } from "../list";
import { deletedAndEdited, differentCopiesDeleted, reorderedAndDeleted } from "../rules/deletions";
import { keyTwice, kindChangedAndExtended, nameReusedAndEdited } from "../rules/identity";
import { addedInTwoPlaces, isStep, orderUnknown, reorderedAndChanged } from "../rules/order";
import { sectionRemoved } from "../rules/sections";
import { reshapedAndExtended } from "../rules/shapes";
import { oneValueTwice } from "../rules/unique-values";

/** By keys alone, `a` renamed to `b` and to `c` would look like one removal and two additions. */
const replacedDifferently: GapRule = (gap, list, one, other) => {
  const { items, matchings, twins, valueCodeOf, isComment } = list;
  const gone = gap.base.filter(
    (base) => !isComment(base) && [one, other].every((side) => !matchings[side].toSide.has(base)),
  );
  const isNew = (item: (typeof gone)[number]): boolean =>
    !matchings[one].toBase.has(item) && !twins.has(item);
  const replaced = ownArrivals(list, gap, one).some((item) => !isComment(item) && isNew(item))
    ? gone[0]
    : gone.find((base) => {
        const value = valueCodeOf(base);
        return value && items[one].some((item) => isNew(item) && valueCodeOf(item) === value);
      });
  return replaced && clash(`both sides replaced or removed ${list.labelOf(replaced)}, differently`);
};

/** A step that one side removes or moves may be what the other side's change beside it counts on. */
const stepsTouch: GapRule = (gap, list, one, other) => {
  const { toSide, moved } = list.matchings[one];
  const staysInOther = (base: (typeof gap.base)[number]): boolean =>
    list.matchings[other].toSide.has(base) && !list.matchings[other].moved.has(base);
  const left = gap.base.filter((base) => !toSide.has(base) || moved.has(base));
  const step = left.find((base) => isStep(base, list));
  const isSameChange =
    !left.some(staysInOther) &&
    gap.base.length === left.length &&
    [one, other].every((side) => ownArrivals(list, gap, side).length === 0);
  const isTouched = gap.arrivals[other].length > 0 || !gap.base.every(staysInOther);
  return step && isTouched && !isSameChange
    ? clash(`${one} removed or moved ${list.labelOf(step)}; ${other} changed the items beside it`)
    : undefined;
};

/** The side with fewer of the new steps may have had them all, and removed the rest on purpose. */
const moreStepsAdded: GapRule = (gap, list, one, other) => {
  const step = ownArrivals(list, gap, one).find((item) => isStep(item, list));
  const shared = gap.arrivals[other].find((item) => list.twins.has(item) && !list.isComment(item));
  return (
    step &&
    shared &&
    doubt(`both sides added ${list.labelOf(shared)}, and only ${one} another beside it`)
  );
};

/** Two moves, each of another item, can swap two items that both sides have in one order. */
const bothReordered: ListRule = ({ items, matchings }) => {
  const orders = mapSides(items, (all, side) =>
    all
      .map((item) => (side === "base" ? item : matchings[side].toBase.get(item)))
      .filter(
        (base) => base && matchings.ours.toSide.has(base) && matchings.theirs.toSide.has(base),
      )
      .map((base) => base!.index)
      .join(),
  );
  const bothMove = matchings.ours.moved.size > 0 && matchings.theirs.moved.size > 0;
  return bothMove && orders.ours !== orders.theirs
    ? clash("both sides changed the order here")
    : undefined;
};

/** Of two equal steps in a row, nothing tells which one a side added, removed or edited. */
const copyAmongSteps: ListRule = (list, one, other) => {
  const { items, matchings, codeOf, wholeCodeOf } = list;
  const { toSide, toBase, moved } = matchings[one];
  const copiesIn = (all: typeof items.base): typeof items.base =>
    all
      .filter((item) => isStep(item, list))
      .filter((step, at, steps) =>
        [steps[at - 1], steps[at + 1]].some((next) => next && codeOf(next) === codeOf(step)),
      );
  const isChanged = (base: (typeof items.base)[number] | undefined): boolean => {
    const own = base && toSide.get(base);
    return !own || moved.has(base) || wholeCodeOf(own) !== wholeCodeOf(base);
  };
  const copy =
    copiesIn(items.base).find(isChanged) ??
    copiesIn(items[one]).find((own) => isChanged(toBase.get(own)));
  return (
    copy && clash(`${one} changed a copy of ${list.labelOf(copy)}; ${other} changed the items too`)
  );
};

export const ITEM_RULES: Rules<ItemRule> = { "name-reused": nameReusedAndEdited };

export const GAP_RULES: Rules<GapRule> = {
  "deleted-and-edited": deletedAndEdited,
  "section-removed": sectionRemoved,
  "replaced-differently": replacedDifferently,
  "steps-touch": stepsTouch,
};

/** The only doubts that `auto=all` passes over in lines. */
export const INSERTION_RULES: Rules<GapRule> = {
  "order-unknown": orderUnknown,
  "larger-insertion": moreStepsAdded,
};

export const LIST_RULES: Rules<ListRule> = {
  "reordered-by-both": bothReordered,
  "reordered-and-changed": reorderedAndChanged,
  "moved-and-deleted": reorderedAndDeleted,
  "added-in-two-places": addedInTwoPlaces,
  "copies-deleted": differentCopiesDeleted,
  "steps-touch": copyAmongSteps,
  "key-twice": keyTwice,
  "kind-changed": kindChangedAndExtended,
  reshaped: reshapedAndExtended,
  "value-twice": oneValueTwice,
};
