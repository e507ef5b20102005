/** A session as a screen: where the user is, what there is to decide, and the keys that apply. */
import { locator } from "../../text/lines";
import { countOpen, resultOf } from "../decide/decision";
import { bindingsOf } from "../decide/keys";
import {
  currentWork,
  showsResult,
  type Session,
  type TextWork,
  type Work,
} from "../decide/session";
import { conflictBody, surroundingsOf } from "./conflict";
import { helpBody } from "./help";
import { describeOperation } from "./names";
import { resultBody } from "./result";
import { paragraph, piece, spread, toHeight, widthOf } from "./rows";
import type { Band, Body, Piece, Row, Screen, Size } from "./rows";
import { enclosingNames } from "./scope";
import { wholeBody } from "./whole";

/** With more conflicts than this, a count takes the place of the dots. */
const MOST_DOTS = 12;

const SMALLEST: Size = { columns: 40, rows: 14 };

const STALE =
  "This file has changed on disk since it was read, so it was not overwritten, and your last key had no effect.";

export function screenOf(session: Session, size: Size): Screen {
  if (size.columns < SMALLEST.columns || size.rows < SMALLEST.rows)
    return { ...messageBody("The window is too small. Enlarge it, or press q.", size), size };
  const work = currentWork(session);
  const footer = footerOf(session, size.columns);
  const room = { columns: size.columns, rows: Math.max(1, size.rows - 3 - footer.length) };
  const { body, place } = contentOf(session, work, room);
  const across = (rows: readonly Row[]): Band => [{ width: size.columns, rows }];
  // The keys stay in sight, whatever the body needs.
  let left = room.rows;
  const shown = body.bands.map((band) => {
    const height = Math.min(left, band[0]!.rows.length);
    left -= height;
    return band.map(({ width, rows }) => ({ width, rows: toHeight(rows, height) }));
  });
  const bands = [
    across([...headerOf(session, place, size.columns), []]),
    ...shown,
    across([...toHeight([], left), ...footer]),
  ];
  return { ...body, bands, size };
}

function contentOf(session: Session, work: Work, size: Size): { body: Body; place: Row } {
  if (session.showsHelp) return { body: helpBody(size, session.scroll), place: [] };
  if (work.stale) return { body: messageBody(STALE, size), place: [] };
  if (work.kind === "whole") return { body: wholeBody(session, work, size), place: [] };
  if (showsResult(work)) return { body: resultBody(work, size, session.scroll), place: [] };
  const around = surroundingsOf(work);
  const { ours, theirs } = work.file.conflicts[work.cursor]!;
  const names = enclosingNames(around.before, ours.trim() ? ours : theirs);
  const place = names.length > 0 ? [piece("in ", "faint"), piece(names.join(" › "), "strong")] : [];
  return { body: conflictBody(session, work, around, size), place };
}

function messageBody(text: string, { columns, rows }: Size): Body {
  const band = [{ width: columns, rows: paragraph(text, "bad", columns).slice(0, rows) }];
  return { bands: [band], longestScroll: 0, page: 1 };
}

function headerOf(session: Session, place: Row, width: number): Row[] {
  const work = currentWork(session);
  const { target } = work.file;
  const conflict = work.kind === "text" ? work.file.conflicts[work.cursor] : undefined;
  const progress = [
    piece(`file ${session.at + 1} of ${session.works.length}`),
    ...(work.kind === "text" ? progressOf(work) : []),
    piece(" "),
  ];
  const line = work.kind === "text" && conflict ? `:${lineOnDisk(work)}` : "";
  const name = tail(piece(target.shown + line).text, width - widthOf(progress) - 4);
  const operation = describeOperation(
    target,
    work.kind === "text" ? (conflict ?? work.file.conflicts[0]) : undefined,
  );
  return [
    spread([piece(" "), piece(` ${name} `, "title")], progress, width),
    spread([piece("  "), ...place], [piece(`${operation} `, "faint")], width),
  ];
}

/** A path that is too long loses its folders, not its name. */
function tail(path: string, width: number): string {
  const characters = Array.from(path);
  let cut = 0;
  const shown = (): string => (cut > 0 ? "…" : "") + characters.slice(cut).join("");
  while (cut < characters.length - 8 && widthOf([piece(shown())]) > width) cut++;
  return shown();
}

function lineOnDisk({ file, decisions, cursor }: TextWork): number {
  const { text, spans } = resultOf(file, decisions);
  return locator(text)(spans[cursor]!.start).line;
}

function progressOf(work: TextWork): Piece[] {
  const { file, decisions, cursor } = work;
  const total = file.conflicts.length;
  const step = showsResult(work) ? "result" : `conflict ${cursor + 1} of ${total}`;
  const dots =
    total > MOST_DOTS
      ? [piece(`(${countOpen(file, decisions)} open)`, "faint")]
      : file.conflicts.map((_, at) =>
          piece(
            decisions[at] ? "●" : "○",
            at === cursor ? "key" : decisions[at] ? "good" : "faint",
          ),
        );
  return [piece(" · ", "faint"), piece(step, "strong"), piece(total > 0 ? " " : ""), ...dots];
}

/** The keys take two rows on a narrow screen, also when fewer apply, so that nothing jumps. */
function footerOf(session: Session, width: number): Row[] {
  const rows: Piece[][] = [[]];
  for (const { keys, label } of bindingsOf(session)) {
    if (label === undefined) continue;
    const hint = [piece(`  ${keys[0] === "enter" ? "Enter" : keys[0]}`, "key"), piece(` ${label}`)];
    if (widthOf([...rows.at(-1)!, ...hint]) >= width) rows.push([]);
    rows.at(-1)!.push(...hint);
  }
  const { notice = malformedNotice(currentWork(session)) } = session;
  const message = notice ? paragraph(notice.text, notice.tone, width) : [[]];
  return [...message, ...toHeight(rows, Math.max(rows.length, width < 130 ? 2 : 1))];
}

function malformedNotice(work: Work): Session["notice"] {
  const [first] = work.kind === "text" && !showsResult(work) ? work.file.malformed : [];
  return (
    first && { tone: "bad", text: `Malformed markers at line ${first.line}: ${first.message}` }
  );
}
