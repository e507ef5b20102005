import type { Span } from "../text/lines";
import { children, isNode, type Node } from "./node";
import { decoratorsOf, subtree, type Tree } from "./tree";

/** A field of a node that holds any number of nodes. Its span takes in its brackets. */
export interface List extends Span {
  readonly owner: Tree;
  /** The owner's type and the field: `ObjectExpression.properties`. */
  readonly id: string;
  /** What lies between the brackets. */
  readonly inside: Span;
  readonly trees: readonly Tree[];
}

/** Invariant: the leads and contents of a tree's parts, in order, are its text. */
export interface Part {
  /** The field's name; `head` and `tail` for the text around all fields. */
  readonly role: string;
  /** The keywords, punctuation and comments before the content. */
  readonly lead: string;
  readonly tree?: Tree;
  readonly list?: List;
}

/** Nodes that are a list from their first character to their last. */
const BRACKETED =
  /^(?:BlockStatement|ClassBody|(?:Object|Array)Expression|TS(?:InterfaceBody|TypeLiteral|ModuleBlock|EnumBody|TupleType|TypeParameter\w+))$/;

const OPENERS: Readonly<Record<string, string>> = {
  params: "(",
  arguments: "(",
  specifiers: "{",
  cases: "{",
  properties: "{",
  elements: "[",
};
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "{": "}", "[": "]" };

const TRIVIA_OR_SEPARATOR = /(?:[\s,]+|\/\/.*|\/\*[^]*?\*\/)*/y;
const COMMENT_OR_CHARACTER = /\/\/.*|\/\*[^]*?\*\/|\S/g;

type Slot = Span & Pick<Part, "role" | "tree" | "list">;

/** `undefined` for a node that must not be taken apart: a name, a literal, a template. */
export function partsOf(tree: Tree): Part[] | undefined {
  const { node, file } = tree;
  const hasHoles = Array.isArray(node.elements) && node.elements.includes(null);
  if (hasHoles || /^(?:Literal|TemplateLiteral|TSTemplateLiteralType)$/.test(node.type))
    return undefined;
  const slots = slotsOf(tree).sort((a, b) => a.start - b.start || b.end - a.end);
  if (!slots[0]) return undefined;
  const parts: Part[] = [{ role: "head", lead: file.text.slice(tree.start, slots[0].start) }];
  let at = slots[0].start;
  for (const { start, end, ...content } of slots) {
    // A shorthand property has its key and its value in one place.
    if (start < at) continue;
    parts.push({ ...content, lead: file.text.slice(at, start) });
    at = end;
  }
  return [...parts, { role: "tail", lead: file.text.slice(at, tree.end) }];
}

function slotsOf(tree: Tree): Slot[] {
  const { node } = tree;
  const slots: Slot[] = [];
  const lists: [string, Node[]][] = [
    ["decorators", decoratorsOf(node).filter(({ start }) => start >= tree.start)],
  ];
  const addNode = (role: string, inner: Node): void => {
    const content = subtree(tree, inner);
    slots.push({ role, tree: content, start: content.start, end: content.end });
  };
  for (const [field, value] of Object.entries(node)) {
    if (isNode(value) && field !== "hashbang") addNode(field, value);
    if (!Array.isArray(value) || field === "decorators") continue;
    // A default or namespace import stands outside the braces.
    const unbraced = (item: Node): boolean =>
      /^Import(?:Default|Namespace)Specifier$/.test(item.type);
    for (const item of children(node, field).filter(unbraced)) addNode(item.type, item);
    lists.push([field, children(node, field).filter((item) => !unbraced(item))]);
  }
  for (const [field, nodes] of lists) {
    const list = listOf(
      tree,
      field,
      nodes.map((item) => subtree(tree, item)),
      slots,
    );
    if (list) slots.push({ role: field, list, start: list.start, end: list.end });
  }
  return slots;
}

function listOf(
  owner: Tree,
  field: string,
  trees: readonly Tree[],
  others: readonly Span[],
): List | undefined {
  const { type } = owner.node;
  const make = (start: number, end: number, open = 0, close = 0): List => ({
    owner,
    id: `${type}.${field}`,
    start,
    end,
    inside: { start: start + open, end: end - close },
    trees,
  });
  const [first, last] = [trees[0], trees.at(-1)];
  if (field === "decorators") return first && last && make(first.start, last.end);
  if (type === "Program") return make(0, owner.end, (owner.node.hashbang as Span | null)?.end ?? 0);
  if (BRACKETED.test(type)) return make(owner.node.start, owner.node.end, 1, 1);
  if (field === "children") {
    const [open, close] = others.toSorted((a, b) => a.start - b.start);
    return open && close && make(open.end, close.start);
  }
  const brackets = findBrackets(owner, OPENERS[field], trees, others);
  if (brackets) return make(brackets.start, brackets.end, 1, 1);
  // A union may have a separator before its first member.
  return first && last && make(field === "types" ? owner.start : first.start, last.end);
}

/** Looks in the text between the owner's other fields. An arrow function may have no brackets. */
function findBrackets(
  owner: Tree,
  opener: string | undefined,
  trees: readonly Tree[],
  others: readonly Span[],
): Span | undefined {
  if (opener === undefined) return undefined;
  const { text } = owner.file;
  const limit = trees[0]?.start ?? owner.end;
  const pattern = new RegExp(COMMENT_OR_CHARACTER);
  pattern.lastIndex = owner.start;
  for (let match = pattern.exec(text); match && match.index < limit; match = pattern.exec(text)) {
    const at = match.index;
    const other = others.find(({ start, end }) => start <= at && at < end);
    if (other) pattern.lastIndex = other.end;
    else if (match[0] === opener) {
      TRIVIA_OR_SEPARATOR.lastIndex = trees.at(-1)?.end ?? at + 1;
      TRIVIA_OR_SEPARATOR.test(text);
      const close = TRIVIA_OR_SEPARATOR.lastIndex;
      return text[close] === CLOSERS[opener] ? { start: at, end: close + 1 } : undefined;
    }
  }
  return undefined;
}
