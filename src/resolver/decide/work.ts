/** The state of one file in an interactive run. Invariant: the disk holds each of its decisions. */
import type { Side } from "../../conflict/sides";
import { locator } from "../../text/lines";
import type { ConflictedFile, Target, TextFile, WholeChoice, WholeFile } from "../file";
import type { Deciding } from "./both";
import { countOpen, decide, resultOf, type Decision, type Decisions } from "./decision";
import type { Outcome } from "./outcome";

interface Progress {
  /** Set once the user has accepted the file, or it could not be read. */
  readonly outcome?: Outcome | undefined;
  /** Someone else has written the file, so that it must be read again. */
  readonly stale?: boolean;
  /** A key for whole files could not finish this one. */
  readonly needsLook?: boolean;
}

/** A state that `u` goes back to. */
interface Earlier extends Deciding {
  /** The step from it was made in the editor, so going back takes the user's own text away. */
  readonly byHand: boolean;
}

export interface TextWork extends Progress {
  readonly kind: "text";
  readonly file: TextFile;
  /** What the disk held after the last write. */
  readonly onDisk: Uint8Array | undefined;
  readonly decisions: Decisions;
  readonly undo: readonly Earlier[];
  /** The conflict that is shown. One past the last is the result. */
  readonly cursor: number;
}

export interface WholeWork extends Progress {
  readonly kind: "whole";
  readonly file: WholeFile;
  /** It takes effect when it is accepted. `carry` takes the edit to where the file went. */
  readonly choice?: WholeChoice | "carry" | undefined;
}

/** The overview is drawn before the files are read. */
export interface UnreadWork extends Progress {
  readonly kind: "unread";
  readonly file: { readonly target: Target };
  readonly blocks: number;
}

/** The driver left nothing to decide in it. It is listed for its review. */
export interface MergedWork extends Progress {
  readonly kind: "merged";
  readonly file: { readonly target: Target };
}

export type Work = TextWork | WholeWork | UnreadWork | MergedWork;

export function isOpen({ kind, outcome }: Work): boolean {
  return kind !== "merged" && outcome === undefined;
}

export function workOn(file: ConflictedFile): TextWork | WholeWork {
  return file.kind === "whole"
    ? { kind: "whole", file }
    : { kind: "text", file, onDisk: file.onDisk, decisions: [], undo: [], cursor: 0 };
}

export function showsResult({ file, cursor }: TextWork): boolean {
  return cursor === file.conflicts.length;
}

function withEarlier({ file, decisions, cursor, undo }: TextWork, byHand: boolean): Earlier[] {
  return [...undo, { file, decisions, cursor, byHand }];
}

/** Goes on to the next open conflict, round the end of the file, and at last to the result. */
export function withDecision(work: TextWork, decision: Decision, whole: Deciding = work): TextWork {
  const { file, cursor } = whole;
  const decisions = file.conflicts.map((_, at) => (at === cursor ? decision : whole.decisions[at]));
  const open = [decisions.indexOf(undefined, cursor), decisions.indexOf(undefined)];
  return {
    ...work,
    file,
    decisions,
    undo: withEarlier(work, decision.kind === "edit"),
    cursor: open.find((index) => index >= 0) ?? decisions.length,
  };
}

/** Decides every open conflict for one side, as one step, and goes to the result. */
export function withRestDecided(work: TextWork, side: Side): TextWork {
  const { file } = work;
  const decisions = file.conflicts.map((_, at) => work.decisions[at] ?? decide(file, at, side));
  return { ...work, decisions, undo: withEarlier(work, false), cursor: decisions.length };
}

/** Starts on the same file as it was read anew, at the first conflict from `line` on. */
export function withFile(work: TextWork, file: TextFile, byHand: boolean, line = 1): TextWork {
  const cursor = conflictFrom(file, line);
  return { ...work, file, decisions: [], undo: withEarlier(work, byHand), cursor };
}

/** The first conflict from a line on, or else the file's first. */
export function conflictFrom({ conflicts }: TextFile, line: number): number {
  return Math.max(
    0,
    conflicts.findIndex((conflict) => conflict.line >= line),
  );
}

/** Where the conflict at hand starts. For the result, where the first one did. */
export function lineOnDisk({ file, decisions, cursor }: TextWork): number {
  const { text, spans } = resultOf(file, decisions);
  const span = spans[cursor] ?? spans[0];
  return span ? locator(text)(span.start).line : (file.malformed[0]?.line ?? 1);
}

export function withoutLastStep(work: TextWork): TextWork {
  const { file, decisions, cursor } = work.undo.at(-1)!;
  return { ...work, file, decisions, cursor, undo: work.undo.slice(0, -1) };
}

/** The result can be reached only when no conflict is open. */
export function lastStop({ file, decisions }: TextWork): number {
  return file.conflicts.length - (countOpen(file, decisions) > 0 ? 1 : 0);
}
