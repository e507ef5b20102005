/**
 * Git moves the lines that both sides share out of a conflict, and splits it at such lines, even
 * where they are the `}` of each side's own rule. To take both sides, conflicts are made whole again.
 */
import { splitScript } from "../../hashbang/header";
import { extensionOf } from "../../syntax/language";
import { endsLine, splitLines, usualLineEnd, type Span } from "../../text/lines";
import type { ConflictHunk } from "../hunks";
import { LEADING_BOM } from "../markers";
import { otherSide, SIDES, type Side } from "../sides";
import { addedLineTest } from "./added";
import { LIST_ENTRY, outlineOf } from "./outline";
import { unionOf, type Run, type View } from "./union";

export interface Conflicted {
  /** Only its extension matters. */
  readonly path: string;
  /** The text before each conflict, and after the last. */
  readonly between: readonly string[];
  readonly conflicts: readonly ConflictHunk[];
  /** The file that both sides started from. It tells their new lines from those that were there. */
  readonly base: string | undefined;
}

/** The conflicts from `first` to `last`, with what lies between them and the lines around. */
export interface WholeConflict extends Readonly<Record<Side, string>> {
  readonly first: number;
  readonly last: number;
  readonly above: string;
  readonly below: string;
  /** Both sides' lines, by the side that goes first. */
  readonly both: Readonly<Record<Side, string>>;
}

/** A cell is a whole conflict, or one line outside any. Spans of cells are the same for both sides. */
interface SideView extends View {
  /** The first line of each cell, and at last the number of lines. */
  readonly starts: readonly number[];
  readonly cells: readonly number[];
  readonly isAdded: ((line: number) => boolean) | undefined;
}

type Cell = string | ConflictHunk;
type Views = Readonly<Record<Side, SideView>>;

/** Each conflict is in exactly one, and they do not overlap. */
export function wholeConflicts(file: Conflicted): WholeConflict[] {
  const cells = file.between.flatMap((text, at): Cell[] => [
    ...splitLines(text),
    ...file.conflicts.slice(at, at + 1),
  ]);
  const views = { ours: viewOf(file, cells, "ours"), theirs: viewOf(file, cells, "theirs") };
  const spans: Span[] = [];
  for (const [at, cell] of cells.entries()) {
    if (typeof cell === "string" || at < (spans.at(-1)?.end ?? 0)) continue;
    const whole = withWholeItems({ start: at, end: at + 1 }, views, cells);
    // Two new first lines of an old function are no reason to have its body twice.
    if (doublesOldLines(whole, views, cells)) spans.push({ start: at, end: at + 1 });
    else {
      let { start } = whole;
      while ((spans.at(-1)?.end ?? -1) >= start) start = Math.min(start, spans.pop()!.start);
      spans.push({ start, end: whole.end });
    }
  }
  const lineEnd = usualLineEnd(views.ours.lines.join("") + views.theirs.lines.join("")) ?? "\n";
  let next = 0;
  return spans.map((span) => {
    const first = next;
    next += cells.slice(span.start, span.end).filter((cell) => typeof cell !== "string").length;
    return { first, last: next - 1, ...textsOf(span, views, cells, lineEnd) };
  });
}

/** The text with both sides in each conflict, ours first, but for those that `instead` has a text for. */
export function withBothSides(
  file: Conflicted,
  instead: (index: number) => string | undefined = () => undefined,
): string {
  const texts = file.conflicts.map((_, index) => instead(index));
  const between = [...file.between];
  for (const whole of texts.includes(undefined) ? wholeConflicts(file) : []) {
    const { first, last, above, below, both } = whole;
    if (texts.slice(first, last + 1).some((text) => text !== undefined)) continue;
    between[first] = between[first]!.slice(0, between[first]!.length - above.length);
    between.fill("", first + 1, last + 1)[last + 1] = between[last + 1]!.slice(below.length);
    texts.fill("", first, last + 1)[first] = both.ours;
  }
  // Where only a part of an insertion gets both sides, that is what its markers hold.
  const bare = ({ ours, theirs }: ConflictHunk): string => ours + theirs;
  const parts = file.conflicts.map((one, at) => between[at]! + (texts[at] ?? bare(one)));
  return parts.join("") + between.at(-1)!;
}

