/** Markers that no longer have a line to themselves. `markers.ts` finds those that do. */
import { lineStart, lineStop, startsLine } from "../text/lines";
import { kindOf, type Marker } from "./markers";

/** How far a line is searched to either side, so that one huge line costs no more than many. */
const REACH = 200;

/** A formatter keeps the blank before a marker, or puts a tag, bracket, bar, escape or the last marker there. */
const BEFORE_INLINE = /(?:[\s>([{|\\]|="|={7})$/;

/** Indentation, and what Markdown puts before a line: quotes, a table's bar, a heading's `#`, an escape. */
const LEADER = /^[ \t]*(?:(?:> +)*\\?|[|#] )$/;

/**
 * Every run of marker characters that is not the head of one of the `known` markers. Its span is
 * the run alone, and its label is the rest of the line.
 */
export function findLooseMarkers(
  text: string,
  minimumSize: number,
  known: readonly Marker[],
): Marker[] {
  const heads = new Set(known.map(({ start, indent }) => start + indent));
  // Rulers in comments are common. Inside a line, a run matters only in a block that has opened.
  const mayOpen = text.includes("<".repeat(minimumSize));
  const markers: Marker[] = [];
  const runs = /<{7}|={7}|>{7}|\|{7}/g;
  for (let match; (match = runs.exec(text));) {
    const start = match.index;
    let end = start;
    while (text[end] === text[start]) end++;
    runs.lastIndex = end;
    if (end - start < minimumSize || heads.has(start)) continue;
    const before = textBefore(text, start);
    const leads = LEADER.test(before);
    if (!leads && !(mayOpen && BEFORE_INLINE.test(before))) continue;
    const after = text.slice(end, end + REACH);
    markers.push({
      kind: kindOf(text[start]!),
      size: end - start,
      label: after.slice(0, lineStop(after, 0)).trim(),
      indent: 0,
      spaced: false,
      place: leads ? "line start" : "inside a line",
      start,
      end,
    });
  }
  return markers;
}

/** What stands before an offset on its line. */
export function textBefore(text: string, offset: number): string {
  const before = text.slice(Math.max(0, offset - REACH), offset);
  return before.slice(lineStart(before, before.length));
}

/** As in `<<<<<<<=======`, which is left when a side and its line ends are deleted by hand. */
export function runsIntoNextMarker(text: string, { start, end, size, kind }: Marker): boolean {
  const later = kind === "close" ? "" : kind === "separator" ? ">" : "|=>";
  const next = text[end];
  return (
    startsLine(text, start) &&
    next !== undefined &&
    later.includes(next) &&
    text.startsWith(next.repeat(size), end) &&
    text[end + size] !== next
  );
}
