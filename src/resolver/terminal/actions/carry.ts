import { Failure } from "../../../failure";
import { count } from "../../../text/printable";
import { destinationOf } from "../../decide/insights";
import { concluded } from "../../decide/concluded";
import { outcomeOf, type Outcome } from "../../decide/outcome";
import { keyOf, opened, told, withStep, withWorkAfter, withWorks } from "../../decide/session";
import type { Reversal, Session } from "../../decide/session";
import { workOn, type WholeWork, type Work } from "../../decide/work";
import { loadFiles } from "../../read/load";
import { carryEdit } from "../../write/carry";
import { whereKept } from "../../write/kept";
import type { Host } from "./host";

/** Moves the edits of deleted files to where those went. An edit that does not fit is a conflict there. */
export async function carry(
  session: Session,
  keys: readonly string[],
  host: Host,
): Promise<Session> {
  const signal = keys.length > 1 ? host.stopSignal() : undefined;
  const [outcomes, step]: [Outcome[], Reversal[]] = [[], []];
  let next = session;
  for (const key of keys) {
    const work = next.works.get(key) as WholeWork;
    const { file } = work;
    if (signal?.aborted) {
      outcomes.push(outcomeOf(file, "open", "stopped"));
      continue;
    }
    const progress = `Moving edit ${outcomes.length + 1} of ${keys.length}. Esc stops.`;
    host.announce(signal ? progress : "Moving the edit…");
    try {
      const move = destinationOf(file, session.insights.moves(file)!)!;
      const { destination, outcome, changes } = await carryEdit(file, move);
      if (outcome.copy) host.remember(whereKept(file.target, outcome.copy));
      const there = destination.stages ? (await loadFiles([destination])).files.map(workOn) : [];
      const works = new Map<string, Work | undefined>([[key, { ...work, choice: undefined }]]);
      if (there[0]) works.set(keyOf(destination), next.works.get(keyOf(destination)));
      step.push({ works, changes });
      outcomes.push(outcome);
      next = withWorks(there[0] ? withWorkAfter(next, key, there[0]) : next, [
        { ...work, outcome },
      ]);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      outcomes.push(outcomeOf(file, "failed", error.message));
      next = withWorks(next, [{ ...work, needsLook: true }]);
    }
  }
  const done = concluded(withStep(next, step), outcomes);
  const misfits = step.flatMap(({ works }) => [...works.keys()].slice(1));
  if (!misfits[0]) return done;
  if (session.screen === "file") return opened(done, misfits[0]);
  const news = `${done.notice!.text} ${count(misfits.length, "edit")} did not fit, and must be decided there.`;
  return keys.length > 1 ? told(done, done.notice!.tone, news) : done;
}
