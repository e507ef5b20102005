/** Lists in which an item's position is its meaning: arguments, parameters, tuples, numbered members. */
import { listSides, mapSides, type Side } from "../../../conflict/sides";
import { sameCode } from "../../../syntax/tree/code";
import type { Item } from "../../../syntax/tree/items";
import { isString } from "../../../syntax/tree/node";
import { changeAt, Depth } from "../changes/change";
import type { ListMerge } from "../gaps";
import { isAssertion } from "../roles/tests";
import { doubt, quote, type ListRule } from "./clash";

/** An array with an item on each line is a list of things; one on a single line may be a tuple. */
function isPositional({ lists, items, gaps, roleOf }: ListMerge): boolean {
  const { field, parent, text } = lists.base ?? lists.ours;
  const isNamed = (): boolean =>
    listSides(items).every((all) => all.every((item) => !item.node || roleOf(item)));
  if (parent!.type === "TSEnumBody")
    return gaps.some((gap) =>
      listSides(gap)
        .flat()
        .some((item) => item.node && !roleOf(item)),
    );
  if (parent!.type === "ArrayExpression") return !text.includes("\n") && !isNamed();
  return /^(?:arguments|params|elements|elementTypes)$/.test(field);
}

function changesLength({ gaps, matchings, twins }: ListMerge, side: Side, other: Side): boolean {
  return gaps.some(
    ({ base, arrivals }) =>
      arrivals[side].some((item) => item.node && !twins.has(item)) ||
      base.some(
        (item) =>
          item.node && !matchings[side].toSide.has(item) && matchings[other].toSide.has(item),
      ),
  );
}

/** The items that a side changed, down to a depth, and that the other did not change in the same way. */
function editedBy(
  { items, matchings, changes }: ListMerge,
  side: Side,
  other: Side,
  depth: Depth,
): Item[] {
  return items.base.filter(
    (item) =>
      item.node &&
      changes[side].depthOf(item.node) <= depth &&
      !sameCode(matchings[side].toSide.get(item)?.node, matchings[other].toSide.get(item)?.node),
  );
}

export const positionsShifted: ListRule = (list, one, other) => {
  const { lists, matchings } = list;
  const isArray = lists.ours.parent!.type === "ArrayExpression";
  if ((!isArray && !isPositional(list)) || !changesLength(list, one, other)) return undefined;
  if (isPositional(list) && changesLength(list, other, one))
    return doubt("both sides added or removed items of a list whose positions matter");
  if (lists.ours.field === "params" || lists.ours.parent!.type === "TSEnumBody") return undefined;
  // In an array, only an entry that both edited is in doubt: it may be its neighbour, shifted.
  const edited = editedBy(list, other, one, Depth.contents).filter(
    (item) => !isArray || list.changes[one].depthOf(item.node!) <= Depth.contents,
  );
  const isShortened = !isArray && lists[one].children.length < lists.base!.children.length;
  const shifted = edited.find(
    (item) =>
      isShortened ||
      lists[one].children.indexOf(matchings[one].toSide.get(item)?.node ?? lists[one]) !==
        lists.base!.children.indexOf(item.node!),
  );
  return (
    shifted &&
    doubt(`${one} shifted ${quote(shifted.node)} to another position; ${other} changed it`)
  );
};

/** An assertion's arguments are about each other, and so are a name in quotes and its value, and two offsets. */
export const argumentsTogether: ListRule = (list, one, other) => {
  const call = list.lists.base?.parent;
  if (!call || list.lists.ours.field !== "arguments") return undefined;
  const depth = isAssertion(call) ? Depth.contents : Depth.value;
  const [subject] = editedBy(list, one, other, Depth.value);
  if (!subject) return undefined;
  const isKey = subject.index === 0 && isString(subject.node);
  const isAdjusted = (side: Side, { node }: Item): boolean =>
    changeAt(list.changes[side], node, "wrap")?.after.type === "BinaryExpression";
  const belongs = (item: Item): boolean =>
    isAssertion(call) || isKey || (isAdjusted(one, subject) && isAdjusted(other, item));
  return editedBy(list, other, one, depth).some((item) => item !== subject && belongs(item))
    ? doubt(
        `${one} changed ${quote(subject.node)}; ${other} changed the argument that goes with it`,
      )
    : undefined;
};

/** TypeScript reports only the first argument that does not fit, so where the error is depends on them all. */
export const directiveAmongArguments: ListRule = (list, one, other) => {
  const { lists, items, matchings, changes } = list;
  if (!lists.base || lists.base.field !== "arguments") return undefined;
  const places = mapSides(items, (all, version) =>
    all
      .filter(({ comments }) => comments.includes("@ts-expect-error"))
      .map(
        (item) => (version === "base" ? item : matchings[version].toBase.get(item))?.index ?? "new",
      )
      .join(),
  );
  const isMoved = places[one] !== places.base && places[one] !== places[other];
  return isMoved && changes[other].depthOf(lists.base) <= Depth.contents
    ? doubt(
        `${one} changed which argument \`@ts-expect-error\` is for; ${other} changed the arguments`,
      )
    : undefined;
};
