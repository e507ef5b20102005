export type LineEnd = "\n" | "\r\n" | "\r";

/** Offsets into a string; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Each line keeps its line end, so joining them gives the text back. */
export function splitLines(text: string): string[] {
  return text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
}

export function withoutLineEnd(line: string): string {
  return line.replace(/(?:\r\n?|\n)$/, "");
}

export function endsLine(text: string): boolean {
  return text.endsWith("\n") || text.endsWith("\r");
}

export function startsLine(text: string, offset: number): boolean {
  return offset === 0 || text[offset - 1] === "\n" || text[offset - 1] === "\r";
}

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (!startsLine(text, start)) start--;
  return start;
}

const LINE_END = /[\r\n]/g;

/** Where the line at `offset` stops, before its line end. */
export function lineStop(text: string, offset: number): number {
  LINE_END.lastIndex = offset;
  return LINE_END.test(text) ? LINE_END.lastIndex - 1 : text.length;
}

export function nextLineStart(text: string, offset: number): number {
  const stop = lineStop(text, offset);
  return Math.min(text.length, stop + (text.startsWith("\r\n", stop) ? 2 : 1));
}

/** The line end that most lines have; `undefined` for a text of one open line. */
export function usualLineEnd(text: string): LineEnd | undefined {
  if (!text.includes("\r")) return text.includes("\n") ? "\n" : undefined;
  const counts = { "\n": 0, "\r\n": 0, "\r": 0 };
  for (const [end] of text.matchAll(/\r\n?|\n/g)) counts[end as LineEnd]++;
  if (counts["\r"] > counts["\n"] + counts["\r\n"]) return "\r";
  return counts["\r\n"] > counts["\n"] ? "\r\n" : "\n";
}

export function withLineEnds(text: string, lineEnd: LineEnd): string {
  return text.replace(/\r\n?|\n/g, lineEnd);
}

/** Returns a function from offset to position. Rising offsets cost one pass over the text in all. */
export function locator(text: string): (offset: number) => Position {
  let line = 0;
  let start = 0;
  let stop = -1;
  return (offset) => {
    if (line === 0 || offset < start) [line, start, stop] = [1, 0, lineStop(text, 0)];
    while (offset > stop && stop < text.length) {
      const next = nextLineStart(text, stop);
      if (offset < next) break;
      [line, start, stop] = [line + 1, next, lineStop(text, next)];
    }
    return { line, column: offset - start + 1 };
  };
}

/** How far two texts are the same from these offsets on. */
export function sharedLength(one: string, from: number, other: string, otherFrom: number): number {
  const most = Math.min(one.length - from, other.length - otherFrom);
  return longestFit(
    most,
    (start, end) =>
      one.slice(from + start, from + end) === other.slice(otherFrom + start, otherFrom + end),
  );
}

/** The longest text that both end with. */
export function commonEnd(one: string, other: string): string {
  const stretchOf = (text: string, start: number, end: number): string =>
    text.slice(text.length - end, text.length - start);
  const length = longestFit(
    Math.min(one.length, other.length),
    (start, end) => stretchOf(one, start, end) === stretchOf(other, start, end),
  );
  return one.slice(one.length - length);
}

/** It doubles and halves, as the engine compares stretches faster than a loop of ours would. */
function longestFit(most: number, fits: (start: number, end: number) => boolean): number {
  let length = 0;
  let step = 64;
  for (; length + step <= most && fits(length, length + step); step *= 2) length += step;
  while ((step >>= 1) > 0) if (length + step <= most && fits(length, length + step)) length += step;
  return length;
}
