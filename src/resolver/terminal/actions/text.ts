/** Writing a decision, and editing. */
import { decode, encode } from "../../../text/encoding";
import { bytesOf, resultOf } from "../../decide/decision";
import { draftOf, readDraft } from "../../decide/draft";
import { currentWork, told, withWork, type Session } from "../../decide/session";
import {
  conflictFrom,
  lineOnDisk,
  showsResult,
  withDecision,
  withFile,
  type TextWork,
} from "../../decide/work";
import { leftoverMarkers } from "../../read/blocks";
import { readTextFile } from "../../read/text-file";
import { replaceOnDisk } from "../../write/disk";
import { editText, openAtLine } from "../../write/editor";
import { whereKept, writeDecided } from "../../write/kept";
import { follow } from "./follow";
import type { Host } from "./host";

/** Puts the work on disk, and then into the session. */
export function save(session: Session, work: TextWork, host: Host, displacesEdit = false): Session {
  const { file, decisions, onDisk } = work;
  const content = bytesOf(file, decisions);
  const copy = writeDecided(file, onDisk, content, displacesEdit);
  const next = withWork(session, { ...work, onDisk: content });
  if (!copy) return next;
  const message = whereKept(file.target, copy);
  host.remember(message);
  return told(next, "plain", message);
}

export function edit(before: Session, unsaved: TextWork, host: Host): Session {
  // A file that a formatter rewrote is copied before anything takes its place.
  const session = unsaved.file.rewritten ? save(before, unsaved, host) : before;
  const work = currentWork(session) as TextWork;
  const { file, decisions, cursor } = work;
  const { insights } = session;
  const conflict = showsResult(work)
    ? undefined
    : (insights.advice(file, decisions, cursor)?.conflict ?? insights.withBase(file, cursor));
  const draft = conflict && draftOf(work, conflict);
  let next = told(session, "bad", "The editor left the text as it was.");
  const use = (edited: string): void => {
    const read = draft ? readDraft(work, draft, edited) : { file: edited, line: 1 };
    next =
      "conflict" in read
        ? withEditedConflict(session, work, read.conflict)
        : withEditedFile(session, work, read.file, read.line);
  };
  const text = draft ? draft.above + draft.conflict + draft.below : resultOf(file, decisions).text;
  host.lend(() => editText(file, text, use));
  return next;
}

/** Opens the file itself, where the editor's language tools know the project. */
export async function editInProject(session: Session, host: Host): Promise<Session> {
  const work = currentWork(session);
  const isText = work.kind === "text" && !work.stale;
  // A file that was merged afresh is not on disk yet.
  const saved = isText ? save(session, work, host) : session;
  const line = isText ? lineOnDisk(work) : 1;
  host.lend(() => openAtLine(work.file.target, line));
  const next = await follow(saved);
  const now = currentWork(next);
  if (next === saved || next.at !== session.at || now.kind !== "text" || now.outcome) return next;
  return withWork(next, { ...now, cursor: conflictFrom(now.file, line) });
}

function withEditedFile(session: Session, work: TextWork, text: string, line: number): Session {
  const { file, onDisk } = work;
  const content = encode(text, file.format);
  replaceOnDisk(file.target, onDisk, content);
  const edited = readTextFile(decode(content) ?? { ...file.format, text }, file, content);
  return withWork(session, { ...withFile(work, edited, true, line), onDisk: content });
}

/** With markers left in it, the conflict stays on the screen. */
function withEditedConflict(session: Session, work: TextWork, text: string): Session {
  const decided = withDecision(work, { kind: "edit", text });
  const next = { ...decided, onDisk: bytesOf(decided.file, decided.decisions) };
  replaceOnDisk(work.file.target, work.onDisk, next.onDisk);
  const result = resultOf(next.file, next.decisions);
  const left = leftoverMarkers(next.file, result.text, result.spans[work.cursor]!);
  if (!left) return withWork(session, next);
  const message = `The edit left conflict markers at line ${left.line}. Edit it again, or undo.`;
  return told(withWork(session, { ...next, cursor: work.cursor }), "bad", message);
}
