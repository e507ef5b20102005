import { sameCode } from "../../../syntax/tree/code";
import type { Node } from "../../../syntax/tree/node";

export interface Pairings {
  pair(before: Node, after: Node): void;
  counterpart(base: Node): Node | undefined;
  origin(node: Node): Node | undefined;
}

/** Which node of a side is which of the base. Inside two nodes that are the same, that follows by position. */
export function pairings(): Pairings {
  const [toSide, toBase] = [new Map<Node, Node>(), new Map<Node, Node>()];
  const follow = (pairs: ReadonlyMap<Node, Node>, node: Node): Node | undefined => {
    const { parent } = node;
    if (pairs.has(node) || !parent) return pairs.get(node);
    const other = follow(pairs, parent);
    const isSame = other && (other.text === parent.text || sameCode(other, parent));
    return isSame ? other.children[parent.children.indexOf(node)] : undefined;
  };
  return {
    pair(before, after) {
      toSide.set(before, after);
      toBase.set(after, before);
    },
    counterpart: (node) => follow(toSide, node),
    origin: (node) => follow(toBase, node),
  };
}
