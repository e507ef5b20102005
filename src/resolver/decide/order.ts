/** The order of a session's files, and the ways from one to another. */
import { continuation } from "../../git/operation/operation";
import type { FileFinding } from "../../scan/result";
import { isLockfile, isManifestOf } from "../../lockfiles/project";
import type { Target } from "../file";
import { isFinished } from "./outcome";
import { currentWork, keyOf, opened, withWork, type Session } from "./session";
import { kindOfConflict, stateOf } from "./status";
import { lastStop, type Work } from "./work";

/** A lockfile is written from its manifests, so it comes after them. */
export function lockfilesLast<T>(items: Iterable<T>, targetOf: (item: T) => Target): T[] {
  const all = [...items];
  const isLast = (item: T): boolean => isLockfile(targetOf(item).path);
  return [...all.filter((item) => !isLast(item)), ...all.filter(isLast)];
}

/** The files that have, or had, something to decide. */
export function conflictedWorks({ works }: Session): Work[] {
  const conflicted = [...works.values()].filter(({ kind }) => kind !== "merged");
  return lockfilesLast(conflicted, ({ file }) => file.target);
}

/** The keys of the files that the filter lets through. */
export function listed(session: Session): string[] {
  const wanted = session.filter.toLowerCase();
  const matches = (work: Work): boolean =>
    [work.file.target.shown, kindOfConflict(work), stateOf(work, session.insights)].some((text) =>
      text.toLowerCase().includes(wanted),
    );
  const merged = [...session.works.values()].filter(({ kind }) => kind === "merged");
  return [...conflictedWorks(session), ...merged]
    .filter((work) => wanted === "" || matches(work))
    .map(({ file }) => keyOf(file.target));
}

/** The overview, with its cursor on a file that is listed, if any is. */
export function inOverview(session: Session): Session {
  const keys = listed(session);
  const at = keys.includes(session.at) ? session.at : (keys[0] ?? session.at);
  return { ...session, at, screen: "overview", scroll: 0, picking: undefined };
}

/** The nearest listed file that is not accepted yet. */
export function otherOpenFile(session: Session, step: 1 | -1, wraps: boolean): string | undefined {
  const keys = conflictedWorks(session).map(({ file }) => keyOf(file.target));
  const isListed = new Set(listed(session));
  const from = keys.indexOf(session.at);
  for (let distance = 1; distance <= keys.length; distance++) {
    const place = from + step * distance;
    const key = keys[wraps ? (place + 2 * keys.length) % keys.length : place];
    if (key && key !== session.at && isListed.has(key) && !session.works.get(key)!.outcome)
      return key;
  }
  return undefined;
}

/** To the neighbouring conflict, in this file or the next. `undefined` if there is none. */
export function moved(session: Session, step: 1 | -1): Session | undefined {
  const work = currentWork(session);
  if (work.kind === "text" && !work.stale && !work.outcome) {
    const cursor = work.cursor + step;
    if (cursor >= 0 && cursor <= lastStop(work)) return withWork(session, { ...work, cursor });
  }
  if (work.kind === "merged") {
    const keys = listed(session).filter((one) => session.works.get(one)!.kind === "merged");
    const neighbour = keys[keys.indexOf(session.at) + step];
    return neighbour === undefined ? undefined : opened(session, neighbour);
  }
  const key = otherOpenFile(session, step, false);
  if (key === undefined) return undefined;
  const next = opened(session, key);
  const entered = currentWork(next);
  if (entered.kind !== "text") return next;
  return withWork(next, { ...entered, cursor: step > 0 ? 0 : lastStop(entered) });
}

/** Where the user is taken once the file at hand is accepted. */
export function onward(session: Session): Session {
  if (!currentWork(session).outcome) return session;
  const at = otherOpenFile(session, 1, true);
  if (at !== undefined) return session.screen === "file" ? opened(session, at) : { ...session, at };
  // The filter has nothing left to show.
  const unfiltered = { ...session, filter: "" };
  return inOverview({ ...unfiltered, at: otherOpenFile(unfiltered, 1, true) ?? session.at });
}

export function isAllAccepted(session: Session): boolean {
  return conflictedWorks(session).every(({ outcome }) => outcome && isFinished(outcome));
}

/** The arguments of the Git command that the end of this run leads to, if there is one. */
export function offeredContinuation(session: Session): string[] | undefined {
  const isDue = session.isComplete && session.stage && isAllAccepted(session);
  return isDue ? continuation(session.place.operation) : undefined;
}

/** `undefined` until the merge has been checked as it now stands. */
export function findingsOfMerge({ checked, steps }: Session): readonly FileFinding[] | undefined {
  return checked?.steps === steps ? checked.findings : undefined;
}

export function openManifests(session: Session, lockfile: Target): Target[] {
  return conflictedWorks(session)
    .filter(({ outcome }) => !outcome || !isFinished(outcome))
    .map(({ file }) => file.target)
    .filter(({ place, path }) => place === lockfile.place && isManifestOf(lockfile.path, path));
}
