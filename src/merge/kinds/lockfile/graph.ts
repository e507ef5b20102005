import { groupBy } from "../../../multimap";
import type { Edge, Entries, Entry, Format, Graph, Lock, Memory } from "./lock";

export function graphOf(lock: Lock, format: Format, memory: Memory): Graph {
  const { entries } = lock;
  const edges = new Map<Entry, readonly Edge[]>();

  let byId: Map<string, Entry[]> | undefined;
  const edgesFrom = (from: Entry): readonly Edge[] => {
    let found = edges.get(from);
    if (!found) edges.set(from, (found = resolveNeeds(entries, from, format, memory)));
    return found;
  };
  return {
    ...lock,
    format,
    edgesFrom,
    copiesOf: (id) => (byId ??= groupBy(entries.values(), (entry) => entry.id)).get(id) ?? [],
  };
}

/** Gives the same array as for another version of the file, if the needs get the same entries. */
function resolveNeeds(
  entries: Entries,
  from: Entry,
  format: Format,
  memory: Memory,
): readonly Edge[] {
  const known = memory.edges.get(from);
  if (known?.every(({ need, target }) => format.locate(entries, from, need) === target))
    return known;
  const edges = from.needs.map((need) => ({
    from,
    need,
    target: format.locate(entries, from, need),
  }));
  memory.edges.set(from, edges);
  return edges;
}

/** Whether a side has the very same entry, with the very same answers to its needs. */
export function isAsInSide(side: Graph, entry: Entry, edges: readonly Edge[]): boolean {
  return side.entries.get(entry.key) === entry && side.edgesFrom(entry) === edges;
}

export function projectsOf({ entries }: Lock): Entry[] {
  return [...entries.values()].filter((entry) => entry.isProject && !entry.isAlias);
}

/** The entries that `roots` lead to, over the edges that `follows` accepts. */
export function reach(
  graph: Graph,
  follows: (edge: Edge) => boolean = () => true,
  roots: readonly Entry[] = projectsOf(graph),
): Set<Entry> {
  const reached = new Set(roots);
  for (const entry of reached)
    for (const edge of graph.edgesFrom(entry))
      if (edge.target && follows(edge)) reached.add(edge.target);
  return reached;
}

const knownToInstallPeers = new WeakMap<Graph, boolean>();

/** npm's `legacy-peer-deps` is not in the file, but shows in a required peer that is missing. */
export function installsPeers(graph: Graph): boolean {
  const lacksPeer = (entry: Entry): boolean =>
    entry.needs.some(
      (need) =>
        need.isPeer &&
        !need.isOptional &&
        !need.key &&
        !graph.format.locate(graph.entries, entry, need),
    );
  if (!knownToInstallPeers.has(graph))
    knownToInstallPeers.set(graph, ![...graph.entries.values()].some(lacksPeer));
  return knownToInstallPeers.get(graph)!;
}

/** For a message. */
export function describe({ id, name, version, isProject }: Entry): string {
  return isProject || !version ? id || "the project" : `${name}@${version}`;
}
