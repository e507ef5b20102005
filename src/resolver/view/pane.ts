/** One version of a conflict: a title, and its lines within their surroundings. */
import { splitLines, type Span } from "../../text/lines";
import { codeRow, gutterOf, slicesOf, type Gutter, type Paint, type Slice } from "./code";
import { highlighter } from "./highlight";
import { fit, piece, spread, toHeight, type Row, type Tint } from "./rows";

export interface Version {
  readonly tint: Tint;
  readonly title: Row;
  /** A second row of title. */
  readonly detail?: Row | undefined;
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
  const { before, after, line, path } = around;
  const text = before + version.text + after;
  const own = { start: before.length, end: before.length + version.text.length };
  const slices = slicesOf(text, own, line, gutter);
  const paint: Paint = { text, gutter, highlight: highlighter(path, text) };
  const spans = version.changes.map(({ start, end }) => {
    return { start: start + own.start, end: end + own.start };
  });
  const { tint } = version;
  const ownPaint = { ...paint, bar: tint, numbered: tint !== "base", changes: { spans, tint } };

  const slicesAbove = (height: number): Slice[] => {
    const nearest = before.slice(-LONGEST_CONTEXT);
    const lines = height > 0 ? splitLines(nearest).slice(-height) : [];
    const start = before.length - lines.join("").length;
    const found = slicesOf(text, { start, end: own.start }, line - lines.length, gutter);
    return found.slice(Math.max(0, found.length - height));
  };
  const slicesBelow = (height: number): Slice[] => {
    const lines = splitLines(after.slice(0, LONGEST_CONTEXT)).slice(0, height);
    const span = { start: own.end, end: own.end + lines.join("").length };
    return slicesOf(text, span, (slices.at(-1)?.line ?? line - 1) + 1, gutter).slice(0, height);
  };
  const firstShown = (height: number, scroll: number): number =>
    Math.max(0, Math.min(scroll, slices.length - height));

  return {
    headHeight: version.detail ? 2 : 1,
    height: Math.max(1, slices.length),
    head(height, scroll) {
      const first = firstShown(height, scroll);
      const hidden = [
        first > 0 && `↑ ${first}`,
        first + height < slices.length && `↓ ${slices.length - first - height}`,
      ].filter(Boolean);
      const more = hidden.length > 0 ? [piece(` ${hidden.join("  ")} more `, "strong")] : [];
      const rule = piece("─", "faint");
      const title = [piece(" ── ", "faint"), ...version.title, piece(" ")];
      return [
        spread(title, [...more, rule], gutter.width - 1, rule),
        ...(version.detail ? [fit([piece("    "), ...version.detail], gutter.width - 1)] : []),
      ];
    },
    above: (height) => slicesAbove(height).map((slice) => codeRow(slice, paint)),
    lines(height, scroll) {
      const first = firstShown(height, scroll);
      const rows = slices.slice(first, first + height).map((slice) => codeRow(slice, ownPaint));
      const absent = [...gutterOf("", gutter, tint), piece(version.absence, "comment")];
      return toHeight(slices.length > 0 ? rows : [fit(absent, gutter.width)], height);
    },
    below: (height) => slicesBelow(height).map((slice) => codeRow(slice, paint)),
    context: (most) => ({ above: slicesAbove(most).length, below: slicesBelow(most).length }),
  };
}
