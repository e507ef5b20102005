import { mapSides, type Sides } from "../../../conflict/sides";
import type { MergeSettings } from "../../options";
import type { MergeRule } from "../../rules";
import { allFaults, newFaults } from "./faults";
import { graphOf } from "./graph";
import type { Format, Lock } from "./lock";
import { meetNeeds } from "./meet-needs";
import { mergeEntries, mergeHeader, type LockMerge } from "./merge-entries";
import { checkOverrides } from "./overrides";
import { neededEntries } from "./prune";

export interface MergedLock {
  /** With LF line ends. */
  readonly text: string;
  readonly rules: readonly MergeRule[];
}

/** Merges three versions of a lockfile. `doubt` is told each reason not to trust the result. */
export function mergeGraphs(
  locks: Sides<Lock>,
  format: Format,
  settings: MergeSettings,
  doubt: (reason: string) => void,
): MergedLock {
  const sides = mapSides(format.complete?.(locks, doubt) ?? locks, (lock) => graphOf(lock, format));
  const merge: LockMerge = { sides, format, settings, doubt, rules: new Set(["lockfile"]) };
  const lock = { ...locks.ours, header: mergeHeader(merge), duplicateKeys: [] };
  const draft = mergeEntries(merge);
  meetNeeds(merge, draft);
  const entries = neededEntries(merge, graphOf({ ...lock, entries: draft }, format));
  const merged = graphOf({ ...lock, entries }, format);
  checkOverrides(merge, merged);
  const faultsOfSides = () => [sides.ours, sides.theirs].flatMap(allFaults);
  for (const { message } of newFaults(allFaults(merged), faultsOfSides)) doubt(message);
  return { text: format.print(merged, sides), rules: [...merge.rules] };
}
