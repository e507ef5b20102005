/** The screen for picking lines: both sides' lines above, and what they make below. */
import { LEADING_BOM } from "../../../conflict/markers";
import { splitLines } from "../../../text/lines";
import { offeredLines, pickedText, type Picking } from "../../decide/picking";
import { changedSpans } from "../parts/changes";
import { codeRow, slicesOf } from "../parts/code";
import { highlighter } from "../parts/highlight";
import { sideTitle } from "../parts/names";
import { paneOf, type Surroundings } from "../parts/pane";
import { fit, piece, titleRow, windowStart, type Body, type Row, type Size } from "../parts/rows";

export function pickingBody(picking: Picking, around: Surroundings, size: Size): Body {
  const { whole, cursor, chosen } = picking;
  const conflict = whole.file.conflicts[whole.cursor]!;
  const total = offeredLines(picking).length;
  const digits = Math.max(3, String(around.line + total).length);
  const gutter = { digits, width: size.columns - 2 };
  const order = new Map(chosen.map((index, at) => [index, at + 1]));

  // Only the rows that are shown get drawn.
  const entries: { readonly index?: number; draw(): Row }[] = [];
  let first = 0;
  for (const [side, other] of [
    ["ours", "theirs"],
    ["theirs", "ours"],
  ] as const) {
    const text = conflict[side].replace(LEADING_BOM, "");
    const { title } = sideTitle(side, whole.file.target, undefined, conflict);
    entries.push({ draw: () => titleRow(title, 0, 0, size.columns) });
    const changes = { spans: changedSpans(conflict[other], text), tint: side };
    const paint = { text, gutter, highlight: highlighter(around.path, text), bar: side, changes };
    for (const slice of slicesOf(text, { start: 0, end: text.length }, first, gutter)) {
      const [index, place] = [slice.line, order.get(slice.line)];
      const draw = (): Row => [
        piece(index === cursor && !slice.wrapped ? " ›" : "  ", index === cursor ? "key" : "plain"),
        ...codeRow({ ...slice, line: place ?? 0 }, { ...paint, numbered: place !== undefined }),
      ];
      entries.push({ index, draw });
    }
    first += splitLines(text).length;
  }

  const text = pickedText(picking).replace(LEADING_BOM, "");
  const title = [
    piece("Result", "result"),
    piece(" · in the order in which you add the lines", "faint"),
  ];
  const absence = "nothing yet: Space adds the line at ›";
  const pane = paneOf({ tint: "result", title, text, changes: [], absence }, around, {
    digits,
    width: size.columns,
  });
  const forResult = Math.max(
    size.rows - 1 - entries.length,
    Math.min(pane.height, Math.floor(size.rows / 3)),
  );
  const height = Math.max(1, size.rows - 1 - forResult);
  const start = windowStart(
    entries.findIndex(({ index }) => index === cursor),
    entries.length,
    height,
  );
  const shown = Math.min(pane.height, forResult);
  const above = (forResult - shown) >> 1;
  const rows = [
    ...entries.slice(start, start + height).map(({ draw }) => fit(draw(), size.columns)),
    // The newest lines are at the end.
    ...pane.head(shown, Infinity),
    ...pane.above(above),
    ...pane.lines(shown, Infinity),
    ...pane.below(forResult - shown - above),
  ];
  return {
    bands: [[{ width: size.columns, rows }]],
    longestScroll: 0,
    page: Math.max(1, height - 1),
  };
}
