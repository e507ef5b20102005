/** Items that are their own name. */
import { keyName, nameOf } from "../../../syntax/meaning/names";
import { codeOf } from "../../../syntax/tree/code";
import { isString, oncePerNode, type Node } from "../../../syntax/tree/node";
import type { RoleKind } from "./role";

export const unions: RoleKind = {
  rule: "unions",
  identify: (node) =>
    node.parent!.type === "TSUnionType"
      ? {
          name: node.text.replace(/["']/g, "").replace(/\s+/g, ""),
          variant: [codeOf(node)],
          placement: "anywhere",
        }
      : undefined,
};

/** Under `switch (true)` the first case that holds wins, so only a plain value is a name. */
export const cases: RoleKind = {
  rule: "cases",
  isNeverSorted: true,
  identify(node) {
    if (node.type !== "SwitchCase") return undefined;
    const test = node.child("test");
    const name = test ? nameOf(test) : "default";
    const isPlain = name !== undefined && node.parent!.children[0]!.type !== "Literal";
    return isPlain ? { name, variant: [isString(test)], placement: "among-names" } : undefined;
  },
};

export type Order = (earlier: string, later: string) => boolean;

export const SORT_ORDERS: readonly Order[] = [
  (earlier, later) => earlier.toLowerCase() <= later.toLowerCase(),
  (earlier, later) => earlier <= later,
];

/** Lists that are often alphabetical by chance, though their order decides what wins or runs first. */
const ORDERED =
  /^(?:extends|plugins|presets|command|use|loaders|(?:module)?(?:file)?extensions|\$inject|path|heads?)$|(?:args|argv|queryKey|header|columns|steps|stages|order|sequence|pipeline|migrations)$/i;

/** What takes an array as a set. Any other function may well go by position, as in `get(a, ["b", "c"])`. */
const TAKES_A_SET = /(?:^|\.)(?:Set|enum|freeze|oneOf|isIn|pick|omit|includes)$/;

function isUsedInOrder(array: Node): boolean {
  const holder = array.parent!;
  if (/^TS(?:As|Satisfies)/.test(holder.type)) return isUsedInOrder(holder);
  if (array.field === "arguments") return !TAKES_A_SET.test(nameOf(holder.child("callee")) ?? "");
  if (array.field === "object") return keyName(holder) === "join";
  const target = holder.child("id") ?? holder.child("left");
  const name = keyName(holder) ?? (target && (keyName(target) ?? nameOf(target)));
  return target?.type === "ArrayPattern" || ORDERED.test(name ?? "");
}

/** Whoever keeps an array of strings sorted has given up its order as a meaning. */
export const sortedStrings: RoleKind = {
  rule: "sorted-items",
  identify(node) {
    const array = node.parent!;
    if (array.type !== "ArrayExpression") return undefined;
    return isSortedSet(array) ? { name: nameOf(node)!, placement: "among-names" } : undefined;
  },
};

const isSortedSet = oncePerNode((array): boolean => {
  const { children } = array;
  if (children.length < 2 || !children.every(isString)) return false;
  const names = children.map((child) => nameOf(child)!);
  // "--force" is an argument of a command, "!dist" takes back an earlier pattern, and "003_a" has its turn.
  if (isUsedInOrder(array) || names.some((name) => /^(?:[-!]|\d+[_-])/.test(name))) return false;
  return SORT_ORDERS.some((inOrder) =>
    names.every((name, index) => index === 0 || inOrder(names[index - 1]!, name)),
  );
});
