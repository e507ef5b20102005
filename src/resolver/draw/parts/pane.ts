/** One version of a conflict: a title, and its lines within their surroundings. */
import { splitLines, type Span } from "../../../text/lines";
import { codeRow, gutterOf, slicesOf, type Gutter, type Paint, type Slice } from "./code";
import { highlighter } from "./highlight";
import { fit, piece, titleRow, toHeight, type Row, type Tint } from "./rows";

export interface Version {
  readonly tint: Tint;
  readonly title: Row;
  /** A second row of title. */
  readonly detail?: Row | undefined;
  /** Both rows in one, for where the code needs the other. */
  readonly briefTitle?: Row | undefined;
  readonly text: string;
  readonly changes: readonly Span[];
  /** Stands in for a text that is empty. */
  readonly absence: string;
}

/** What is around a conflict, whichever version takes its place. */
export interface Surroundings {
  readonly path: string;
  readonly before: string;
  readonly after: string;
  readonly line: number;
  /** How far the text is settled, in characters, where another open conflict is beyond it. */
  readonly settled?: { readonly above: number | undefined; readonly below: number | undefined };
}

export interface Pane {
  readonly headHeight: number;
  /** The rows that the version's own lines need. */
  readonly height: number;
  head(height: number, scroll: number): Row[];
  /** These three must be called in this order. */
  above(height: number): Row[];
  lines(height: number, scroll: number): Row[];
  below(height: number): Row[];
  /** How many rows of context there are, up to `most`. */
  context(most: number): { readonly above: number; readonly below: number };
}

/** Of a context line that is longer than any screen, only the nearest part is laid out. */
const LONGEST_CONTEXT = 40_000;

export function paneOf(version: Version, around: Surroundings, gutter: Gutter): Pane {
  const { before, after, line, path, settled } = around;
  const text = before + version.text + after;
  const own = { start: before.length, end: before.length + version.text.length };
  const slices = slicesOf(text, own, line, gutter);
  const paint: Paint = { text, gutter, highlight: highlighter(path, text) };
  const spans = version.changes.map(({ start, end }) => {
    return { start: start + own.start, end: end + own.start };
  });
  const { tint } = version;
  const ownPaint = { ...paint, bar: tint, numbered: tint !== "base", changes: { spans, tint } };

  // `undefined` stands for the neighbouring conflict.
  const slicesAbove = (height: number): (Slice | undefined)[] => {
    const reach = Math.min(settled?.above ?? before.length, LONGEST_CONTEXT);
    const lines = splitLines(before.slice(before.length - reach)).slice(-height - 1);
    const start = before.length - lines.join("").length;
    const found = slicesOf(text, { start, end: own.start }, line - lines.length, gutter);
    const all = reach === settled?.above ? [undefined, ...found] : found;
    return all.slice(Math.max(0, all.length - height));
  };
  const slicesBelow = (height: number): (Slice | undefined)[] => {
    const reach = Math.min(settled?.below ?? after.length, LONGEST_CONTEXT);
    const lines = splitLines(after.slice(0, reach)).slice(0, height);
    const span = { start: own.end, end: own.end + lines.join("").length };
    const found = slicesOf(text, span, (slices.at(-1)?.line ?? line - 1) + 1, gutter);
    return (reach === settled?.below ? [...found, undefined] : found).slice(0, height);
  };
  const contextRow = (slice: Slice | undefined): Row =>
    slice
      ? codeRow(slice, paint)
      : [...gutterOf("⋮", gutter), piece("another conflict", "comment")];
  const firstShown = (height: number, scroll: number): number =>
    Math.max(0, Math.min(scroll, slices.length - height));

  return {
    headHeight: version.detail ? 2 : 1,
    height: Math.max(1, slices.length),
    head(height, scroll) {
      const first = firstShown(height, scroll);
      return [
        titleRow(version.title, first, slices.length - first - height, gutter.width),
        ...(version.detail ? [fit([piece("    "), ...version.detail], gutter.width - 1)] : []),
      ];
    },
    above: (height) => slicesAbove(height).map(contextRow),
    lines(height, scroll) {
      const first = firstShown(height, scroll);
      const rows = slices.slice(first, first + height).map((slice) => codeRow(slice, ownPaint));
      const absent = [...gutterOf("", gutter, tint), piece(version.absence, "comment")];
      return toHeight(slices.length > 0 ? rows : [fit(absent, gutter.width)], height);
    },
    below: (height) => slicesBelow(height).map(contextRow),
    context: (most) => ({ above: slicesAbove(most).length, below: slicesBelow(most).length }),
  };
}
