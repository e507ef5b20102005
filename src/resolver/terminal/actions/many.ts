/** The keys that decide whole files, one or many. Each is one step for `u`. */
import { Failure } from "../../../failure";
import { count } from "../../../text/printable";
import { resultOf } from "../../decide/decision";
import { destinationOf } from "../../decide/insights";
import type { Way } from "../../decide/keys/binding";
import { onward } from "../../decide/order";
import { isFinished, outcomeOf, type Outcome } from "../../decide/outcome";
import { currentWork, keyOf, opened, told, withStep, withWorks } from "../../decide/session";
import type { Reversal, Session } from "../../decide/session";
import { workOn, type TextWork, type WholeWork, type Work } from "../../decide/work";
import type { ConflictedFile } from "../../file";
import { sameBytes } from "../../read/disk";
import { loadFiles } from "../../read/load";
import { readTextFile } from "../../read/text-file";
import { resolveAll, type Orders } from "../../write/batch";
import { carryEdit } from "../../write/carry";
import { diskStateOf, indexStateOf } from "../../write/reverse";
import type { Host } from "./perform";

export function settle(
  session: Session,
  keys: readonly string[],
  way: Way,
  host: Host,
): Promise<Session> {
  host.announce(`Deciding ${count(keys.length, "file")}…`);
  const orders =
    way === "suggestions" ? { auto: way, pick: undefined } : { auto: false, pick: way };
  return applyOrders(session, keys, { ...orders, lockfiles: false, stage: session.stage });
}

export function regenerate(
  session: Session,
  keys: readonly string[],
  host: Host,
): Promise<Session> {
  host.announce("The package manager is writing the lockfile. Esc stops it.");
  const orders = { auto: false, pick: undefined, lockfiles: true, stage: session.stage };
  return applyOrders(session, keys, { ...orders, signal: host.stopSignal() });
}

/** Decisions that were made one by one stand. */
function asItStands(work: TextWork | WholeWork): ConflictedFile {
  if (work.kind === "whole" || !work.decisions.some(Boolean)) return work.file;
  const { file, decisions, onDisk } = work;
  return readTextFile({ ...file.format, text: resultOf(file, decisions).text }, file, onDisk);
}

async function applyOrders(
  session: Session,
  keys: readonly string[],
  orders: Orders,
): Promise<Session> {
  const works = keys.map((key) => session.works.get(key) as TextWork | WholeWork);
  const onDisk = new Map(works.map(({ file }) => [file.target, diskStateOf(file.target)]));
  const outcomes = await resolveAll(works.map(asItStands), orders);
  const [changed, step]: [Work[], Reversal[]] = [[], []];
  for (const outcome of outcomes) {
    const { target, state } = outcome;
    const work = session.works.get(keyOf(target)) as TextWork | WholeWork;
    const [before, after] = [onDisk.get(target), diskStateOf(target)];
    const isWritten = !sameBytes(before?.bytes, after?.bytes);
    const isStale = !sameBytes(
      before?.bytes,
      work.kind === "text" ? work.onDisk : work.file.onDisk,
    );
    if (isFinished(outcome)) changed.push({ ...work, outcome });
    else {
      const reread = isWritten || isStale ? (await loadFiles([target])).files[0] : undefined;
      changed.push({ ...(reread ? workOn(reread) : work), needsLook: true });
    }
    if (!isFinished(outcome) && !isWritten) continue;
    const index = state === "staged" ? indexStateOf(target) : undefined;
    const earlier = work.kind === "whole" ? { ...work, choice: undefined } : work;
    const changes = [{ target, before, after, index }];
    step.push({ works: new Map([[keyOf(target), earlier]]), changes });
  }
  return concluded(withStep(withWorks(session, changed), step), outcomes);
}

export async function carry(
  session: Session,
  keys: readonly string[],
  host: Host,
): Promise<Session> {
  host.announce(`Moving the edits of ${count(keys.length, "file")}…`);
  const [outcomes, step]: [Outcome[], Reversal[]] = [[], []];
  let [next, misfit] = [session, undefined as string | undefined];
  for (const key of keys) {
    const work = next.works.get(key) as WholeWork;
    const { file } = work;
    try {
      const move = destinationOf(file, session.insights.moves(file)!)!;
      const { destination, copy, changes } = await carryEdit(file, move);
      if (copy) host.remember(`${file.target.shown} with your edits is kept in ${copy}`);
      const there = destination.stages ? (await loadFiles([destination])).files.map(workOn) : [];
      const where = destination.shown + (there[0] ? ", where it conflicts" : "");
      const outcome = outcomeOf(file, "staged", `moved its edit to ${where}`);
      const works = new Map<string, Work | undefined>([[key, { ...work, choice: undefined }]]);
      if (there[0]) works.set((misfit = keyOf(destination)), next.works.get(misfit));
      step.push({ works, changes });
      outcomes.push(outcome);
      next = withWorks(next, [{ ...work, outcome }, ...there]);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      outcomes.push(outcomeOf(file, "failed", error.message));
      next = withWorks(next, [{ ...work, needsLook: true }]);
    }
  }
  const done = concluded(withStep(next, step), outcomes);
  return misfit !== undefined && session.screen === "file" ? opened(done, misfit) : done;
}

/** Goes on to the next open file, and says how it went. */
function concluded(session: Session, outcomes: readonly Outcome[]): Session {
  const left = outcomes.filter((outcome) => !isFinished(outcome));
  const describe = ({ target, state, account, problems: [problem] }: Outcome): string =>
    state === "failed"
      ? account
      : `${target.shown}: ${account}${problem ? ` (line ${problem.line}: ${problem.message})` : ""}`;
  const done = outcomes.length - left.length;
  const tally = `${done} of ${count(outcomes.length, "file")} ${session.stage ? "staged" : "resolved"}.`;
  const parts =
    outcomes.length > 1
      ? [tally, left[0] && describe(left[0])]
      : [describe(outcomes[0]!) + (outcomes[0]!.state === "staged" ? ", staged." : "")];
  const at = left[0] && currentWork(session).outcome ? keyOf(left[0].target) : session.at;
  const next = onward({ ...session, at, marked: new Set(), scroll: 0 });
  return told(next, left.length > 0 ? "bad" : "good", parts.filter(Boolean).join(" "));
}
