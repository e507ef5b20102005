/** Cuts YAML into blocks of whole lines: documents, entries of a mapping, items of a sequence. */
import { isMap, isNode, isScalar, isSeq, type Pair, type YAMLMap, type YAMLSeq } from "yaml";
import { nextLineStart, splitLines, lineStart } from "../../../text/lines";
import { isReadInOrder } from "../../lists/conventions";
import type { Entry } from "../../lists/lines/entry";
import type { Place } from "../../lists/lines/merge-entries";
import {
  keyName,
  mappingValue,
  propertiesOf,
  sequenceValue,
  spanOf,
  valueOf,
  type Stream,
} from "./stream";

/** Its `code` is its value, as `valueOf` gives it. */
export interface Block extends Entry {
  /** `comment` and `end` are comments alone: one that belongs to no block, and those after the last. */
  readonly form: "document" | "entry" | "item" | "comment" | "end";
  /** Where the body starts in the file. */
  readonly start: number;
  /** The value of an entry, or the content of an item or a document. */
  readonly node?: unknown;
  /** The file's path, and the keys that lead to `node` in it. An item has the key `-`. */
  readonly path: string;
  readonly keys: readonly string[];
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

type Opening = Omit<Block, "gap" | "comments" | "body" | "text" | "code" | "children">;

export function blockOf(opening: Opening, body: string, gap = "", comments = ""): Block {
  return { ...opening, gap, comments, body, text: comments + body, code: valueOf(opening.node) };
}

export function openingOfEntry(
  { key, value: node }: Pair,
  { path, keys }: Block,
): Omit<Opening, "start"> {
  const name = keyName(key);
  const names = { key: JSON.stringify(name), name, label: `\`${name}\`` };
  const isOrdered = isReadInOrder(name, keys, path);
  return { ...names, form: "entry", isOrdered, node, path, keys: [...keys, name] };
}

export function openingOfItem(node: unknown, { label, path, keys }: Block): Omit<Opening, "start"> {
  const names = { label: `an item of ${label}`, rule: "neighbours" } as const;
  return { ...names, form: "item", node, path, keys: [...keys, "-"] };
}

export function documentsOf({ text, documents }: Stream, path: string): Block[] {
  const starts = documents.map(({ range }, index) => (index === 0 ? 0 : lineStart(text, range[0])));
  const names = { form: "document", label: "the document", rule: "neighbours" } as const;
  return documents.map(({ contents: node }, index) => {
    const start = starts[index]!;
    return blockOf({ ...names, start, node, path, keys: [] }, text.slice(start, starts[index + 1]));
  });
}

/** What a merged collection must mean. It has the anchor and the tag of `node`. */
export function codeOfCollection(node: unknown, places: readonly Place<Block>[]): string {
  const values = places.flatMap(({ entry, code = "" }) => (entry?.body ? [{ entry, code }] : []));
  const isMapping = values[0] ? values[0].entry.form === "entry" : isMap(node);
  return isMapping
    ? mappingValue(
        propertiesOf(node),
        values.map(({ entry, code }) => [entry.name!, code]),
      )
    : sequenceValue(
        propertiesOf(node),
        values.map(({ code }) => code),
      );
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
  const repeatsKey = isMap(node) && new Set(openings.map(({ key }) => key)).size < openings.length;
  if (openings.length !== node.items.length || repeatsKey) return undefined;
  return {
    kind: isMap(node) ? "mapping" : "sequence",
    indent,
    dash,
    ...cut(plain, openings, indent),
  };
}

function entriesOf(mapping: YAMLMap, outer: Block, indent: number): Opening[] {
  const { body, start } = outer;
  return mapping.items.flatMap((pair) => {
    if (!isScalar(pair.key)) return [];
    const offset = spanOf(pair.key).start - start;
    const line = lineStart(body, offset);
    if (body.slice(line, offset) !== " ".repeat(indent)) return [];
    return [{ ...openingOfEntry(pair, outer), start: start + line }];
  });
}

function itemsOf(sequence: YAMLSeq, outer: Block, indent: number, firstLine: number): Opening[] {
  const { body, start } = outer;
  const dash = new RegExp(` {${indent}}-\\s`, "y");
  const openings: Opening[] = [];
  for (let line = firstLine; line < body.length; line = nextLineStart(body, line)) {
    dash.lastIndex = line;
    if (dash.test(body))
      openings.push({
        ...openingOfItem(sequence.items[openings.length], outer),
        start: start + line,
      });
  }
  return openings;
}

function cut(
  outer: Block,
  openings: readonly Opening[],
  indent: number,
): Pick<Collection, "head" | "blocks"> {
  const { label, path, keys } = outer;
  const names = { key: "end", form: "end", label: `the end of ${label}` } as const;
  const end = { ...names, path, keys, start: outer.start + outer.body.length };
  const starts = [outer, ...openings, end].map(({ start }) => start - outer.start);
  const stretches = starts.map((start, index) =>
    // Before the first block there is none that a deeper comment could belong to.
    splitOffComments(outer.body.slice(start, starts[index + 1]), index === 0 ? Infinity : indent),
  );
  const blocks = [...openings, end].map((opening, index) =>
    blockOf(opening, stretches[index + 1]![0], ...splitOffGap(stretches[index]![1])),
  );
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
