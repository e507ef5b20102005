/** The screen of all files: each with its kind of conflict, its count and its state. */
import { posix } from "node:path";
import type { FileFinding } from "../../../scan/result";
import { foldersAbove } from "../../../system/paths";
import { count } from "../../../text/printable";
import type { Insights } from "../../decide/insights";
import {
  conflictedWorks,
  findingsOfMerge,
  isAllAccepted,
  listed,
  offeredContinuation,
} from "../../decide/order";
import { isFinished } from "../../decide/outcome";
import type { Session } from "../../decide/session";
import { countConflicts, kindOfConflict, moveOf, stateOf } from "../../decide/status";
import type { Work } from "../../decide/work";
import { describeOperation } from "../parts/names";
import { paragraph, piece, spread, stringWidth, tail, widthOf, windowStart } from "../parts/rows";
import type { Body, Role, Row, Size } from "../parts/rows";
import { stashAdvice } from "../summary";

const BAR_WIDTH = 10;
const NARROWEST_TABLE = 80;
/** In a narrower window the path needs the room of the other columns. */
const COLUMNS_FOR_KIND = 60;

/** The lines above and below the findings, and the first files. */
const ROWS_BESIDE_FINDINGS = 7;

interface Cells {
  readonly kind: string;
  readonly count: string;
  readonly state: string;
}

type Widths = Record<keyof Cells, number>;

export function overviewHeader(session: Session, width: number): Row {
  const works = conflictedWorks(session);
  const done = works.filter(({ outcome }) => outcome && isFinished(outcome)).length;
  const filled = Math.floor((BAR_WIDTH * done) / works.length);
  const progress = [
    piece(`${done} of ${count(works.length, "file")} done `, "strong"),
    piece("█".repeat(filled), "good"),
    piece(`${"░".repeat(BAR_WIDTH - filled)} `, "faint"),
  ];
  const operation = describeOperation(works[0]!.file.target);
  return spread([piece(" "), piece(` ${operation} `, "title")], progress, width);
}

export function overviewBody(session: Session, size: Size): Body {
  const keys = listed(session);
  const head = [...ending(session, size), ...filterRows(session, keys, size.columns)];
  const height = Math.max(1, size.rows - head.length - 1);
  const first = windowStart(keys.indexOf(session.at), keys.length, height);
  const hidden = [
    first > 0 && `↑ ${first}`,
    keys.length > first + height && `↓ ${keys.length - first - height}`,
  ];
  const more = hidden.filter(Boolean).join("  ");
  const names = { kind: "conflict", count: "", state: "state" };
  // As narrow as the files allow, which leaves the rest to their paths.
  const all = [names, ...Array.from(session.works.values(), (work) => cellsOf(work))];
  const widest = (column: keyof Cells): number =>
    all.reduce((most, cells) => Math.max(most, cells[column].length), 0);
  const widths = {
    kind: widest("kind"),
    count: widest("count"),
    state: Math.max(widest("state"), "suggested".length),
  };
  // In a wide window the columns stay near the paths, with room for where a file went.
  const longest = keys.reduce(
    (most, key) => Math.max(most, session.works.get(key)!.file.target.shown.length),
    0,
  );
  const width = Math.min(
    size.columns,
    Math.max(NARROWEST_TABLE, 2 * longest + NARROWEST_TABLE / 2),
  );
  const heading = [piece("     file", "faint"), piece(more && `  ${more} more`, "strong")];
  const rows = [
    ...head,
    spread(heading, columns(names, widths, "faint", width), width),
    ...keys.slice(first, first + height).map((key) => fileRow(session, key, widths, width)),
  ];
  return {
    bands: [[{ width: size.columns, rows }]],
    longestScroll: 0,
    page: Math.max(1, height - 1),
  };
}

