/** The third step: what nothing needs any longer goes. */
import { installsPeers, projectsOf, reach } from "./graph";
import type { Edge, Entries, Entry, Graph } from "./lock";
import type { LockMerge } from "./merge-entries";

export function neededEntries(merge: LockMerge, draft: Graph): Entries {
  const sides = [merge.sides.ours, merge.sides.theirs];
  const withPeers = sides.every(installsPeers);
  const installs = ({ need }: Edge): boolean =>
    !need.isPeer || need.key !== undefined || (withPeers && !need.isOptional);
  const roots = projectsOf(draft);
  let needed = reach(draft, installs, roots);
  if (needed.size < draft.entries.size) {
    const neededBySide = sides.map((side) => reach(side, installs));
    /** The sides whose manager kept the entry though it would not install it for any need. */
    const keepers = ({ key }: Entry): Graph[] =>
      sides.filter((side, index) => {
        const entry = side.entries.get(key);
        return entry && !neededBySide[index]!.has(entry);
      });
    // Some versions of npm and Bun keep a package for as long as it is anyone's optional peer.
    const follows = (edge: Edge): boolean => installs(edge) || keepers(edge.target!).length > 0;
    for (let count = -1; count !== roots.length;) {
      count = roots.length;
      needed = reach(draft, follows, roots);
      for (const entry of draft.entries.values()) {
        const isKept =
          !needed.has(entry) &&
          draft.format.keepsUnneeded?.(entry) &&
          keepers(entry).some((side) => isStillHeld(entry, side, draft, needed));
        if (isKept) roots.push(entry);
      }
    }
  }
  for (const entry of draft.entries.values())
    if (!needed.has(entry) && mayBeNeededUnseen(entry, draft, needed))
      merge.doubt(`the file does not show whether package.json still needs ${entry.key}`);
  return new Map([...draft.entries].filter(([, entry]) => needed.has(entry)));
}

/** Whether the reason why a side kept an entry that nothing led to holds in the result too. */
function isStillHeld(entry: Entry, side: Graph, draft: Graph, needed: Set<Entry>): boolean {
  const kept = side.entries.get(entry.key)!;
  // It is held through another such entry, or as an optional peer, and goes when that does.
  if (isDependedOn(kept, side) && !reach(side, undefined, targetsOf(kept, side)).has(kept))
    return false;
  if (isOverridden(entry.name, side)) return isOverridden(entry.name, draft, needed);
  const host = draft.format.hostOf?.(entry.key);
  if (host === undefined) return true;
  const hostEntry = draft.entries.get(host);
  return !!hostEntry && needed.has(hostEntry) && hostEntry.id === side.entries.get(host)?.id;
}

function targetsOf(entry: Entry, graph: Graph): Entry[] {
  return graph.edgesFrom(entry).flatMap(({ target }) => target ?? []);
}

function isDependedOn(entry: Entry, graph: Graph): boolean {
  return graph.edgesNamed(entry.name).some(({ target }) => target === entry);
}

/** Yarn lists what `resolutions` puts in a range's place, and has no entry for the range itself. */
function isOverridden(name: string, graph: Graph, among?: Set<Entry>): boolean {
  return graph
    .edgesNamed(name)
    .some(({ from, need, target }) => !target && !need.isPeer && (among?.has(from) ?? true));
}

/** Both sides' managers kept it, and only their two changes together leave it without a visible use. */
function mayBeNeededUnseen(entry: Entry, draft: Graph, needed: Set<Entry>): boolean {
  if (draft.format.hidesProjects) return !isDependedOn(entry, draft) || false;
  return !!draft.format.keepsUnneeded?.(entry) && isOverridden(entry.name, draft, needed);
}
