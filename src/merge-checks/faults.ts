import type { Sides } from "../conflict/sides";
import { align } from "../merge/align";
import { mergerFor } from "../merge/kinds/catalog";
import type { MergeSettings } from "../merge/options";
import { unlessUnparsed } from "../syntax/unparsed";
import { withLineEnds } from "../text/lines";

export interface FaultInResult {
  /** A whole sentence. */
  readonly message: string;
  /** Rising, so the last is the later of two clashing names, or where the parser gave up. */
  readonly offsets: readonly number[];
}

/** What the driver's verify finds in a result, however that was made. */
export function faultsInResult(
  result: string,
  sides: Sides<Uint8Array>,
  file: MergeSettings & { readonly path: string },
): FaultInResult[] {
  const aligned = align(sides);
  if (!aligned) return [];
  const { texts, lineEnd } = aligned;
  const text = withLineEnds(result, lineEnd);
  const faults = unlessUnparsed(() => mergerFor({ ...file, texts, lineEnd })?.faultsIn(text)) ?? [];
  const inResult = text === result ? (offset: number): number => offset : offsetMap(text, result);
  return faults.map(({ message, spans, isSyntaxError }) => ({
    message: (isSyntaxError ? "Syntax error: " : "") + message.replace(/\.?$/, "."),
    offsets: spans.map(({ start }) => inResult(start)).sort((a, b) => a - b),
  }));
}

/** For two texts that differ only in their line ends. */
function offsetMap(from: string, to: string): (offset: number) => number {
  const [fromStarts, toStarts] = [from, to].map((text) => [
    0,
    ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length),
  ]) as [number[], number[]];
  return (offset) => {
    const line = fromStarts.findLastIndex((start) => start <= offset);
    return toStarts[line]! + offset - fromStarts[line]!;
  };
}
