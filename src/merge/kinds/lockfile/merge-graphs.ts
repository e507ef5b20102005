import { mapSides, type Sides } from "../../../conflict/sides";
import type { MergeSettings } from "../../options";
import type { MergeRule } from "../../rules";
import { faultsOfMerge } from "./faults";
import { graphOf } from "./graph";
import type { Entries, Format, Graph } from "./lock";
import { meetNeeds } from "./meet-needs";
import { emptyMemory } from "./memory";
import { mergeEntries, mergeHeader, type LockMerge } from "./merge-entries";
import { checkOverrides } from "./overrides";
import { neededEntries } from "./prune";
import { readSides } from "./read";

export interface MergedLock {
  /** With LF line ends. */
  readonly text: string;
  readonly rules: readonly MergeRule[];
}

/**
 * Merges three versions of a lockfile, or throws `Unreadable`. `doubt` is told each reason not to
 * trust the result.
 */
export function mergeGraphs(
  texts: Sides<string>,
  format: Format,
  settings: MergeSettings,
  doubt: (reason: string) => void,
): MergedLock {
  const memory = emptyMemory();
  const locks = readSides(texts, format, memory);
  const sides = mapSides(format.complete?.(locks, memory) ?? locks, (lock) =>
    graphOf(lock, format, memory),
  );
  const merge: LockMerge = { sides, format, memory, settings, doubt, rules: new Set(["lockfile"]) };
  const header = mergeHeader(merge);
  const graphWith = (entries: Entries): Graph =>
    graphOf({ ...locks.ours, header, entries, findDuplicateKeys: () => [] }, format, memory);
  const draft = meetNeeds(merge, mergeEntries(merge), graphWith);
  const regraph = (graph: Graph, entries: Entries): Graph =>
    entries === graph.entries ? graph : graphWith(entries);
  const pruned = regraph(draft, neededEntries(merge, draft));
  const merged = regraph(pruned, format.layOut?.(pruned, sides) ?? pruned.entries);
  checkOverrides(merge, merged);
  for (const fault of faultsOfMerge(merged, [sides.ours, sides.theirs])) doubt(fault);
  return { text: format.print(merged, sides), rules: [...merge.rules] };
}
