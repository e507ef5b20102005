import { append, groupBy } from "../../../multimap";
import type { Edge, Entry, Format, Graph, Lock } from "./lock";

export function graphOf(lock: Lock, format: Format): Graph {
  const { entries } = lock;
  const edges = new Map<Entry, readonly Edge[]>();
  let byName: Map<string, Edge[]> | undefined;
  let byId: Map<string, Entry[]> | undefined;
  const edgesFrom = (from: Entry): readonly Edge[] => {
    let found = edges.get(from);
    if (!found) {
      found = from.needs.map((need) => ({
        from,
        need,
        target: format.locate(entries, from, need),
      }));
      edges.set(from, found);
    }
    return found;
  };
  return {
    ...lock,
    format,
    edgesFrom,
    edgesNamed(name) {
      if (!byName) {
        byName = new Map();
        for (const entry of entries.values())
          for (const edge of edgesFrom(entry)) append(byName, edge.need.name, edge);
      }
      return byName.get(name) ?? [];
    },
    copiesOf: (id) => (byId ??= groupBy(entries.values(), (entry) => entry.id)).get(id) ?? [],
  };
}

export function projectsOf({ entries }: Pick<Lock, "entries">): Entry[] {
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
    graph.edgesFrom(entry).some(({ need, target }) => need.isPeer && !need.isOptional && !target);
  if (!knownToInstallPeers.has(graph))
    knownToInstallPeers.set(graph, ![...graph.entries.values()].some(lacksPeer));
  return knownToInstallPeers.get(graph)!;
}
