/** Lines of a file as rows: numbered, wrapped, coloured, and with nothing raw in them. */
import { lineStop, nextLineStart, type Span } from "../../../text/lines";
import type { Highlighter } from "./highlight";
import { CLUSTER, piece, stringWidth, visible, type Piece, type Role, type Row } from "./rows";

const TAB_STOP = 4;
const PLAIN = /^[ -~]*$/;

/** The part of a line that one row shows. */
export interface Slice extends Span {
  readonly line: number;
  readonly wrapped: boolean;
}

export interface Gutter {
  readonly digits: number;
  /** Of the whole row. */
  readonly width: number;
}

function roomIn({ digits, width }: Gutter): number {
  return Math.max(8, width - digits - 4);
}

const widths = new Map<string, number>();

function shown(cluster: string, column: number): string {
  return cluster.startsWith("\t") ? " ".repeat(TAB_STOP - (column % TAB_STOP)) : visible(cluster);
}

function cellsOf(cluster: string, column: number): number {
  if (cluster.startsWith("\t")) return shown(cluster, column).length;
  if (!widths.has(cluster)) widths.set(cluster, stringWidth(visible(cluster)));
  return widths.get(cluster)!;
}

/** Long lines wrap, since the difference may be at their end. `line` is the first one's number. */
export function slicesOf(text: string, span: Span, line: number, gutter: Gutter): Slice[] {
  const room = roomIn(gutter);
  const slices: Slice[] = [];
  for (let at = span.start; at < span.end; at = nextLineStart(text, at), line++) {
    const content = text.slice(at, Math.min(span.end, lineStop(text, at)));
    const breaks = [0, ...breaksIn(content, room), content.length];
    for (let part = 1; part < breaks.length; part++)
      slices.push({
        start: at + breaks[part - 1]!,
        end: at + breaks[part]!,
        line,
        wrapped: part > 1,
      });
  }
  return slices;
}

/** A row ends after a space or an opening bracket, unless that would leave half of it empty. */
function breaksIn(line: string, room: number): number[] {
  const breaks: number[] = [];
  if (PLAIN.test(line)) {
    for (let at = 0; line.length - at > room; breaks.push(at)) {
      const gap = line.slice(at, at + room).search(/[ ([{][^ ([{]*$/) + 1;
      at += gap > room / 2 ? gap : room;
    }
    return breaks;
  }
  let [column, gap] = [0, 0];
  const clusters = [...line.matchAll(CLUSTER)];
  for (let at = 0; at < clusters.length; at++) {
    const [cluster] = clusters[at]!;
    if (column > 0 && column + cellsOf(cluster, column) > room) {
      at = gap > 0 ? gap : at;
      breaks.push(clusters[at--]!.index);
      [column, gap] = [0, 0];
      continue;
    }
    column += cellsOf(cluster, column);
    if (column > room / 2 && " ([{".includes(cluster)) gap = at + 1;
  }
  return breaks;
}

export interface Paint {
  readonly text: string;
  readonly highlight: Highlighter;
  readonly gutter: Gutter;
  /** The colour of the bar beside the row. Context has none. */
  readonly bar?: Role | undefined;
  /** Stands in place of the bar. */
  readonly sign?: string;
  readonly numbered?: boolean;
  readonly changes?: { readonly spans: readonly Span[]; readonly tint: Piece["tint"] };
}

export function gutterOf(
  label: string,
  { digits }: Gutter,
  bar?: Role,
  sign = bar === "bad" ? "✗" : "┃",
): Piece[] {
  return [
    piece(` ${label.padStart(digits)} `, bar === "bad" ? bar : bar ? "plain" : "faint"),
    bar ? piece(`${sign} `, bar) : piece("  "),
  ];
}

export function codeRow(slice: Slice, paint: Paint): Row {
  const { text, gutter, bar, changes, numbered = true } = paint;
  const content = text.slice(slice.start, slice.end);
  const syntax = paint.highlight(slice);
  const spans = changes?.spans.filter(({ start, end }) => start < slice.end && end > slice.start);
  const indent = slice.wrapped ? 0 : content.search(/\S|$/);
  // Indentation is marked only if it is all that changed, or new lines would be solid bars.
  const marksIndent = spans?.every(({ end }) => end <= slice.start + indent);
  const pieces: Piece[] = [];
  let column = 0;
  for (const { 0: cluster, index } of content.matchAll(CLUSTER)) {
    const at = slice.start + index;
    const appearance = shown(cluster, column);
    const isEscape = appearance !== cluster && !cluster.startsWith("\t");
    const role = isEscape ? "control" : (syntax[index] ?? "plain");
    const isChanged = spans?.some(({ start, end }) => start <= at && at < end);
    const tint = isChanged && (index >= indent || marksIndent) ? changes?.tint : undefined;
    const last = pieces.at(-1);
    if (last?.role === role && last.tint === tint)
      pieces[pieces.length - 1] = { ...last, text: last.text + appearance };
    else pieces.push({ text: appearance, role, tint });
    column += cellsOf(cluster, column);
  }
  const label = slice.wrapped ? "↪" : numbered ? String(slice.line) : "";
  return [...gutterOf(label, gutter, bar, paint.sign), ...pieces];
}
