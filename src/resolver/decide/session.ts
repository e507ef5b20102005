/** The state of an interactive run. Invariant: the disk holds every decision that is in here. */
import { count } from "../../text/printable";
import { countOpen, type Decision, type Decisions } from "./decision";
import type { ConflictedFile, TextFile, WholeChoice, WholeFile } from "../file";
import { outcomeOf, type Outcome } from "./outcome";
import { describeWhole } from "../write/whole";

interface Progress {
  /** Set once the user has accepted the file. */
  readonly outcome?: Outcome;
  /** Someone else has written the file, so that it must be read again. */
  readonly stale?: boolean;
}

export interface TextWork extends Progress {
  readonly kind: "text";
  readonly file: TextFile;
  /** What the disk held after the last write. */
  readonly onDisk: Uint8Array | undefined;
  readonly decisions: Decisions;
  readonly undo: readonly { readonly index: number; readonly was: Decision | undefined }[];
  /** The conflict that is shown. One past the last is the result. */
  readonly cursor: number;
}

export interface WholeWork extends Progress {
  readonly kind: "whole";
  readonly file: WholeFile;
  /** It takes effect when it is accepted, as it cannot be undone. */
  readonly choice?: WholeChoice | undefined;
}

export type Work = TextWork | WholeWork;

export interface Notice {
  readonly tone: "good" | "bad";
  readonly text: string;
}

export interface Session {
  readonly works: readonly Work[];
  readonly at: number;
  readonly stage: boolean;
  readonly showsBase: boolean;
  readonly showsHelp: boolean;
  /** In rows of the screen. */
  readonly scroll: number;
  /** Shown until the next key. */
  readonly notice?: Notice | undefined;
}

export function workOn(file: ConflictedFile): Work {
  return file.kind === "whole"
    ? { kind: "whole", file }
    : { kind: "text", file, onDisk: file.onDisk, decisions: [], undo: [], cursor: 0 };
}

export function startSession(files: readonly ConflictedFile[], stage: boolean): Session {
  return { works: files.map(workOn), at: 0, stage, showsBase: false, showsHelp: false, scroll: 0 };
}

export function currentWork({ works, at }: Session): Work {
  return works[at]!;
}

export function withWork(session: Session, work: Work): Session {
  return { ...session, works: session.works.with(session.at, work), scroll: 0 };
}

export function showsResult({ file, cursor }: TextWork): boolean {
  return cursor === file.conflicts.length;
}

/** Goes on to the next open conflict, round the end of the file, and at last to the result. */
export function withDecision(work: TextWork, decision: Decision): TextWork {
  const { file, cursor } = work;
  const decisions = file.conflicts.map((_, at) => (at === cursor ? decision : work.decisions[at]));
  const open = [decisions.indexOf(undefined, cursor), decisions.indexOf(undefined)];
  return {
    ...work,
    decisions,
    undo: [...work.undo, { index: cursor, was: work.decisions[cursor] }],
    cursor: open.find((index) => index >= 0) ?? decisions.length,
  };
}

export function withoutLastDecision(work: TextWork): TextWork {
  const { index, was } = work.undo.at(-1)!;
  const decisions = work.decisions.with(index, was);
  return { ...work, decisions, undo: work.undo.slice(0, -1), cursor: index };
}

/** The result can be reached only when no conflict is open. */
function lastStop({ file, decisions }: TextWork): number {
  return file.conflicts.length - (countOpen(file, decisions) > 0 ? 1 : 0);
}

/** To the neighbouring conflict, in this file or the next. `undefined` if there is none. */
export function moved(session: Session, step: 1 | -1): Session | undefined {
  const work = currentWork(session);
  if (work.kind === "text" && !work.stale) {
    const cursor = work.cursor + step;
    if (cursor >= 0 && cursor <= lastStop(work)) return withWork(session, { ...work, cursor });
  }
  const next = inOtherFile(session, step, false);
  const entered = next && currentWork(next);
  if (!next || entered?.kind !== "text") return next;
  return withWork(next, { ...entered, cursor: step > 0 ? 0 : lastStop(entered) });
}

/** To the nearest file that is not accepted yet. */
export function inOtherFile(session: Session, step: 1 | -1, wraps: boolean): Session | undefined {
  const { works } = session;
  for (let distance = 1; distance < works.length; distance++) {
    const place = session.at + step * distance;
    const at = wraps ? (place + works.length) % works.length : place;
    if (works[at] && !works[at].outcome) return { ...session, at, scroll: 0 };
  }
  return undefined;
}

export function outcomeOfWork(work: Work): Outcome {
  if (work.outcome) return work.outcome;
  if (work.stale) return outcomeOf(work.file, "open", "changed on disk, and was not overwritten");
  if (work.kind === "whole") return outcomeOf(work.file, "open", describeWhole(work.file));
  const { file, decisions } = work;
  const open = countOpen(file, decisions);
  const decided = file.conflicts.length - open;
  const parts = [
    decided > 0 && `${count(decided, "decision")} saved`,
    open > 0 && `${count(open, "conflict")} left`,
    open === 0 && (file.malformed.length > 0 ? "markers left" : "not accepted yet"),
  ];
  return outcomeOf(file, "open", parts.filter(Boolean).join(", "), file.malformed);
}
