/** Cuts a list into items, so that each character of it but the final space belongs to one. */
import type { Span } from "../../text/lines";
import { codeOf, ownCode } from "./code";
import { COMMENT, endsRegion, governsFile, lineGovernedBy } from "./comments";
import { oncePerNode, type Node } from "./node";

/** A node with its comments, or comments that stand alone. The texts follow each other in this order. */
export interface Item extends Span {
  readonly list: Node;
  readonly index: number;
  readonly space: string;
  /** Those above the node, with the space below them. */
  readonly comments: string;
  /** A separator that is written before the node: a leading `|`, or a comma at the start of a line. */
  readonly joint: string;
  readonly node: Node | undefined;
  readonly separator: string;
  /** The comments in the rest of its line. */
  readonly trail: string;
}

const ON_THE_LINE = String.raw`[ \t]*\/\*(?:(?!\*\/).)*\*\/`;
const SEPARATOR = new RegExp(`^(?:(?:${ON_THE_LINE})*[ \\t]*[,;|&])+`);
const TRAIL = new RegExp(String.raw`^(?:${ON_THE_LINE})*(?:[ \t]*\/\/.*)?(?=[ \t]*[\r\n])`);
const LAST_TRAIL = new RegExp(String.raw`^(?:${ON_THE_LINE})*(?:[ \t]*\/\/.*)?`);

export const itemsOf: (list: Node) => readonly Item[] = oncePerNode(cut);

/** The space between the last item and the closing bracket. */
export function paddingOf(list: Node): string {
  return list.file.text.slice(itemsOf(list).at(-1)?.end ?? list.start, list.end);
}

const BLANK_LINE = /\n\s*\n/;

export function followsBlankLine({ space }: Item): boolean {
  return BLANK_LINE.test(space);
}

/** Whether a comment such as `// Errors` is above it, which may be about the items below it too. */
export function hasHeading({ comments }: Item): boolean {
  return /^\/(?:\/|\*(?!\*))/.test(comments) && !lineGovernedBy(comments);
}

export function itemCode({ list, comments, joint, node, separator, trail }: Item): string {
  const own = (text: string): string => ownCode(list.parent!, text);
  return own(comments + joint) + (node ? codeOf(node) : "") + own(separator + trail);
}

function cut(list: Node): Item[] {
  const { text } = list.file;
  const items: Item[] = [];
  let at = list.start;
  const add = (node: Node | undefined, lead: string, separator = "", trail = ""): void => {
    const [space, rest] = [/^\s*/.exec(lead)![0], lead.trimStart()];
    const jointAt = node ? rest.replace(COMMENT, blank).search(/[,;|&]/) : -1;
    const [comments, joint] =
      jointAt < 0 ? [rest, ""] : [rest.slice(0, jointAt), rest.slice(jointAt)];
    const start = at;
    at = (node?.end ?? at + lead.length) + separator.length + trail.length;
    const index = items.length;
    items.push({ list, index, start, end: at, space, comments, joint, node, separator, trail });
  };
  const nodes = list.children;
  for (const [index, node] of [...nodes, undefined].entries()) {
    const from = at;
    const lead = text.slice(from, node?.start ?? list.end);
    for (const end of looseCommentEnds(lead, node, index === 0 ? list : undefined))
      add(undefined, text.slice(at, from + end));
    if (!node) break;
    const next = nodes[index + 1];
    const after = text.slice(node.end, next?.start ?? list.end);
    const separator = (SEPARATOR.exec(after) ?? (next ? null : /^\s*[,;]/.exec(after)))?.[0] ?? "";
    const trail = (next ? TRAIL : LAST_TRAIL).exec(after.slice(separator.length))?.[0] ?? "";
    add(node, text.slice(at, node.start), separator, trail);
  }
  return items;
}

const blank = (comment: string): string => " ".repeat(comment.length);

/**
 * Where each run of comments ends that is not about the node below: one that a blank line follows,
 * one on the line of the opening bracket, one at the end of the list, the head of the file, and one
 * that is indented otherwise than the node, as `// falls through` is above a `case`.
 */
function looseCommentEnds(
  lead: string,
  next: Node | undefined,
  opened: Node | undefined,
): number[] {
  if (!lead.includes("/")) return [];
  const comments = [...lead.matchAll(COMMENT)];
  const isTop = opened !== undefined && opened.parent!.parent === undefined;
  const lastOfHead = isTop ? lastOfFileHead(lead, comments, next) : -1;
  return comments.flatMap((match, index) => {
    const end = match.index + match[0].length;
    const below = /^\s*/.exec(lead.slice(end))![0];
    const isOnBracketLine =
      opened && !isTop && below.includes("\n") && !lead.slice(0, end).includes("\n");
    const endsOffsetRun =
      match[0].startsWith("//") &&
      !!next &&
      isOffset(lead, match) &&
      !isOffset(lead, comments[index + 1]);
    const standsApart = isOnBracketLine || endsOffsetRun || BLANK_LINE.test(below);
    const isLoose =
      index === lastOfHead ||
      endsRegion(match[0]) ||
      (!next && index === comments.length - 1) ||
      (standsApart && lineGovernedBy(match[0]) !== "next");
    const isAfterJoint = next && /[,;|&]/.test(lead.slice(0, end).replace(COMMENT, ""));
    return isLoose && !isAfterJoint ? [end] : [];
  });
}

/** The index of the last comment above a file's first statement that is about the file, or -1. */
function lastOfFileHead(
  lead: string,
  comments: readonly RegExpExecArray[],
  first: Node | undefined,
): number {
  // Nobody documents an import or a directive, so what stands above the first one is about the file.
  const opensWithImports = /^(?:import\b|["']|[^\n]*\brequire\()/.test(first?.text ?? "");
  let last = -1;
  for (const [index, { 0: comment, index: start }] of comments.entries()) {
    // A licence goes on for as many `//` lines as follow each other.
    const continues =
      last >= 0 &&
      last === index - 1 &&
      comment.startsWith("//") &&
      /^\/\/.*\r?\n[ \t]*$/.test(lead.slice(comments[last]!.index, start));
    if (!lineGovernedBy(comment) && (opensWithImports || continues || governsFile(comment)))
      last = index;
  }
  return last;
}

/** Whether a comment starts a line, with another indentation than the node at the end of `lead` has. */
function isOffset(lead: string, comment: RegExpExecArray | undefined): boolean {
  const [own, node] = [comment?.index ?? 0, lead.length].map(
    (offset) => /\n([ \t]*)$/.exec(lead.slice(Math.max(0, offset - 200), offset))?.[1],
  );
  return own !== undefined && node !== undefined && own !== node;
}
