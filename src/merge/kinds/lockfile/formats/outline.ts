/**
 * The indented text that pnpm and Yarn write. Keys and values are kept as written, with their
 * quotes. A YAML library would read it too, but takes over a second for each megabyte.
 */
import { fieldsOf, isFields, type Value } from "../fields";
import { Unreadable, type Memory, type Row } from "../lock";

export interface Outline {
  /** The comments and blank lines at the top. */
  readonly preamble: string;
  readonly fields: ReadonlyMap<string, Value>;
  /** What is under each key whose rows are set apart by blank lines, as pnpm's packages are. */
  readonly tables: ReadonlyMap<string, ReadonlyMap<string, Value>>;
  readonly duplicateKeys: readonly string[];
}

/** What stands between a key and its value. Yarn 1 has no colon there. */
export type Separator = ": " | " ";

/** YAML wants a longer key after a question mark. */
export const LONGEST_PLAIN_KEY = 1024;

type OpenRecord = Record<string, Value>;

const LINES: Readonly<Record<Separator, RegExp>> = {
  ": ": /( *)(?:- (.*)|(?:\? (.*)\n *|("(?:[^"\\\n]|\\.)*"|'(?:[^'\n]|'')*'|[^\s#{[<=>|].*?)):(?: (.+))?)(?:\n+|$)/y,
  " ": /( *)(?:(?!)(.)(.)|("[^"\n]*"|[^\s#<=>|"]+|[^\s#<=>|].*(?=:(?:\n|$)))(?::| (.*[^:\n])))(?:\n+|$)/y,
};

export function readOutline(
  text: string,
  separator: Separator,
  memory: Memory,
  { hasTables = false } = {},
): Outline {
  const preamble = /^(?:#.*\n|\n)*/.exec(text)![0];
  const fields = new Map<string, Value>();
  const tables = new Map<string, Map<string, Value>>();
  const duplicateKeys: string[] = [];
  let table: Map<string, Value> | undefined;
  // Blank lines set apart the paragraphs: one for each package, and for each heading of pnpm's.
  for (let start = preamble.length; start < text.length;) {
    const source = text.slice(start, endOfParagraph(text, start, hasTables ? "   " : " "));
    let rows = memory.paragraphs.get(source);
    if (!rows) {
      const duplicatesBefore = duplicateKeys.length;
      // After a long key, pnpm begins the record on the line of the colon.
      const plain = source.replace(/^( +\? .*\n( +):) (?=\w+:)/gm, "$1\n$2  ");
      rows = readParagraph(plain, separator, duplicateKeys, (at) => unreadableAt(text, start + at));
      if (duplicateKeys.length === duplicatesBefore) memory.paragraphs.set(source, rows);
    }
    const holder = source[0] === " " ? table : fields;
    if (!holder) throw unreadableAt(text, start);
    for (const { key, value } of rows) {
      const sizeBefore = holder.size;
      if (holder.set(key, value).size === sizeBefore) duplicateKeys.push(unquote(key));
    }
    start += source.length;
    while (text[start] === "\n") start++;
    if (holder === fields && text[start] === " ") {
      const { key, value } = rows.at(-1)!;
      tables.set(key, (table = rowsOf(value)));
    }
  }
  return { preamble, fields, tables, duplicateKeys };
}

export function rowsOf(value: Value | undefined): Map<string, Value> {
  return new Map(Object.entries(fieldsOf(value)) as [string, Value][]);
}

/** A blank line before deeper lines is within a paragraph, as in a long notice of deprecation. */
function endOfParagraph(text: string, start: number, deeper: string): number {
  let end = text.indexOf("\n\n", start);
  while (end >= 0 && text.startsWith(deeper, end + 2)) end = text.indexOf("\n\n", end + 2);
  return end < 0 ? text.length : end + 1;
}

function readParagraph(
  text: string,
  separator: Separator,
  duplicateKeys: string[],
  faultAt: (offset: number) => Unreadable,
): Row[] {
  const line = LINES[separator];
  const rows: Row[] = [];
  const outermost = text[0] === " " ? 1 : 0;
  /** The record at each depth below the rows, and the last key at each depth. */
  const records: OpenRecord[] = [];
  const keys: string[] = [];
  let deepestAllowed = outermost;
  line.lastIndex = 0;
  while (line.lastIndex < text.length) {
    const start = line.lastIndex;
    const match = line.exec(text);
    const depth = match ? match[1]!.length / 2 : -1;
    const record = records[depth];
    if (!match || depth > deepestAllowed || (!record && depth !== outermost)) throw faultAt(start);
    const item = match[2];
    if (item !== undefined) {
      if (!record) throw faultAt(start);
      const [holder, key] = [records[depth - 1], keys[depth - 1]!];
      const before = holder ? holder[key] : rows.at(-1)!.value;
      const value = Array.isArray(before) ? [...(before as Value[]), item] : [item];
      if (holder) holder[key] = value;
      else rows[rows.length - 1] = { key, value };
      continue;
    }
    const key = match[3] ?? match[4]!;
    let scalar = match[5];
    if (scalar?.[0] === "|" || scalar?.[0] === ">") {
      const lineEnd = text.indexOf("\n", start);
      const rest = new RegExp(`^(?:\\n+ {${depth * 2 + 1}}.*)*`).exec(text.slice(lineEnd))![0];
      scalar += rest;
      if (rest) line.lastIndex = lineEnd + rest.length + 1;
    }
    keys[depth] = key;
    deepestAllowed = scalar === undefined ? depth + 1 : depth;
    const value = scalar === undefined ? (records[depth + 1] = {}) : scalar === "{}" ? {} : scalar;
    if (record && Object.hasOwn(record, key)) duplicateKeys.push(unquote(key));
    if (record) record[key] = value;
    else rows.push({ key, value });
  }
  return rows;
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
