/** Cuts YAML into blocks of whole lines: documents, entries of a mapping, items of a sequence. */
import { isMap, isNode, isScalar, isSeq, type YAMLMap, type YAMLSeq } from "yaml";
import { nextLineStart, splitLines, lineStart } from "../../../text/lines";
import type { Part } from "../parts/slots";
import { keyName, spanOf, valueOf, type Stream } from "./stream";

/** Invariant: `text` is `comment + body`. */
export interface Block extends Part {
  /** `comment` and `end` are comments alone: one that belongs to no block, and those after the last. */
  readonly form: "node" | "comment" | "end";
  /** The comment lines above it. */
  readonly comment: string;
  readonly body: string;
  /** Where the body starts in the file. */
  readonly start: number;
  /** The key of an entry. */
  readonly name?: string | undefined;
  /** The value of an entry, or the content of an item or a document. */
  readonly node?: unknown;
  /** It counts as a new item only because there were too many to find out which it was. */
  readonly isUncompared?: boolean;
}

/** A collection in block style. Invariant: `head` and the blocks with their gaps are the body. */
export interface Collection {
  readonly kind: "mapping" | "sequence";
  /** The lines before the first block, such as `jobs:`. */
  readonly head: string;
  readonly indent: number;
  /** The `- ` before the first key of an item. The blocks have spaces in its place. */
  readonly dash: string;
  readonly blocks: readonly Block[];
}

type Opening = Pick<Block, "key" | "label" | "start" | "name" | "node">;

export function documentsOf({ text, documents }: Stream): Block[] {
  const starts = documents.map(({ range }, index) => (index === 0 ? 0 : lineStart(text, range[0])));
  return documents.map(({ contents }, index) => {
    const start = starts[index]!;
    const body = text.slice(start, starts[index + 1]);
    const opening = { key: String(index), label: "the document", start, node: contents };
    return {
      ...opening,
      form: "node",
      gap: "",
      comment: "",
      body,
      text: body,
      value: valueOf(contents),
    };
  });
}

/** `undefined` for a scalar, flow style, and keys that repeat or are written with `?`. */
export function collectionOf(block: Block): Collection | undefined {
  const { node, body } = block;
  if (!(isMap(node) || isSeq(node)) || node.flow) return undefined;
  const first = isMap(node) ? node.items[0]?.key : node;
  if (!isNode(first)) return undefined;
  const offset = spanOf(first).start - block.start;
  const before = body.slice(lineStart(body, offset), offset);
  const dash = before.trim() === "" ? "" : before;
  if (dash !== "" && !(isMap(node) && offset === dash.length && /^ *- +$/.test(dash)))
    return undefined;
  const indent = before.length;
  const plain = { ...block, body: " ".repeat(dash.length) + body.slice(dash.length) };
  const openings = isMap(node)
    ? entriesOf(node, plain, indent)
    : itemsOf(node, plain, indent, offset - indent);
  if (
    openings.length !== node.items.length ||
    new Set(openings.map(({ key }) => key)).size < openings.length
  )
    return undefined;
  return {
    kind: isMap(node) ? "mapping" : "sequence",
    indent,
    dash,
    ...cut(plain, openings, indent),
  };
}

function entriesOf(mapping: YAMLMap, { body, start }: Block, indent: number): Opening[] {
  return mapping.items.flatMap(({ key, value }) => {
    if (!isScalar(key)) return [];
    const offset = spanOf(key).start - start;
    const line = lineStart(body, offset);
    if (body.slice(line, offset) !== " ".repeat(indent)) return [];
    const name = keyName(key);
    return [
      { key: JSON.stringify(name), label: `\`${name}\``, start: start + line, name, node: value },
    ];
  });
}

function itemsOf(
  sequence: YAMLSeq,
  { body, start, label }: Block,
  indent: number,
  firstLine: number,
): Opening[] {
  const dash = new RegExp(` {${indent}}-\\s`, "y");
  const openings: Opening[] = [];
  for (let line = firstLine; line < body.length; line = nextLineStart(body, line)) {
    dash.lastIndex = line;
    const index = openings.length;
    if (dash.test(body))
      openings.push({
        key: String(index),
        label: `an item of ${label}`,
        start: start + line,
        node: sequence.items[index],
      });
  }
  return openings;
}

function cut(
  outer: Block,
  openings: readonly Opening[],
  indent: number,
): Pick<Collection, "head" | "blocks"> {
  const end = {
    key: "end",
    label: `the end of ${outer.label}`,
    start: outer.start + outer.body.length,
  };
  const starts = [outer, ...openings, end].map(({ start }) => start - outer.start);
  const stretches = starts.map((start, index) =>
    // Before the first block there is none that a deeper comment could belong to.
    splitOffComments(outer.body.slice(start, starts[index + 1]), index === 0 ? Infinity : indent),
  );
  const blocks = [...openings, end].map((opening: Opening, index): Block => {
    const [gap, comment] = splitOffGap(stretches[index]![1]);
    const [body] = stretches[index + 1]!;
    const kind =
      opening === end
        ? { form: "end" as const }
        : { form: "node" as const, value: valueOf(opening.node) };
    return { ...opening, ...kind, gap, comment, body, text: comment + body };
  });
  return { head: stretches[0]![0], blocks };
}

/** A comment that is indented deeper than the keys stays with the lines above: it may be part of a block scalar. */
function splitOffComments(text: string, indent: number): [own: string, comments: string] {
  const lines = splitLines(text);
  const last = lines.findLastIndex((line) => {
    const column = line.search(/[^ \t\r\n]/);
    // `...` ends the document, so new keys go above it.
    return column >= 0 && !/^\.{3}\s/.test(line) && (line[column] !== "#" || column > indent);
  });
  return [lines.slice(0, last + 1).join(""), lines.slice(last + 1).join("")];
}

export function splitOffGap(text: string): [gap: string, rest: string] {
  const [gap = ""] = /^(?:[ \t]*\r?\n)*/.exec(text) ?? [];
  return [gap, text.slice(gap.length)];
}
