/** A session as a screen: one row for where the user is, the body, and the keys that apply. */
import { currentWork, type Session } from "../decide/session";
import { proposalOf } from "../decide/status";
import { showsResult, type Work } from "../decide/work";
import { commitsBody } from "./screens/commits";
import { conflictBody, surroundingsOf } from "./screens/conflict";
import { fileHeader, footerOf } from "./frame";
import { helpBody } from "./screens/help";
import { overviewBody, overviewHeader } from "./screens/overview";
import { pickingBody } from "./screens/picking";
import { resultBody } from "./screens/result";
import { reviewBody } from "./screens/review";
import { paragraph, scrolled, toHeight } from "./parts/rows";
import type { Band, Body, Role, Row, Screen, Size } from "./parts/rows";
import { enclosingNames } from "./parts/scope";
import { wholeBody } from "./screens/whole";

const SMALLEST: Size = { columns: 40, rows: 14 };

const STALE =
  "This file has changed on disk or in the index since it was read, so it was not overwritten, and your last key had no effect.";

export function screenOf(session: Session, size: Size): Screen {
  if (size.columns < SMALLEST.columns || size.rows < SMALLEST.rows)
    return {
      ...messageBody("The window is too small. Enlarge it, or press q.", "bad", size),
      size,
    };
  const footer = footerOf(session, size);
  const room = { columns: size.columns, rows: size.rows - 1 - footer.length };
  const { body, scope = [] } = contentOf(session, currentWork(session), room);
  const header =
    session.screen === "overview"
      ? overviewHeader(session, size.columns)
      : fileHeader(session, scope, size.columns);
  const across = (rows: readonly Row[]): Band => [{ width: size.columns, rows }];
  // The keys stay in sight, whatever the body needs.
  let left = room.rows;
  const shown = body.bands.map((band) => {
    const height = Math.min(left, band[0]!.rows.length);
    left -= height;
    return band.map(({ width, rows }) => ({ width, rows: toHeight(rows, height) }));
  });
  const bands = [across([header]), ...shown, across([...toHeight([], left), ...footer])];
  return { ...body, bands, size };
}

/** `scope` has the names of what encloses a conflict. */
function contentOf(session: Session, work: Work, size: Size): { body: Body; scope?: string[] } {
  const { page, picking, insights, scroll } = session;
  if (page === "help") return { body: helpBody(session, size) };
  if (page === "suggestions") {
    const lines = session.suggested!.flatMap((key) =>
      proposalOf(session.works.get(key)!, insights)!,
    );
    return { body: reviewBody("Suggestions: guesses, which may be wrong", lines, size, scroll) };
  }
  if (session.screen === "overview") return { body: overviewBody(session, size) };
  if (work.kind === "merged" || page === "review") {
    const lines = insights.review(session.reviews.get(session.at)!);
    return { body: reviewBody("What the driver merged", lines, size, scroll) };
  }
  if (work.outcome) {
    const { state, account } = work.outcome;
    const text = state === "failed" ? account : `This file is ${state}: ${account}.`;
    return { body: messageBody(text, state === "failed" ? "bad" : "good", size) };
  }
  if (work.stale) return { body: messageBody(STALE, "bad", size) };
  if (work.kind === "unread") return { body: messageBody("Reading…", "faint", size) };
  if (page === "commits") return { body: commitsBody(session, work, size) };
  if (work.kind === "whole") return { body: wholeBody(session, work, size) };
  if (showsResult(work))
    return { body: resultBody(work, insights.problems(work.file, work.decisions), size, scroll) };
  const around = surroundingsOf(picking?.whole ?? work);
  const { ours, theirs } = work.file.conflicts[work.cursor]!;
  return {
    body: picking ? pickingBody(picking, around, size) : conflictBody(session, work, around, size),
    scope: enclosingNames(around.before, ours.trim() ? ours : theirs),
  };
}

function messageBody(text: string, role: Role, size: Size): Body {
  return scrolled([], paragraph(text, role, size.columns), size, 0);
}
