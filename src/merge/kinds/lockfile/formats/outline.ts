/**
 * The indented text that pnpm and Yarn write. Keys and values are kept as written, with their
 * quotes. A YAML library would read it too, but takes over a second for each megabyte.
 */
import { fieldsOf, isFields, type Fields, type Value } from "../fields";
import { Unreadable, type Memory } from "../lock";

export interface Outline {
  /** The comments and blank lines at the top. */
  readonly preamble: string;
  readonly fields: Fields;
  readonly duplicateKeys: readonly string[];
}

/** What stands between a key and its value. Yarn 1 has no colon there. */
export type Separator = ": " | " ";

type OpenRecord = Record<string, Value>;

const LINES: Readonly<Record<Separator, RegExp>> = {
  ": ": /( *)(?:- (.*)|(?:\? (.*)\n *|("(?:[^"\\\n]|\\.)*"|'(?:[^'\n]|'')*'|[^\s#{[<=>|].*?)):(?: (.+))?)(?:\n+|$)/y,
  " ": /( *)(?:(?!)(.)(.)|("[^"\n]*"|[^\s#<=>|"]+|[^\s#<=>|].*(?=:(?:\n|$)))(?::| (.*[^:\n])))(?:\n+|$)/y,
};

export function readOutline(text: string, separator: Separator, memory: Memory): Outline {
  const preamble = /^(?:#.*\n|\n)*/.exec(text)![0];
  const root: OpenRecord = {};
  const duplicateKeys: string[] = [];
  let table = root;
  // Blank lines set apart the paragraphs: one for each package, and for each heading of pnpm's.
  for (let start = preamble.length; start < text.length;) {
    const source = text.slice(start, endOfParagraph(text, start));
    const isIndented = source[0] === " ";
    let fields = memory.records.get(source);
    if (!fields) {
      const duplicatesBefore = duplicateKeys.length;
      fields = readParagraph(source, separator, duplicateKeys, (offset) =>
        unreadableAt(text, start + offset),
      );
      if (duplicateKeys.length === duplicatesBefore) memory.records.set(source, fields);
    }
    if (isIndented && table === root) throw unreadableAt(text, start);
    const record = isIndented ? table : root;
    for (const key in fields) {
      if (Object.hasOwn(record, key)) duplicateKeys.push(unquote(key));
      record[key] = fields[key]!;
    }
    start += source.length;
    while (text[start] === "\n") start++;
    if (!isIndented && text[start] === " ") {
      const heading = Object.keys(fields).at(-1)!;
      root[heading] = table = { ...fieldsOf(fields[heading]) } as OpenRecord;
    }
  }
  return { preamble, fields: root, duplicateKeys };
}

/** A blank line before deeper lines is within a paragraph, as in a long notice of deprecation. */
function endOfParagraph(text: string, start: number): number {
  let end = text.indexOf("\n\n", start);
  while (end >= 0 && text.startsWith("   ", end + 2)) end = text.indexOf("\n\n", end + 2);
  return end < 0 ? text.length : end + 1;
}

function readParagraph(
  text: string,
  separator: Separator,
  duplicateKeys: string[],
  faultAt: (offset: number) => Unreadable,
): Fields {
  const line = LINES[separator];
  const outermost = text[0] === " " ? 1 : 0;
  /** The record at each depth, and the key under which it stands in the one before. */
  const records: OpenRecord[] = [];
  const keys: string[] = [];
  const fields = (records[outermost] = {});
  let deepestAllowed = outermost;
  line.lastIndex = 0;
  while (line.lastIndex < text.length) {
    const start = line.lastIndex;
    const match = line.exec(text);
    const depth = match ? match[1]!.length / 2 : -1;
    const record = depth <= deepestAllowed ? records[depth] : undefined;
    if (!match || !record) throw faultAt(start);
    const item = match[2];
    if (item !== undefined) {
      const holder = records[depth - 1];
      if (!holder) throw faultAt(start);
      const list = holder[keys[depth - 1]!];
      if (Array.isArray(list)) list.push(item);
      else holder[keys[depth - 1]!] = [item];
      continue;
    }
    const key = match[3] ?? match[4]!;
    let value = match[5];
    if (Object.hasOwn(record, key)) duplicateKeys.push(unquote(key));
    if (value?.[0] === "|" || value?.[0] === ">") {
      const deeperLines = new RegExp(`^(?:\\n+ {${depth * 2 + 1}}.*)*`);
      const lineEnd = text.indexOf("\n", start);
      const rest = deeperLines.exec(text.slice(lineEnd))![0];
      value += rest;
      if (rest) line.lastIndex = lineEnd + rest.length + 1;
    }
    keys[depth] = key;
    deepestAllowed = value === undefined ? depth + 1 : depth;
    record[key] = value === undefined ? (records[depth + 1] = {}) : value === "{}" ? {} : value;
  }
  return fields;
}

function unreadableAt(text: string, offset: number): Unreadable {
  const line = text.slice(0, offset).split("\n").length;
  return new Unreadable(`line ${line} is not as its manager writes it`);
}

/** One key with all that is under it, in whole lines. */
export function printField(key: string, value: Value, separator: Separator, indent = ""): string {
  if (Array.isArray(value))
    return `${indent}${key}:\n${value.map((item) => `${indent}  - ${item as string}\n`).join("")}`;
  if (!isFields(value)) return `${indent}${key}${separator}${value as string}\n`;
  let text = "";
  for (const name in value) text += printField(name, value[name]!, separator, `${indent}  `);
  return text === "" ? `${indent}${key}: {}\n` : `${indent}${key}:\n${text}`;
}

export function unquote(text: string): string {
  if (text[0] === "'") return text.slice(1, -1).replaceAll("''", "'");
  return text[0] === '"' ? text.slice(1, -1).replace(/\\(["\\])/g, "$1") : text;
}

/** The value of a field without its quotes. Empty if there is none. */
export function scalarOf(value: Value | undefined): string {
  return typeof value === "string" ? unquote(value) : "";
}
