/** Picking single lines from both sides of a conflict. */
import type { Side } from "../../conflict/sides";
import { extensionOf } from "../../syntax/language";
import { endsLine, splitLines } from "../../text/lines";
import { LEADING_BOM, resultOf } from "./decision";
import type { TextWork } from "./work";

export interface Picking {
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
export function offeredLines({ file, cursor }: TextWork): OfferedLine[] {
  return (["ours", "theirs"] as const).flatMap((side) =>
    splitLines(file.conflicts[cursor]![side].replace(LEADING_BOM, "")).map((text) => ({
      side,
      text,
    })),
  );
}

/** Adds the line at the cursor and moves on, or takes it out again. */
export function toggled({ cursor, chosen }: Picking, total: number): Picking {
  return chosen.includes(cursor)
    ? { cursor, chosen: chosen.filter((index) => index !== cursor) }
    : { cursor: Math.min(cursor + 1, total - 1), chosen: [...chosen, cursor] };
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
  const isTwin = (index: number): boolean =>
    indents.size === 1 && /\w/.test(bare(index)) && fromOther.has(bare(index));
  const rest = [...lines.keys()].filter(
    (index) => lines[index]!.side === side && !taken.has(index) && !isTwin(index),
  );
  return { ...picking, chosen: [...picking.chosen, ...rest] };
}

export function pickedText(work: TextWork, { chosen }: Picking): string {
  const { file, decisions, cursor } = work;
  const { ours, theirs } = file.conflicts[cursor]!;
  const offered = offeredLines(work);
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
