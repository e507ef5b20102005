/**
 * The indented text that pnpm and Yarn write. Keys and values are kept as written, with their
 * quotes. A YAML library would read it too, but takes over a second for each megabyte.
 */
import { isFields, type Fields, type Value } from "../fields";
import { Unreadable } from "../lock";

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

export function readOutline(text: string, separator: Separator): Outline {
  const preamble = /^(?:#.*\n|\n)*/.exec(text)![0];
  const line = LINES[separator];
  const root: OpenRecord = {};
  const duplicateKeys: string[] = [];
  /** The record at each depth, and the key under which it stands in the one before. */
  const records = [root];
  const keys: string[] = [];
  let depthOfLast = 0;
  line.lastIndex = preamble.length;
  while (line.lastIndex < text.length) {
    const start = line.lastIndex;
    const match = line.exec(text);
    const depth = match ? match[1]!.length / 2 : -1;
    const record = depth <= depthOfLast ? records[depth] : undefined;
    if (!match || !record) throw unreadableAt(text, start);
    const item = match[2];
    if (item !== undefined) {
      const holder = records[depth - 1];
      if (!holder) throw unreadableAt(text, start);
      const list = holder[keys[depth - 1]!];
      if (Array.isArray(list)) list.push(item);
      else holder[keys[depth - 1]!] = [item];
      continue;
    }
    const key = match[3] ?? match[4]!;
    let value = match[5];
    if (Object.hasOwn(record, key)) duplicateKeys.push(unquote(key));
    if (value !== undefined && /^[|>]/.test(value)) {
      const block = new RegExp(`(?:\\n+ {${depth * 2 + 1}}.*)*`, "y");
      block.lastIndex = text.indexOf("\n", start);
      value += block.exec(text)?.[0] ?? "";
      line.lastIndex = block.lastIndex || text.length;
      while (text[line.lastIndex] === "\n") line.lastIndex++;
    }
    keys[depth] = key;
    depthOfLast = value === undefined ? depth + 1 : depth;
    record[key] = value === undefined ? (records[depth + 1] = {}) : value === "{}" ? {} : value;
  }
  return { preamble, fields: root, duplicateKeys };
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
