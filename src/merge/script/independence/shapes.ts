/** The entries of a table have one shape, and a new entry is written in the shape that its side knew. */
import { keyName } from "../../../syntax/meaning/names";
import { sameCode } from "../../../syntax/tree/code";
import type { Node } from "../../../syntax/tree/node";
import { ownArrivals } from "../gaps";
import { doubt, quote, type ListRule } from "./clash";

/** What entries can have in common: being an object, a key, a length. */
function traitsOf(entry: Node): string[] {
  const value = entry.type === "Property" ? entry.child("value")! : entry;
  if (value.type === "ObjectExpression")
    return ["object", ...value.children.map((one) => `key ${keyName(one)}`)];
  return value.type === "ArrayExpression" ? ["array", `length ${value.children.length}`] : [];
}

export const reshapedAndExtended: ListRule = (list, one, other) => {
  const { lists, items, matchings, gaps } = list;
  const type = lists.ours.parent!.type;
  if (type !== "ArrayExpression" && type !== "ObjectExpression") return undefined;
  const pairs = items.base.flatMap((item) => {
    const after = matchings[one].toSide.get(item)?.node;
    return item.node && after ? [{ before: item.node, after }] : [];
  });
  // An object with one key is no table.
  if (pairs.length < (type === "ArrayExpression" ? 1 : 2)) return undefined;
  if (pairs.some(({ before, after }) => sameCode(before, after))) return undefined;
  const inAll = (nodes: Node[], notIn: Node[]): string[] =>
    nodes
      .map(traitsOf)
      .reduce((common, traits) => common.filter((trait) => traits.includes(trait)))
      .filter((trait) => !notIn.some((node) => traitsOf(node).includes(trait)));
  const [old, now] = [pairs.map(({ before }) => before), pairs.map(({ after }) => after)];
  // A key that a lone entry gained is that entry's own.
  const [lost, gained] = [inAll(old, now), pairs.length > 1 ? inAll(now, old) : []];
  const isOutdated = (traits: string[]): boolean =>
    lost.some((trait) => traits.includes(trait)) || gained.some((trait) => !traits.includes(trait));
  const entry = gaps
    .flatMap((gap) => ownArrivals(list, gap, other))
    .find(
      (item) => item.node && !matchings[other].toBase.has(item) && isOutdated(traitsOf(item.node)),
    );
  return (
    entry &&
    doubt(`${one} changed every entry alike; ${other} added ${quote(entry.node)} in the old form`)
  );
};
