/** How alike two pieces of code are, by the words that they share. */
import { nameOf } from "../../../syntax/meaning/names";
import { oncePerNode, type Node } from "../../../syntax/tree/node";
import { shareOf, splitWords } from "../../lists/likeness";

/** Any two statements share these. */
const KEYWORDS = new Set(
  "async await const export from function import let new require return this type var".split(" "),
);

export function wordsOf(text: string): string[] {
  return splitWords(text).filter((word) => !KEYWORDS.has(word));
}

export const wordsIn = oncePerNode((node): readonly string[] => wordsOf(node.text).sort());

export function likeness(a: Node, b: Node): number {
  return shareOf(wordsIn(a), wordsIn(b));
}

/** The words of a named item, without those of its name. */
export function wordsBesides(node: Node, name: string): string[] {
  const words = [...wordsIn(node)];
  for (const word of wordsOf(name)) {
    const index = words.indexOf(word);
    if (index >= 0) words.splice(index, 1);
  }
  return words;
}

/** What a call calls, or the tag of an element. */
export function headOf(node: Node): string | undefined {
  if (node.type === "ExpressionStatement" || node.type === "AwaitExpression")
    return headOf(node.children[0]!);
  return nameOf(node.child("callee") ?? node.child("openingElement")?.child("name"));
}
