/** The screen of a file's result: its problems, and each decided part with the lines around it. */
import { locator, splitLines } from "../../text/lines";
import { count } from "../../text/printable";
import { LEADING_BOM, resultOf } from "../decision";
import type { Problem } from "../file";
import { problemsOf } from "../insight";
import type { TextWork } from "../session";
import { codeRow, gutterOf, slicesOf, type Slice } from "./code";
import { DECISION_NAMES } from "./conflict";
import { highlighter } from "./highlight";
import { paragraph, piece, spread, type Body, type Role, type Row, type Size } from "./rows";

const CONTEXT = 3;
const MOST_PROBLEMS_LISTED = 3;

export function resultBody(work: TextWork, size: Size, scroll: number): Body {
  const problems = problemsOf(work);
  const { text, spans } = resultOf(work.file, work.decisions);
  const lines = splitLines(text);
  const bars = new Map<number, Role>();
  const labels = new Map<number, string>();
  const locate = locator(text);
  spans.forEach(({ start, end }, index) => {
    const first = locate(start).line;
    const name = DECISION_NAMES[work.decisions[index]!.kind];
    labels.set(first, `conflict ${index + 1}: ${name}${end > start ? "" : ", which has no lines"}`);
    const last = end > start ? locate(end - 1).line : 0;
    for (let line = first; line <= last; line++) bars.set(line, "result");
  });
  for (const { line } of problems) bars.set(line, "bad");

  const head = verdict(work, problems, size.columns);
  const height = Math.max(1, size.rows - head.length - 1);
  const points = [...bars.keys(), ...labels.keys()];
  const showsAll = points.length === 0 || lines.length + labels.size <= height;
  const reach = Math.max(
    CONTEXT,
    Math.floor((height - bars.size) / (2 * (labels.size + problems.length))) - 1,
  );
  const wanted = new Set<number>();
  for (const point of showsAll ? [] : points)
    for (let line = point - reach; line <= point + reach; line++) wanted.add(line);

  const gutter = { digits: Math.max(3, String(lines.length).length), width: size.columns };
  const note = (label: string, words: string): Row => [
    ...gutterOf(label, gutter),
    piece(words, "comment"),
  ];
  const entries: (Slice | Row)[] = [];
  let start = LEADING_BOM.exec(text)?.[0].length ?? 0;
  let end = 0;
  let isFolded = false;
  for (let line = 1; line <= lines.length + 1; line++) {
    end += lines[line - 1]?.length ?? 0;
    if (labels.has(line)) entries.push(note("", `▾ ${labels.get(line)!}`));
    const isShown = showsAll || wanted.has(line) || line > lines.length;
    if (isShown)
      for (const slice of slicesOf(text, { start, end }, line, gutter)) entries.push(slice);
    else if (!isFolded) entries.push(note("⋮", ""));
    [start, isFolded] = [end, !isShown];
  }

  const longestScroll = Math.max(0, entries.length - height);
  const first = Math.min(scroll, longestScroll);
  const paint = { text, gutter, highlight: highlighter(work.file.target.path, text) };
  const rows = entries
    .slice(first, first + height)
    .map((entry) =>
      "line" in entry ? codeRow(entry, { ...paint, bar: bars.get(entry.line) }) : entry,
    );
  const rule = piece("─", "faint");
  const title = [piece(" ── ", "faint"), piece("Result ", "result")];
  const more = first < longestScroll ? [piece(` ↓ ${longestScroll - first} more `, "strong")] : [];
  const all = [...head, spread(title, [...more, rule], size.columns - 1, rule), ...rows];
  return {
    bands: [[{ width: size.columns, rows: all }]],
    longestScroll,
    page: Math.max(1, height - 1),
  };
}

function verdict({ file }: TextWork, problems: readonly Problem[], width: number): Row[] {
  if (problems.length === 0) {
    const decided = file.conflicts.length > 0 ? "Every conflict is decided" : "No markers are left";
    return paragraph(`✓ ${decided}, and no problem was found.`, "good", width);
  }
  const unlisted = problems.length - MOST_PROBLEMS_LISTED;
  const hasMarkers = problems.some(({ kind }) => kind === "marker");
  return [
    ...problems
      .slice(0, MOST_PROBLEMS_LISTED)
      .flatMap(({ line, message }) => paragraph(`✗ line ${line}: ${message}`, "bad", width)),
    ...(unlisted > 0 ? paragraph(`… and ${count(unlisted, "more problem")}.`, "bad", width) : []),
    ...(hasMarkers ? paragraph("A file that has markers is never staged.", "plain", width) : []),
  ];
}
