/** Picking single lines from both sides of a conflict. */
import { LEADING_BOM } from "../../conflict/markers";
import type { Side } from "../../conflict/sides";
import { groupBy } from "../../multimap";
import { extensionOf } from "../../syntax/language";
import { endsLine, splitLines } from "../../text/lines";
import type { Deciding } from "./both";
import { resultOf } from "./decision";

export interface Picking {
  /** Its conflict has the lines that Git moved out of the markers, as each side needs its own. */
  readonly whole: Deciding;
  /** What `b` would give. */
  readonly both: string;
  /** Both are indexes into the lines that are offered. */
  readonly cursor: number;
  /** In the order of the result. */
  readonly chosen: readonly number[];
}

export interface OfferedLine {
  readonly side: Side;
  readonly text: string;
}

/** Our lines, then theirs. */
export function offeredLines({ whole: { file, cursor } }: Picking): OfferedLine[] {
  return (["ours", "theirs"] as const).flatMap((side) =>
    splitLines(file.conflicts[cursor]![side].replace(LEADING_BOM, "")).map((text) => ({
      side,
      text,
    })),
  );
}

/** Adds the line at the cursor and moves on, or takes it out again. */
export function toggled(picking: Picking, total: number): Picking {
  const { cursor, chosen } = picking;
  return chosen.includes(cursor)
    ? { ...picking, chosen: chosen.filter((index) => index !== cursor) }
    : { ...picking, cursor: Math.min(cursor + 1, total - 1), chosen: [...chosen, cursor] };
}

const ONE_LINE_MEMBER = /^\s*("[^"]*"):\s*[^{[\s]/;

/** Adds the rest of a side. Of a flat list, it leaves out the lines that the result has from the other side already. */
export function withRestOf(side: Side, picking: Picking, lines: readonly OfferedLine[]): Picking {
  // In a plain list of members, such as dependencies, a key may be there only once.
  const keys = lines.map(({ text }) => ONE_LINE_MEMBER.exec(text)?.[1]);
  const isList = keys.every(Boolean);
  const bare = (index: number): string =>
    isList ? keys[index]! : lines[index]!.text.trimEnd().replace(/,$/, "");
  const taken = new Set(picking.chosen);
  const fromOther = new Set(picking.chosen.filter((at) => lines[at]!.side !== side).map(bare));
  // Two functions may each need their `return null;`, so only a flat list has duplicates.
  const indents = new Set(lines.flatMap(({ text }) => /^\s*(?=\S)/.exec(text)?.[0] ?? []));
  const inBoth = groupBy(splitLines(picking.both), (text) => text.trim());
  const isTwin = (index: number): boolean =>
    indents.size === 1 &&
    /\w/.test(bare(index)) &&
    fromOther.has(bare(index)) &&
    !inBoth.get(lines[index]!.text.trim())?.[1];
  const rest = [...lines.keys()].filter(
    (index) => lines[index]!.side === side && !taken.has(index) && !isTwin(index),
  );
  // One blank line parts the two sides.
  const isBlank = (index: number | undefined): boolean => lines[index ?? -1]?.text.trim() === "";
  if (isBlank(picking.chosen.at(-1)) && isBlank(rest[0])) rest.shift();
  return { ...picking, chosen: [...picking.chosen, ...rest] };
}

export function pickedText(picking: Picking): string {
  const { whole, chosen } = picking;
  const { file, decisions, cursor } = whole;
  const { ours, theirs } = file.conflicts[cursor]!;
  const offered = offeredLines(picking);
  const lines = chosen.map((index, at) => {
    const { text } = offered[index]!;
    return endsLine(text) || at === chosen.length - 1 ? text : text + file.lineEnd;
  });
  const bom = LEADING_BOM.exec(ours)?.[0] ?? LEADING_BOM.exec(theirs)?.[0] ?? "";
  if (extensionOf(file.target.path) !== "json") return bom + lines.join("");
  const { text, spans } = resultOf(file, decisions, "ours");
  return bom + withJsonCommas(lines, text.slice(spans[cursor]!.end)).join("");
}

const ENDS_VALUE = /^(?!\s*(?:\/\/|\/\*|\*))(.*(?:["\d}\]]|true|false|null)),?(\s*)$/s;

/** The last line of a list has no comma, so lines in a new order need theirs set again. */
function withJsonCommas(lines: readonly string[], after: string): string[] {
  const firstSign = (text: string): string | undefined =>
    /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*(\S)?/.exec(text)?.[1];
  let next = firstSign(after);
  return lines
    .toReversed()
    .map((line) => {
      const comma = next === undefined || "}],:".includes(next) ? "" : ",";
      next = firstSign(line) ?? next;
      return /\s\/\//.test(line) ? line : line.replace(ENDS_VALUE, `$1${comma}$2`);
    })
    .toReversed();
}
