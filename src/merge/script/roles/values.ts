/** Items that are their own name. */
import { keyName, nameOf } from "../../../syntax/meaning/names";
import { codeOf } from "../../../syntax/tree/code";
import { isString, oncePerNode } from "../../../syntax/tree/node";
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
  /^(?:extends|plugins|presets|args|command|use|loaders|(?:module)?(?:file)?extensions)$/i;

/** Whoever keeps an array of strings sorted has given up its order as a meaning. */
export const sortedStrings: RoleKind = {
  rule: "sorted-items",
  identify(node) {
    const array = node.parent!;
    if (array.type !== "ArrayExpression") return undefined;
    return isSortedSet(array) ? { name: nameOf(node)!, placement: "among-names" } : undefined;
  },
};

const isSortedSet = oncePerNode(({ children, parent }): boolean => {
  if (children.length < 2 || !children.every(isString)) return false;
  const names = children.map((child) => nameOf(child)!);
  // "--force" is an argument of a command, and "!dist" takes back an earlier pattern.
  if (ORDERED.test(keyName(parent!) ?? "") || names.some((name) => /^[-!]/.test(name)))
    return false;
  return SORT_ORDERS.some((inOrder) =>
    names.every((name, index) => index === 0 || inOrder(names[index - 1]!, name)),
  );
});
