/** A node as the merge sees it: single children, and lists. A list is a node too, of the type `List`. */
import type { Span } from "../../text/lines";
import { hasHoles } from "./code";
import { COMMENT } from "./comments";
import { isTemplate, Node, oncePerNode } from "./node";

/** The brackets around a list, by its field. The other lists have none. */
const BRACKETS: Readonly<Record<string, string>> = {
  arguments: "()",
  params: "()",
  body: "{}",
  properties: "{}",
  members: "{}",
  cases: "{}",
  specifiers: "{}",
  elements: "[]",
  elementTypes: "[]",
};

export function isList(node: Node): boolean {
  return node.outerType === "List";
}

/** Each has a field of its own. Empty for what is only merged as a whole, such as a template. */
export const partsOf: (node: Node) => readonly Node[] = oncePerNode(findParts);

function findParts(node: Node): Node[] {
  if (isTemplate(node) || hasHoles(node)) return [];
  const { data } = node;
  const parts = node.children.filter(({ field }) => !Array.isArray(data[field]));
  for (const field in data) {
    if (!Array.isArray(data[field])) continue;
    // The `a` of `import a, { b }` is outside the braces, and counts as the import's own text.
    const items = node
      .all(field)
      .filter(({ outerType }) => !/^Import(?:Default|Namespace)Specifier$/.test(outerType));
    const span = spanOfList(node, field, items);
    if (span) parts.push(listOf(node, field, span, items));
  }
  return parts.sort((a, b) => a.start - b.start || a.end - b.end);
}

function listOf(owner: Node, field: string, { start, end }: Span, items: readonly Node[]): Node {
  return new Node(owner.file, owner, field, { type: "List", start, end }, items);
}

/** The members of a union. Any other type is a union of one, which is how `"a"` grows to `"a" | "b"`. */
export const unionMembers = oncePerNode((type) =>
  type.type === "TSUnionType" ? partsOf(type)[0]! : listOf(type.parent!, "types", type, [type]),
);

function spanOfList(node: Node, field: string, items: readonly Node[]): Span | undefined {
  const { text } = node.file;
  const [first, last] = [items[0], items.at(-1)];
  const others = node.children.filter((child) => child.field !== field);
  switch (node.type) {
    case "Program":
      return { start: /^#!.*\r?\n?/.exec(text)?.[0].length ?? 0, end: node.end };
    case "JSXElement":
    case "JSXFragment":
      return others[1] && { start: others[0]!.end, end: others[1].start };
    case "JSXOpeningElement": {
      // The space in `<A b />` goes with the slash, unless that starts a line.
      const closing = /(?<=\S) \/>$|\/?>$/.exec(node.text.slice(-4))![0];
      return {
        start: others.at(-1)!.end,
        end: Math.max(node.end - closing.length, node.children.at(-1)!.end),
      };
    }
    case "SwitchCase": {
      const from = others[0]?.end ?? node.start;
      return { start: from + blanked(node, from, first?.start).indexOf(":") + 1, end: node.end };
    }
    case "TSUnionType":
    case "TSIntersectionType":
      return node.inner;
  }
  const brackets = node.type.startsWith("TSTypeParameter") ? "<>" : BRACKETS[field];
  if (!first || !last) return brackets ? emptyBrackets(node, brackets) : undefined;
  const index = node.children.indexOf(first);
  const from = node.children[index - 1]?.end ?? node.inner.start;
  const open = brackets ? blanked(node, from, first.start).lastIndexOf(brackets[0]!) : -1;
  if (open < 0) return { start: first.start, end: last.end };
  const rest = blanked(node, last.end, node.children[index + items.length]?.start);
  return { start: from + open + 1, end: last.end + rest.indexOf(brackets![1]!) };
}

function emptyBrackets(node: Node, [open, close]: string): Span | undefined {
  const pair = new RegExp(`\\${open}[\\s;]*\\${close}`);
  let from = node.inner.start;
  for (const next of [...node.children, undefined]) {
    const match = pair.exec(blanked(node, from, next?.start));
    if (match)
      return { start: from + match.index + 1, end: from + match.index + match[0].length - 1 };
    from = next?.end ?? from;
  }
  return undefined;
}

/** Text between children, with spaces for its comments. */
function blanked(node: Node, from: number, to: number = node.inner.end): string {
  return node.file.text.slice(from, to).replace(COMMENT, (comment) => " ".repeat(comment.length));
}
