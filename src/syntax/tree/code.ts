/**
 * The one definition of "the same". A node's code is its text with the structure made explicit, and
 * without what only formats it: spacing, quotes, separators and needless parentheses. Comments count.
 * The code of a whole is the code of its parts in a row, so a merge can tell what code it must have.
 */
import { memoized } from "../../memoized";
import { firstIndexFrom } from "../../sorted";
import { COMMENT } from "./comments";
import { isString, isTemplate, LONG_STATEMENT, type Node } from "./node";

export function codeOf(node: Node): string {
  return (node.code ??= spell(node));
}

export function sameCode(a: Node | undefined, b: Node | undefined): boolean {
  return a && b ? codeOf(a) === codeOf(b) : a === b;
}

/** Whether a node is of the kind that `untouched` lists. */
export function isSkippable({ parent, field, start, end }: Node): boolean {
  return (
    field === "body" &&
    Array.isArray(parent!.data.body) &&
    (!parent!.parent || end - start >= LONG_STATEMENT)
  );
}

export function isUntouched(node: Node): boolean {
  return isSkippable(node) && node.file.untouched.has(node.text);
}

/** What is around these decides how they read: a JSDoc cast, and whether `await` or `yield` is a name. */
const READ_BY_PLACE = /^\(|yield|await(?! [\w$])/;

/** A node of any version that has the same tree. Most statements are the same in two or three of them. */
export function firstLike(node: Node): Node {
  if (!isSkippable(node) || READ_BY_PLACE.test(node.text)) return node;
  const { firsts } = node.file;
  const first = firsts.get(node.text) ?? (firsts.set(node.text, node), node);
  return first.outerType === node.outerType ? first : node;
}

export const opening = memoized((type) => `\u0001${type} `);
export const CLOSING = "\u0002";

function spell(node: Node): string {
  const { parent } = node;
  if (node.outerType === "List") return codeBetween(parent!, node.start, node.end);
  if (isUntouched(node)) return node.text + CLOSING;
  const first = firstLike(node);
  if (first !== node) return codeOf(first);
  const isKey = node.field === "key" && !parent!.data.computed;
  if (isKey && (isString(node) || node.type === "Identifier"))
    return opening("key") + String(node.data.name ?? node.data.value) + CLOSING;
  const { start, end } = node.inner;
  const inside = leafCode(node) ?? codeBetween(node, start, end);
  const whole =
    start === node.start && end === node.end
      ? inside
      : codeAround(node, node.start, start) + inside + codeAround(node, end, node.end);
  return opening(node.type) + whole + CLOSING;
}

function leafCode(node: Node): string | undefined {
  if (node.type === "Identifier" && (node.data.name as string).length === node.end - node.start)
    return node.data.name as string;
  if (node.type === "JSXText") return node.text.replace(/[ \t]*[\r\n][ \t\r\n]*/g, " ");
  if (node.type !== "Literal") return undefined;
  return isString(node) ? JSON.stringify(node.data.value) : String(node.data.raw);
}

/** Of what stands before or after a node's inner span. After a comment, parentheses may be a JSDoc cast. */
export function codeAround(node: Node, from: number, to: number): string {
  const { text } = node.file;
  const before = text.slice(Math.max(node.start - 80, 0), node.inner.start);
  return plain(text.slice(from, to), /\*\/\s*\([\s(]*$/.test(before) ? SPACING : PARENTHESES);
}

/** Of a stretch within a node that cuts through none of its children. */
export function codeBetween(node: Node, from: number, to: number): string {
  const { children, file } = node;
  let code = "";
  let at = from;
  let index = from <= node.start ? 0 : firstIndexFrom(children, from, ({ start }) => start);
  for (let child; (child = children[index]) && child.end <= to; index++) {
    code += ownCode(node, file.text.slice(at, child.start)) + codeOf(child);
    at = child.end;
  }
  return code + ownCode(node, file.text.slice(at, to));
}

const dropping = (characters: string): RegExp =>
  new RegExp(`${COMMENT.source}|[\\s${characters}]+`, "g");
const SPACING = dropping("");
const SEPARATORS = dropping(",;");
const PARENTHESES = dropping(",;()");
const DROPPED: Readonly<Record<string, RegExp>> = {
  ArrowFunctionExpression: PARENTHESES,
  ForStatement: SPACING,
  TSUnionType: dropping("|"),
  TSIntersectionType: dropping("&"),
};

/** Of the text that a node has between its children. */
export function ownCode(node: Node, text: string): string {
  if (text === "") return "";
  const { type } = node;
  if (isTemplate(node)) return text;
  const hashbang = type === "Program" && /^#!.*/.exec(text)?.[0];
  if (hashbang) return hashbang + ownCode(node, text.slice(hashbang.length));
  // JSX shows the space between children, unless it holds a line break.
  if (type === "JSXElement" || type === "JSXFragment") return /[\r\n]/.test(text) ? "" : text;
  return plain(text, hasHoles(node) ? SPACING : (DROPPED[type] ?? SEPARATORS));
}

export function hasHoles({ data }: Node): boolean {
  return Array.isArray(data.elements) && data.elements.includes(null);
}

function plain(text: string, dropped: RegExp): string {
  if (!text.includes("/")) return text.replace(dropped, "");
  return text.replace(dropped, (found) =>
    found.startsWith("/") ? `\u0003${found.trim().replace(/\s+/g, " ")}\u0004` : "",
  );
}

/** A code without its comments. */
export function withoutComments(code: string): string {
  return code.replace(/\u0003[^\u0004]*\u0004/g, "");
}