function viewOf({ path, base }: Conflicted, all: readonly Cell[], side: Side): SideView {
  const [lines, starts, cells]: [string[], number[], number[]] = [[], [], []];
  for (const [at, cell] of all.entries()) {
    starts.push(lines.length);
    const own = typeof cell === "string" ? [cell] : splitLines(cell[side].replace(LEADING_BOM, ""));
    for (const line of own) {
      lines.push(line);
      cells.push(at);
    }
  }
  starts.push(lines.length);
  const outline = outlineOf(lines, path);
  const old = base === undefined ? undefined : splitLines(base).map((line) => line.trim());
  const isAdded = old && addedLineTest(old, outline.words);
  return { ...outline, lines, starts, cells, isAdded, isJson: extensionOf(path) === "json" };
}

/** Grows until it cuts through no item of either side. */
function withWholeItems(conflict: Span, views: Views, cells: readonly Cell[]): Span {
  let { start, end } = conflict;
  for (let size = 0; size < end - start;) {
    size = end - start;
    for (const view of [views.ours, views.theirs]) {
      const lines = wholeItems(view, { start: view.starts[start]!, end: view.starts[end]! });
      if (lines.start < view.starts[start]!) start = view.cells[lines.start]!;
      if (lines.end > view.starts[end]!) end = view.cells[lines.end - 1]! + 1;
    }
  }
  // With no base, only the sides that Git has cut short show that they are new.
  const isCut = end - start > 1;
  const isNewBlank = (cell: number): boolean =>
    typeof cells[cell] === "string" &&
    [views.ours, views.theirs].every(
      ({ words, starts, isAdded }) =>
        words[starts[cell]!] === "" && (isAdded?.(starts[cell]!) ?? isCut),
    );
  while (isNewBlank(start - 1)) start--;
  while (isNewBlank(end)) end++;
  return { start, end };
}

/** The least run of siblings that holds these lines, or the new unnamed item that they lie in. */
function wholeItems({ parents, ends, roles, isAdded }: SideView, lines: Span): Span {
  let { start, end } = lines;
  while (start < end && roles[start] === "blank") start++;
  if (start === end) return lines;
  while (roles[end - 1] === "blank") end--;
  for (let at = start; at < end; at++) {
    while (parents[start]! > parents[at]! && roles[at] !== "blank") start = parents[start]!;
    if (roles[at] === "closer" && parents[at]! >= 0) start = Math.min(start, parents[at]!);
    end = Math.max(end, ends[at]!);
  }
  end = Math.max(end, ends[start]!);
  const isNew = (line: number): boolean => {
    for (let at = line; at < ends[line]!; at++)
      if (!isAdded?.(at) && roles[at] !== "blank") return false;
    return true;
  };
  for (let outer = parents[start]!; outer >= 0; outer = parents[outer]!)
    if (roles[outer] !== "named" && isNew(outer)) [start, end] = [outer, ends[outer]!];
  for (let above = start - 1; above >= 0 && roles[above] !== "blank"; above = start - 1) {
    while (parents[above]! > parents[start]!) above = parents[above]!;
    if (roles[above] !== "label" || ends[above] !== start || !isNew(above)) break;
    start = above;
  }
  return { start, end };
}

function runsOf({ start, end }: Span, views: Views, cells: readonly Cell[]): Record<Side, Run> {
  const conflicts = cells.slice(start, end).filter((cell) => typeof cell !== "string");
  const runOf = (side: Side): Run => {
    const view = views[side];
    // With no base, a line outside the markers is new if it must complete an insertion, or an entry.
    const isInsertion = conflicts.every((conflict) =>
      conflict.base === undefined ? LIST_ENTRY.test(conflict[side].trimStart()) : !conflict.base,
    );
    const guess = (line: number): boolean =>
      isInsertion || typeof cells[view.cells[line]!] !== "string" || !/\w/.test(view.words[line]!);
    const isAdded = view.isAdded ?? guess;
    return { view, start: view.starts[start]!, end: view.starts[end]!, isAdded };
  };
  return { ours: runOf("ours"), theirs: runOf("theirs") };
}

