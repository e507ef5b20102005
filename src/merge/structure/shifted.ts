import { child, forEachChild, type Node } from "../../syntax/node";
import type { Tree } from "../../syntax/tree";

/** For the nodes that form chains or wrap one another: the fields that tell one link from the next. */
const HEADS: Readonly<Record<string, readonly string[]>> = {
  IfStatement: ["test"],
  ConditionalExpression: ["test"],
  TSConditionalType: ["checkType", "extendsType"],
  LogicalExpression: ["right"],
  BinaryExpression: ["right"],
  MemberExpression: ["property"],
  CallExpression: ["callee"],
  NewExpression: ["callee"],
  ArrowFunctionExpression: ["params"],
  JSXElement: ["openingElement"],
  TSTypeReference: ["typeName"],
};

/**
 * Whether a side wrapped the node in another of its kind, or took such a wrapping away: a new first
 * `if` of a chain, a further call, an outer element. The two nodes then stand in one place without
 * being the same, and an edit to one must not land on the other.
 */
export function isShifted(base: Tree, side: Tree): boolean {
  if (base.node.type !== side.node.type || !(base.node.type in HEADS)) return false;
  const [old, now] = [headOf(base.node, base), headOf(side.node, side)];
  if (old === now) return false;
  // Had the head been edited in place, the side would have one less of the old and one more of the new.
  return (
    countHeads(side, old) >= countHeads(base, old) || countHeads(base, now) >= countHeads(side, now)
  );
}

function headOf(node: Node, { file }: Tree): string {
  const textOf = (part: Node): string => {
    const name =
      part.type === "JSXOpeningElement"
        ? child(part, "name")
        : node.type === "CallExpression"
          ? child(part, "property")
          : undefined;
    return file.text.slice((name ?? part).start, (name ?? part).end);
  };
  const parts = HEADS[node.type]!.flatMap((field) => node[field] as Node | Node[]);
  return parts.map(textOf).join(" ").replace(/\s+/g, "").replaceAll("'", '"');
}

function countHeads(tree: Tree, head: string): number {
  let count = 0;
  const visit = (node: Node): void => {
    if (node.type === tree.node.type && headOf(node, tree) === head) count++;
    forEachChild(node, visit);
  };
  visit(tree.node);
  return count;
}