function ending(session: Session, { columns: width, rows }: Size): Row[] {
  if (!isAllAccepted(session)) return [];
  const { operation } = session.place;
  const command = offeredContinuation(session);
  const findings = command ? findingsOfMerge(session) : [];
  const next = command
    ? findings
      ? `c runs git ${command.join(" ")}`
      : "Checking the merge…"
    : operation?.kind === "stash"
      ? stashAdvice(operation).join(" ")
      : "";
  return [
    ...paragraph("✓ Every file is done.", "good", width),
    ...findingRows(findings ?? [], width, Math.max(2, rows - ROWS_BESIDE_FINDINGS)),
    ...(next ? paragraph(next, "strong", width) : []),
  ];
}

function findingRows(findings: readonly FileFinding[], width: number, height: number): Row[] {
  const rows = findings.flatMap(({ path, line, severity, rule, message }) =>
    paragraph(`${path}:${line}: ${severity} ${rule}: ${message}`, "bad", width),
  );
  const more = paragraph("… q leaves, and lists the rest.", "bad", width);
  return rows.length > height ? [...rows.slice(0, height - 1), ...more] : rows;
}

function filterRows(session: Session, keys: readonly string[], width: number): Row[] {
  const { filter, isTypingFilter, marked } = session;
  const marks = keys.filter((key) => marked.has(key)).length;
  const hasFilter = filter !== "" || isTypingFilter;
  if (!hasFilter && marks === 0) return [];
  const typed = [
    piece("  Filter: ", "faint"),
    piece(filter, "strong"),
    piece(isTypingFilter ? " " : "", "title"),
    piece(filter === "" ? " part of a path, a kind of conflict or a state" : "", "faint"),
  ];
  const tally = [hasFilter && count(keys.length, "file"), marks > 0 && `${marks} marked`];
  return [
    spread(
      hasFilter ? typed : [],
      [piece(`${tally.filter(Boolean).join(", ")} `, "strong")],
      width,
    ),
  ];
}

function cellsOf(work: Work, insights?: Insights): Cells {
  return {
    kind: kindOfConflict(work),
    count: String(countConflicts(work) ?? ""),
    state: stateOf(work, insights),
  };
}

function columns(cells: Cells, widths: Widths, role: Role, width: number): Row {
  const kind = `${cells.kind.padEnd(widths.kind)} ${cells.count.padStart(widths.count)}  `;
  return [
    piece(width >= COLUMNS_FOR_KIND ? ` ${kind}` : "", role === "faint" ? role : "plain"),
    piece(`${cells.state.padEnd(widths.state)} `, role),
  ];
}

/** Where a file went, without the folders that stay; `*.ts` if only its extension changed. */
function differingEnd(from: string, to: string): string {
  const [before, after] = [posix.parse(from), posix.parse(to)];
  if (before.dir === after.dir && before.name === after.name) return `*${after.ext}`;
  const shared = foldersAbove(from).find((folder) => to.startsWith(folder));
  return shared ? `…/${to.slice(shared.length)}` : to;
}

function fileRow(session: Session, key: string, widths: Widths, width: number): Row {
  const work = session.works.get(key)!;
  const isDone = work.outcome !== undefined && isFinished(work.outcome);
  const isFaulty = !isDone && (work.outcome !== undefined || work.needsLook || work.stale);
  const sign = isDone
    ? piece("✓ ", "good")
    : session.marked.has(key)
      ? piece("● ", "key")
      : piece(isFaulty ? "✗ " : "  ", "bad");
  const lead = [piece(key === session.at ? " › " : "   ", "key"), sign];
  const destination = moveOf(work, session.insights)?.path;
  const role = isDone ? "good" : isFaulty ? "bad" : "plain";
  const right = columns(cellsOf(work, session.insights), widths, role, width);
  const room = width - widthOf([...lead, ...right]) - 1;
  const { path: own, shown } = work.file.target;
  const whole = destination === undefined ? "" : ` → ${destination}`;
  const arrow =
    destination === undefined || stringWidth(shown + whole) <= room
      ? whole
      : ` → ${tail(differingEnd(own, destination), Math.floor(room / 2) - 3)}`;
  const path = tail(shown, room - stringWidth(arrow));
  const name = [
    ...lead,
    piece(path, key === session.at ? "title" : isDone ? "faint" : "plain"),
    piece(arrow, "faint"),
  ];
  return spread(name, right, width);
}
