import type { Side } from "../../conflict/sides";
import { encode } from "../../text/encoding";
import type { Span } from "../../text/lines";
import type { TextFile } from "../file";

export interface Decision {
  readonly kind: Side | "both" | "both-reversed" | "suggestion" | "lines" | "edit";
  readonly text: string;
}

/** One for each conflict of a file. An open conflict has none. */
export type Decisions = readonly (Decision | undefined)[];

export function decide(file: TextFile, index: number, side: Side): Decision {
  return { kind: side, text: file.conflicts[index]![side] };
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
