/** The screen of one conflict. */
import { LEADING_BOM } from "../../../conflict/markers";
import type { Side } from "../../../conflict/sides";
import { locator } from "../../../text/lines";
import type { Deciding } from "../../decide/both";
import { resultOf, type Decision } from "../../decide/decision";
import type { Session } from "../../decide/session";
import type { TextWork } from "../../decide/work";
import { causeOf } from "../../file";
import { changedSpans } from "../parts/changes";
import { layOut } from "../parts/layout";
import { describeOperation, sideTitle } from "../parts/names";
import type { Surroundings, Version } from "../parts/pane";
import { withHead, paragraph, piece, spread, widthOf } from "../parts/rows";
import type { Body, Row, Size, Tint } from "../parts/rows";

const MOST_ROWS_OF_REASON = 2;

export const DECISION_NAMES: Readonly<Record<Decision["kind"], string>> = {
  ours: "ours",
  theirs: "theirs",
  both: "both, ours first",
  "both-reversed": "both, theirs first",
  suggestion: "the suggestion",
  lines: "the lines that you picked",
  edit: "your edit",
};

/** Other open conflicts count as ours, so that line numbers and colours are those of code. */
export function surroundingsOf({ file, decisions, cursor }: Deciding): Surroundings {
  const { text, spans } = resultOf(file, decisions, "ours");
  const { start, end } = spans[cursor]!;
  const previous = spans.findLast((_, at) => at < cursor && !decisions[at]);
  const next = spans.find((_, at) => at > cursor && !decisions[at]);
  return {
    path: file.target.path,
    before: text.slice(0, start),
    after: text.slice(end),
    line: locator(text)(start).line,
    settled: { above: previous && start - previous.end, below: next && next.start - end },
  };
}

export function conflictBody(
  session: Session,
  work: TextWork,
  around: Surroundings,
  size: Size,
): Body {
  const { file, decisions, cursor } = work;
  const { insights } = session;
  const advice = insights.advice(file, decisions, cursor);
  const studied = advice?.conflict ?? insights.withBase(file, cursor);
  const conflict = studied ?? file.conflicts[cursor]!;
  const authors = causeOf(file.target, conflict) && insights.authors(file, cursor);
  const { base } = conflict;
  const plain = (text: string): string => text.replace(LEADING_BOM, "");
  // The lines that Git moved out of the markers take part in the diff, as the base stands for them too.
  const { above = "", below = "" } = conflict.shared ?? {};
  const version = (tint: Tint, title: Row, text: string, reference: string): Version => ({
    tint,
    title,
    text: plain(text),
    changes: changedSpans(plain(reference), plain(text)),
    absence: base ? "deleted" : "nothing here",
  });
  const fromBase = (tint: Tint, title: Row, text: string, fallback: string): Version => {
    if (base === undefined) return version(tint, title, text, fallback);
    const { changes, ...rest } = version(tint, title, above + text + below, base);
    const shift = (offset: number): number => offset - above.length;
    const own = changes.map(({ start, end }) => ({ start: shift(start), end: shift(end) }));
    return { ...rest, text: plain(text), changes: own };
  };
  const side = (name: Side, other: Side): Version => ({
    ...fromBase(name, [], conflict[name], conflict[other]),
    ...sideTitle(name, file.target, authors?.[name], conflict),
  });
  const heading = (key: string, name: string, tint: Tint, note: string): Row => [
    piece(key, key === "✓" ? "good" : "key"),
    piece(` ${name}`, tint),
    piece(note && ` · ${note}`, "faint"),
  ];

  const extras: Version[] = [];
  if (session.showsBase) {
    const note = conflict.hasRoughBase ? "may reach beyond this conflict" : "before either change";
    const title = heading("a", "Base", "base", note);
    const [ours, theirs] = [conflict.ours, conflict.theirs].map((text) =>
      version("base", title, base ?? "", above + text + below),
    );
    const unknown = studied ? "not known for this conflict" : "…";
    const absence = base === undefined ? unknown : "nothing: both sides added lines here";
    extras.push({ ...ours!, changes: [...ours!.changes, ...theirs!.changes], absence });
  }
  const [suggestion, decision] = [advice?.suggestion, decisions[cursor]];
  if (suggestion && decision?.kind !== "suggestion") {
    const title = heading("s", "Suggestion", "result", suggestion.rules.join(", "));
    extras.push(fromBase("result", title, suggestion.text, ""));
  }
  if (decision) {
    const title = heading("✓", `Decided: ${DECISION_NAMES[decision.kind]}`, "result", "");
    extras.push({ ...version("result", title, decision.text, decision.text), absence: "nothing" });
  }
  const versions = { ours: side("ours", "theirs"), theirs: side("theirs", "ours"), extras };
  const head = reasonRows(advice?.reason, describeOperation(file.target, conflict), size.columns);
  const body = layOut(versions, around, { ...size, rows: size.rows - head.length }, session.scroll);
  return withHead(head, body, size.columns);
}

/** The operation is named only where the reason leaves room for it. */
function reasonRows(reason: string | undefined, operation: string, width: number): Row[] {
  const why = [piece("  Why: ", "faint"), reason ? piece(reason) : piece("…", "faint")];
  const what = [piece(`${operation} `, "faint")];
  if (widthOf(why) + widthOf(what) < width - 1) return [spread(why, what, width)];
  if (widthOf(why) <= width) return [why];
  // The name that a long reason is about tends to come last.
  const lines = paragraph(`Why: ${reason}`, "plain", width - 1).slice(0, MOST_ROWS_OF_REASON);
  return lines.map((line) => [piece(" "), ...line]);
}
