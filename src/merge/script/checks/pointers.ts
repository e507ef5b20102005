/** In JSON, a `"$ref": "#/$defs/Pet"` that a merge leaves without its target, though neither side did. */
import { keyName } from "../../../syntax/meaning/names";
import type { Fault } from "../../../syntax/parsed";
import { isString, walk, type Node } from "../../../syntax/tree/node";
import { stepsOfPointer } from "../../pointers";
import type { Version } from "./undefined-names";

export function danglingPointers(result: Node, sides: readonly Version[]): Fault[] {
  const unmet = result.text.includes('"$ref"') ? unmetIn(result) : [];
  if (unmet.length === 0 || sides.some(({ root }) => !root())) return [];
  const known = new Set(sides.flatMap(({ root }) => unmetIn(root()!)).map(({ text }) => text));
  return unmet
    .filter(({ text }) => !known.has(text))
    .map((node) => ({
      message: `one side refers to ${node.text}, which the other removed`,
      spans: [node],
    }));
}

function unmetIn(root: Node): Node[] {
  const pointers: Node[] = [];
  walk(root, (node) => {
    const value = node.type === "Property" && keyName(node) === "$ref" && node.child("value");
    if (value && isString(value) && String(value.data.value).startsWith("#/")) pointers.push(value);
  });
  const isMet = new Map<string, boolean>();
  return pointers.filter(({ text, data }) => {
    if (!isMet.has(text)) isMet.set(text, !!follow(root.children[0], String(data.value)));
    return !isMet.get(text);
  });
}

function follow(top: Node | undefined, pointer: string): Node | undefined {
  return stepsOfPointer(pointer)!.reduce((node, step) => {
    if (node?.type === "ArrayExpression") return node.children[Number(step)];
    return node?.children.find((entry) => keyName(entry) === step)?.child("value");
  }, top);
}
