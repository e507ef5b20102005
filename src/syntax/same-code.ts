import { firstIndexFrom } from "../sorted";
import { child, isNode, keyName, type Node } from "./node";
import type { Tree } from "./tree";

/** Whether two trees differ at most in whitespace, quotes, semicolons, trailing commas and parentheses. */
export function sameCode(a: Tree, b: Tree): boolean {
  return sameValue(a.node, b.node) && commentsIn(a) === commentsIn(b);
}

/** A comment's words, however they are indented. */
export function plainComment(text: string): string {
  return text.trim().replace(/\s+/g, " ");
}

function commentsIn({ file, start, end }: Tree): string {
  const { comments, text } = file;
  let index = firstIndexFrom(comments, start, (comment) => comment.start);
  let words = "";
  for (let comment; (comment = comments[index]) && comment.end <= end; index++) {
    words += `${plainComment(text.slice(comment.start, comment.end))}\n`;
  }
  return words;
}

function sameValue(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  if (Array.isArray(a) && Array.isArray(b)) {
    const [these, those] = [a.filter(hasMeaning), b.filter(hasMeaning)];
    return (
      these.length === those.length && these.every((item, index) => sameValue(item, those[index]))
    );
  }
  if (isNode(a) && isNode(b)) return sameNode(unwrapped(a), unwrapped(b));
  return JSON.stringify(a) === JSON.stringify(b);
}

function sameNode(a: Node, b: Node): boolean {
  if (a.type !== b.type) return false;
  if (a.type === "JSXText") return renderedText(a) === renderedText(b);
  if (a.type === "Literal")
    return typeof a.value === "string" ? a.value === b.value : a.raw === b.raw;
  for (const field in a) {
    if (field === "start" || field === "end") continue;
    const sameKey =
      field === "key" && !a.computed && keyName(a) !== undefined && keyName(a) === keyName(b);
    if (!sameKey && !sameValue(a[field], b[field])) return false;
  }
  return true;
}

function unwrapped(node: Node): Node {
  if (node.type === "ParenthesizedExpression") return unwrapped(child(node, "expression")!);
  return node.type === "TSParenthesizedType" ? unwrapped(child(node, "typeAnnotation")!) : node;
}

function hasMeaning(item: unknown): boolean {
  return (
    !isNode(item) ||
    !(item.type === "EmptyStatement" || (item.type === "JSXText" && renderedText(item) === ""))
  );
}

/** JSX drops the space around a line break, and joins the lines with one. */
function renderedText(node: Node): string {
  return String(node.raw)
    .split(/[ \t]*[\r\n][ \t\r\n]*/)
    .filter((line) => line !== "")
    .join(" ");
}
