/**
 * Step 2: when two changes are independent. They clash if one writes what the other newly reads or
 * is written against. These lists hold every rule; two changes that no rule objects to are combined.
 * Two different changes to one word, string or comment need no rule: they have no combination.
 */
import { otherSide, SIDES, type Side, type Sides } from "../../../conflict/sides";
import type { Item } from "../../../syntax/tree/items";
import type { Node } from "../../../syntax/tree/node";
import type { BothChanges } from "../changes/change";
import type { Gap, ListMerge } from "../gaps";
import type { Clash, FarClash, FileRule, GapRule, ItemRule, ListRule, NodeRule } from "./clash";
import { commentsReach, sectionRemoved } from "./comments";
import {
  callDeletedAndRewritten,
  deletedAndEdited,
  deletedAndReplaced,
  differentChecksDeleted,
  differentCopiesDeleted,
  emptied,
} from "./deletions";
import { exitAboveHook, fallThrough, flowToInsertion } from "./flow";
import {
  kindChangedAndExtended,
  loneElementReplaced,
  nameReusedAndEdited,
  renamedAndEdited,
  replacedAndEdited,
} from "./identity";
import {
  movedAndDeleted,
  movedAndEdited,
  placeIsGone,
  reorderedAndChanged,
  reorderedAndDeleted,
  rewrittenAndDeleted,
  wrappedAndEdited,
} from "./moves";
import { definitionAndNewUse } from "./names";
import {
  acrossSpread,
  addedInTwoPlaces,
  largerInsertion,
  orderUnknown,
  sharedJsxText,
} from "./order";
import { headAndDependent, oneExpression } from "./parts";
import { argumentsTogether, directiveAmongArguments, positionsShifted } from "./positions";
import { valueAndItsUse } from "./rescaled";
import { reshapedAndExtended } from "./shapes";
import { oneValueTwice } from "./unique-values";
import {
  addedAndCommentedOut,
  keyTwice,
  oneSettingTwice,
  oneThingTwice,
  overloadAdded,
} from "./uniqueness";

/** Both sides changed one node. */
const NODE_RULES: readonly NodeRule[] = [
  movedAndEdited,
  loneElementReplaced,
  headAndDependent,
  oneExpression,
];
/** One side put something around a node that the other changed. */
const WRAP_RULES: readonly NodeRule[] = [wrappedAndEdited];
/** Both sides changed one item of a list. */
const ITEM_RULES: readonly ItemRule[] = [renamedAndEdited, nameReusedAndEdited, replacedAndEdited];
/** Both sides changed one list, and a side added or removed something in this gap of it. */
const GAP_RULES: readonly GapRule[] = [
  deletedAndEdited,
  deletedAndReplaced,
  differentChecksDeleted,
  placeIsGone,
  flowToInsertion,
  fallThrough,
  sharedJsxText,
  addedAndCommentedOut,
  commentsReach,
  sectionRemoved,
  orderUnknown,
  largerInsertion,
];
/** Both sides changed one list. */
const LIST_RULES: readonly ListRule[] = [
  positionsShifted,
  argumentsTogether,
  directiveAmongArguments,
  reorderedAndChanged,
  reorderedAndDeleted,
  acrossSpread,
  addedInTwoPlaces,
  keyTwice,
  oneThingTwice,
  oneValueTwice,
  oneSettingTwice,
  kindChangedAndExtended,
  reshapedAndExtended,
  exitAboveHook,
  overloadAdded,
  callDeletedAndRewritten,
  differentCopiesDeleted,
  emptied,
];
/** The changes may be anywhere in the file. */
const FILE_RULES: readonly FileRule[] = [
  movedAndDeleted,
  rewrittenAndDeleted,
  definitionAndNewUse,
  valueAndItsUse,
];

export function clashInNode(nodes: Sides<Node>, changes: BothChanges): Clash | undefined {
  return askOfNode(NODE_RULES, nodes, changes);
}

export function clashInWrap(nodes: Sides<Node>, changes: BothChanges): Clash | undefined {
  return askOfNode(WRAP_RULES, nodes, changes);
}

export function clashInItem(base: Item, list: ListMerge): Clash | undefined {
  return worst(ITEM_RULES, (rule, one, other) => rule(base, list, one, other));
}

export function clashInGap(gap: Gap, list: ListMerge): Clash | undefined {
  return worst(GAP_RULES, (rule, one, other) => rule(gap, list, one, other));
}

export function clashInList(list: ListMerge): Clash | undefined {
  return worst(LIST_RULES, (rule, one, other) => rule(list, one, other));
}

export function clashesInFile(changes: BothChanges): FarClash[] {
  return FILE_RULES.flatMap((rule) =>
    SIDES.flatMap((one) => rule(changes[one], changes[otherSide(one)])),
  );
}

function askOfNode(
  rules: readonly NodeRule[],
  nodes: Sides<Node>,
  changes: BothChanges,
): Clash | undefined {
  return worst(rules, (rule, one, other) =>
    rule(
      nodes.base,
      { ...changes[one], node: nodes[one] },
      { ...changes[other], node: nodes[other] },
    ),
  );
}

/** The first clash that is certain, or else the first doubt. */
function worst<Rule>(
  rules: readonly Rule[],
  ask: (rule: Rule, one: Side, other: Side) => Clash | undefined,
): Clash | undefined {
  const clashes = rules.flatMap((rule) =>
    SIDES.flatMap((one) => ask(rule, one, otherSide(one)) ?? []),
  );
  return clashes.find(({ isDoubt }) => !isDoubt) ?? clashes[0];
}
