import type { Side } from "../../conflict/sides";
import { splitScript } from "../../hashbang/header";
import { encode } from "../../text/encoding";
import { endsLine, type Span } from "../../text/lines";
import type { TextFile } from "../file";

export type Pick = Side | "both" | "both-reversed";

export interface Decision {
  readonly kind: Pick | "suggestion" | "lines" | "edit";
  readonly text: string;
}

/** One for each conflict of a file. An open conflict has none. */
export type Decisions = readonly (Decision | undefined)[];

/** Git leaves a BOM inside the markers. The second form is how a legacy code page reads it. */
export const LEADING_BOM = /^(?:\ufeff|\xef\xbb\xbf)/;

export function decide(file: TextFile, index: number, kind: Pick): Decision {
  const { ours, theirs } = file.conflicts[index]!;
  if (kind === "ours" || kind === "theirs") return { kind, text: kind === "ours" ? ours : theirs };
  const [first, second] = kind === "both" ? [ours, theirs] : [theirs, ours];
  const join = (...parts: string[]): string =>
    parts.reduce(
      (text, part) => text + (text && part && !endsLine(text) ? file.lineEnd : "") + part,
    );
  if (index > 0 || file.between[0] !== "") return { kind, text: join(first, second) };

  const bom = LEADING_BOM.exec(first)?.[0] ?? LEADING_BOM.exec(second)?.[0] ?? "";
  const one = splitScript(first.replace(LEADING_BOM, ""));
  const other = splitScript(second.replace(LEADING_BOM, ""));
  // Two hashbangs that differ both stay, and are reported: dropping one is the user's act.
  const once = (a: string, b: string): string[] => (a.trimEnd() === b.trimEnd() ? [a] : [a, b]);
  const header = [...once(one.hashbang, other.hashbang), ...once(one.directives, other.directives)];
  return { kind, text: bom + join(...header, one.body, other.body) };
}

export interface Result {
  readonly text: string;
  /** Where each conflict, or what was decided for it, now is. */
  readonly spans: readonly Span[];
}

/** The file's text. Open conflicts keep their markers, unless a side is to stand in for them. */
export function resultOf(file: TextFile, decisions: Decisions, open?: Side): Result {
  let text = file.between[0]!;
  const spans = file.conflicts.map((conflict, index) => {
    const start = text.length;
    text += decisions[index]?.text ?? conflict[open ?? "text"];
    const end = text.length;
    text += file.between[index + 1]!;
    return { start, end };
  });
  return { text, spans };
}

export function bytesOf(file: TextFile, decisions: Decisions): Uint8Array {
  return encode(resultOf(file, decisions).text, file.format);
}

export function countOpen(file: TextFile, decisions: Decisions): number {
  return file.conflicts.filter((_, index) => !decisions[index]).length;
}
