/** Carries out what a key asks for. Nothing enters the session before it is on disk. */
import { Failure } from "../../failure";
import { stagePaths } from "../../git/staging";
import { encode } from "../../text/encoding";
import { locator } from "../../text/lines";
import { count } from "../../text/printable";
import { findBlocks } from "../read/blocks";
import { bytesOf, resultOf } from "../decide/decision";
import { absolutePath, ChangedOnDisk, readDisk, replaceOnDisk } from "../write/disk";
import { findTargets } from "../read/find";
import { problemsOf } from "../study/insight";
import type { Action } from "../decide/keys";
import { loadFiles } from "../read/load";
import { outcomeOf, type Outcome } from "../decide/outcome";
import * as state from "../decide/session";
import type { Session, TextWork, WholeWork } from "../decide/session";
import { readTextFile } from "../read/text-file";
import { isSubmodule, markedOnDisk, stageChoice, writeChoice } from "../write/whole";
import { EditKept, editText } from "../write/editor";

export interface Host {
  /** Gives the terminal to another program while `use` runs. */
  lend(use: () => void): void;
  /** For what the user must still see when the screen is gone. */
  remember(message: string): void;
}

export async function perform(
  session: Session,
  action: Exclude<Action, { kind: "quit" }>,
  host: Host,
): Promise<Session> {
  const work = state.currentWork(session);
  try {
    switch (action.kind) {
      case "show":
        return action.session;
      case "save":
        return state.withWork(session, saved(action.work));
      case "edit":
        return edit(session, action.work, host);
      case "reload":
        return await reload(session);
      default:
        return await (work.kind === "text"
          ? acceptText(session, work)
          : acceptWhole(session, work));
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (error instanceof EditKept) host.remember(error.message);
    const stale = error instanceof ChangedOnDisk || error.cause instanceof ChangedOnDisk;
    const next = stale ? state.withWork(session, { ...work, stale }) : session;
    return error instanceof ChangedOnDisk ? next : warn(next, error.message);
  }
}

function warn(session: Session, text: string): Session {
  return { ...session, notice: { tone: "bad", text } };
}

function saved(work: TextWork): TextWork {
  const content = bytesOf(work.file, work.decisions);
  replaceOnDisk(work.file.target, work.onDisk, content);
  return { ...work, onDisk: content };
}

function edit(session: Session, work: TextWork, host: Host): Session {
  const { file, decisions, cursor } = work;
  const whole = state.showsResult(work);
  const text = whole
    ? resultOf(file, decisions).text
    : (decisions[cursor] ?? file.conflicts[cursor]!).text;
  let next = warn(session, "The editor left the text as it was.");
  host.lend(() =>
    editText(file, text, (edited) => {
      next = whole ? withEditedFile(session, work, edited) : withEditedHunk(session, work, edited);
    }),
  );
  return next;
}

function withEditedFile(session: Session, { file, onDisk }: TextWork, text: string): Session {
  const content = encode(text, file.format);
  replaceOnDisk(file.target, onDisk, content);
  const edited = readTextFile({ ...file.format, text }, file, content);
  return state.withWork(session, state.workOn(edited));
}

/** With markers left in it, the conflict stays on the screen. */
function withEditedHunk(session: Session, work: TextWork, text: string): Session {
  const next = saved(state.withDecision(work, { kind: "edit", text }));
  const result = resultOf(next.file, next.decisions);
  const { start, end } = result.spans[work.cursor]!;
  const locate = locator(result.text);
  const [first, last] = [locate(start).line, locate(Math.max(start, end - 1)).line];
  const { blocks, malformed } = findBlocks({ ...next.file.format, text: result.text }, next.file);
  const left = [...blocks, ...malformed].find(
    ({ line }) => end > start && line >= first && line <= last,
  );
  if (!left) return state.withWork(session, next);
  const message = `The edit left conflict markers at line ${left.line}. Edit it again, or undo.`;
  return warn(state.withWork(session, { ...next, cursor: work.cursor }), message);
}

/** The index may have changed along with the file. */
async function reload(session: Session): Promise<Session> {
  const { file } = state.currentWork(session);
  const { targets } = await findTargets(process.cwd(), [absolutePath(file.target)]);
  const { files, failures } = await loadFiles(targets);
  if (failures[0]) throw new Failure(failures[0]);
  return files[0]
    ? state.withWork(session, state.workOn(files[0]))
    : finished(session, outcomeOf(file, "resolved", "no conflicts left"));
}

async function acceptText(session: Session, work: TextWork): Promise<Session> {
  const { file } = saved(work);

  const stages = session.stage && file.target.stages !== undefined;
  const account =
    file.conflicts.length > 0 ? `${count(file.conflicts.length, "conflict")} resolved` : "resolved";
  const outcome = outcomeOf(file, stages ? "staged" : "resolved", account, problemsOf(work));
  const written = state.withWork(session, { ...work, onDisk: bytesOf(file, work.decisions) });
  return staging(written, outcome, () =>
    stagePaths(file.target.place.root, stages ? [file.target.path] : []),
  );
}

async function acceptWhole(session: Session, work: WholeWork): Promise<Session> {
  const choice = work.choice!;
  const copy = await writeChoice(work.file, choice);
  const edited = work.file.edited && copy === undefined;
  const file = { ...work.file, onDisk: readDisk(work.file.target), edited };
  const written = state.withWork(session, { ...work, file });
  const marked = markedOnDisk(file);
  if (marked) return state.withWork(session, state.workOn(marked));
  const parts = [
    choice === "disk" ? "kept as it was" : `took ${choice}`,
    copy && `your edits are in ${copy}`,
    isSubmodule(file) && "run git submodule update",
  ];
  const account = parts.filter(Boolean).join("; ");
  return staging(
    written,
    outcomeOf(file, session.stage ? "staged" : "resolved", account),
    async () => {
      if (session.stage) await stageChoice(file, choice);
    },
  );
}

/** If staging fails, the file stays on the screen, and Enter tries again. */
async function staging(
  session: Session,
  outcome: Outcome,
  stage: () => Promise<void>,
): Promise<Session> {
  try {
    await stage();
    return finished(session, outcome);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return warn(session, `${outcome.target.shown} is written, but not staged: ${error.message}`);
  }
}

function finished(session: Session, outcome: Outcome): Session {
  const done = state.withWork(session, { ...state.currentWork(session), outcome });
  const text = `${outcome.target.shown} is ${outcome.state}.`;
  return { ...(state.inOtherFile(done, 1, true) ?? done), notice: { tone: "good", text } };
}
