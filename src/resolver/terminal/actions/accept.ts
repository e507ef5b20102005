/** Accepting the file that is shown, and taking that back. */
import { rmSync } from "node:fs";
import { Failure } from "../../../failure";
import { stagePaths } from "../../../git/operation/staging";
import { openRecord } from "../../../review/entries";
import { count } from "../../../text/printable";
import { bytesOf } from "../../decide/decision";
import { inOverview, onward } from "../../decide/order";
import { outcomeOf, type Outcome } from "../../decide/outcome";
import { currentWork, opened, reversed, told, withStep, withWork } from "../../decide/session";
import type { Reversal, Session } from "../../decide/session";
import { withoutLastStep, workOn, type TextWork, type WholeWork } from "../../decide/work";
import { awaitsStaging, isSubmodule, type WholeChoice } from "../../file";
import { readDisk } from "../../read/disk";
import { findAgain } from "../../read/find";
import { loadFiles } from "../../read/load";
import { replaceOnDisk } from "../../write/disk";
import { whereKept } from "../../write/kept";
import { diskStateOf, indexStateOf, reverseChanges } from "../../write/reverse";
import { toStage } from "../../write/stage";
import { markedOnDisk, stageChoice, writeChoice } from "../../write/whole";
import type { Host } from "./host";
import { save } from "./text";

/** A file that is written, with the staging that finishes it. Without that, it is not finished. */
interface Accepted {
  readonly work: TextWork | WholeWork;
  readonly finish?: { readonly outcome: Outcome; stage(): Promise<void> };
}

/** If staging fails, the file stays on the screen, and Enter tries again. */
export async function accept(session: Session, host: Host): Promise<Session> {
  const before = currentWork(session) as TextWork | WholeWork;
  const { target } = before.file;
  const onDisk = diskStateOf(target);
  const stages = session.stage && awaitsStaging(target);
  if (stages) host.announce(`Staging ${target.shown}…`);
  const { work, finish } =
    before.kind === "text"
      ? writeText(session, before, stages)
      : await writeWhole(before, stages, host);
  const recorded = (next: Session, isStaged: boolean): Session => {
    const index = isStaged ? indexStateOf(target) : undefined;
    const changes = [{ target, before: onDisk, after: diskStateOf(target), index }];
    const earlier = before.kind === "whole" ? { ...before, choice: undefined } : before;
    return withStep(next, [{ works: new Map([[session.at, earlier]]), changes }]);
  };
  if (!finish) return recorded(withWork(session, work), false);
  try {
    if (stages) await finish.stage();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const message = `${target.shown} is written, but not staged: ${error.message}`;
    return told(withWork(session, work), "bad", message);
  }
  return finished(recorded(withWork(session, work), stages), finish.outcome);
}

function writeText({ insights }: Session, before: TextWork, stages: boolean): Accepted {
  const { file, decisions } = before;
  const work = { ...before, onDisk: bytesOf(file, decisions) };
  replaceOnDisk(file.target, before.onDisk, work.onDisk);
  const { length } = file.conflicts;
  const account = length > 0 ? `${count(length, "conflict")} resolved` : "resolved";
  const problems = insights.problems(file, decisions);
  const outcome = outcomeOf(file, stages ? "staged" : "resolved", account, problems);
  const stage = (): Promise<void> => stagePaths(file.target.place.root, [toStage(file.target)]);
  return { work, finish: { outcome, stage } };
}

async function writeWhole(before: WholeWork, stages: boolean, host: Host): Promise<Accepted> {
  const choice = before.choice as WholeChoice;
  const copy = await writeChoice(before.file, choice);
  if (copy) host.remember(whereKept(before.file.target, copy));
  const edited = before.file.edited && copy === undefined;
  const file = { ...before.file, onDisk: readDisk(before.file.target), edited };
  const marked = markedOnDisk(file);
  if (marked) return { work: workOn(marked) };
  const parts = [
    choice === "disk" ? "kept as it was" : `took ${choice}`,
    isSubmodule(file) && "run git submodule update",
  ];
  const outcome = outcomeOf(file, stages ? "staged" : "resolved", parts.filter(Boolean).join("; "));
  return { work: { ...before, file }, finish: { outcome, stage: () => stageChoice(file, choice) } };
}

function finished(session: Session, outcome: Outcome): Session {
  const done = withWork(session, { ...currentWork(session), outcome });
  return told(onward(done), "good", `${outcome.target.shown} is ${outcome.state}.`);
}

/** The index may have changed along with the file. */
export async function reload(session: Session): Promise<Session> {
  const { file } = currentWork(session);
  const { files, failures } = await loadFiles([await findAgain(file.target)]);
  if (failures[0]) throw new Failure(failures[0]);
  return files[0]
    ? withWork(session, workOn(files[0]))
    : finished(session, outcomeOf(file, "resolved", "no conflicts left"));
}

/** Puts Git's own merge in the place of the driver's, to decide it by hand. */
export async function unmerge(session: Session): Promise<Session> {
  const { place } = currentWork(session).file.target;
  const { undoEntry } = await import("../../../review/undo");
  await undoEntry(await openRecord(place.root, place.gitFolder), session.reviews.get(session.at)!);
  return told(await reload(session), "good", "This is now as Git would have left it.");
}

export async function reverse(
  session: Session,
  reversals: readonly Reversal[],
  host: Host,
): Promise<Session> {
  await reverseChanges(reversals.flatMap(({ changes }) => changes));
  for (const { recorded } of reversals) if (recorded) rmSync(recorded, { force: true });
  const next = reversed(session, reversals);
  if (reversals.length > 1)
    return told(inOverview(next), "good", `${count(reversals.length, "file")} are open again.`);
  const work = currentWork(next);
  const message = `${work.file.target.shown} is open again.`;
  // Enter only confirms the decision before it, so that goes too, unless the user wrote it.
  const isOnResult = work.kind === "text" && work.cursor === work.file.conflicts.length;
  if (isOnResult && work.undo.at(-1)?.byHand === false)
    return told(save(opened(next, next.at), withoutLastStep(work), host), "good", message);
  const shown = session.screen === "file" || isOnResult ? opened(next, next.at) : inOverview(next);
  return told(shown, "good", message);
}