function doublesOldLines(span: Span, views: Views, cells: readonly Cell[]): boolean {
  const runs = runsOf(span, views, cells);
  const { single } = unionOf(runs.ours, runs.theirs);
  const isOldAndTwice = (cell: Cell, offset: number): boolean => {
    const lines = SIDES.map((side) => views[side].starts[span.start + offset]!);
    const role = views.ours.roles[lines[0]!];
    return (
      typeof cell === "string" &&
      role !== "blank" &&
      role !== "closer" &&
      lines.every((line, side) => !single[side]!.has(line)) &&
      lines.some((line, side) => !runs[SIDES[side]!].isAdded(line))
    );
  };
  return cells.slice(span.start, span.end).some(isOldAndTwice);
}

function textsOf(
  span: Span,
  views: Views,
  cells: readonly Cell[],
  lineEnd: string,
): Omit<WholeConflict, "first" | "last"> {
  const runs = runsOf(span, views, cells);
  const own = cells.slice(span.start, span.end);
  const textOf = (some: readonly Cell[], side: Side = "ours"): string =>
    some.map((cell) => (typeof cell === "string" ? cell : cell[side])).join("");
  const bom = SIDES.flatMap((side) => LEADING_BOM.exec(textOf(own, side)) ?? [])[0] ?? "";
  const bothFrom = (side: Side): string =>
    withHeaderFirst(runs[side], runs[otherSide(side)]).reduce(
      (text, line) => text + (text === bom || endsLine(text) ? "" : lineEnd) + line,
      bom,
    );
  const both = { ours: bothFrom("ours"), theirs: bothFrom("theirs") };

  // Outer lines that come once need not be part of it.
  const [single] = unionOf(runs.ours, runs.theirs).single;
  const isSingle = (cell: Cell, offset: number): boolean =>
    typeof cell === "string" && single.has(views.ours.starts[span.start + offset]!);
  const isConflict = (cell: Cell): boolean => typeof cell !== "string";
  const [first, last] = [own.findIndex(isConflict), own.findLastIndex(isConflict)];
  let start = own.slice(0, first).findLastIndex(isSingle) + 1;
  let end = own.findIndex((cell, at) => at > last && isSingle(cell, at));
  if (end < 0) end = own.length;
  if (!SIDES.every((side) => both[side].startsWith(textOf(own.slice(0, start))))) start = 0;
  if (!SIDES.every((side) => both[side].endsWith(textOf(own.slice(end))))) end = own.length;
  const [head, tail] = [textOf(own.slice(0, start)).length, textOf(own.slice(end)).length];
  const inner = (text: string): string => text.slice(head, text.length - tail);
  return {
    above: textOf(own.slice(start, first)),
    below: textOf(own.slice(last + 1, end)),
    ours: textOf(own.slice(start, end), "ours"),
    theirs: textOf(own.slice(start, end), "theirs"),
    both: { ours: inner(both.ours), theirs: inner(both.theirs) },
  };
}

/** Two hashbangs that differ both stay, and are reported: dropping one is the user's act. */
function withHeaderFirst(first: Run, second: Run): readonly string[] {
  if (first.start > 0 || second.start > 0) return unionOf(first, second).lines;
  const [one, other] = [first, second].map((run) => {
    const { hashbang, directives } = splitScript(run.view.lines.slice(0, run.end).join(""));
    const start = splitLines(hashbang + directives).length;
    return { hashbang, directives, body: { ...run, start } };
  });
  const once = (a: string, b: string): string[] => (a.trimEnd() === b.trimEnd() ? [a] : [a, b]);
  return [
    ...once(one!.hashbang, other!.hashbang),
    ...once(one!.directives, other!.directives),
    ...unionOf(one!.body, other!.body).lines,
  ].filter(Boolean);
}
