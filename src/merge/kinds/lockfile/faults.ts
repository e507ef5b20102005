/** The one check of a lockfile's soundness, for our own result and for Git's. */
import { doubleDeclarations } from "../manifest/sections";
import { describe, isAsInSide, projectsOf, reach } from "./graph";
import type { Edge, Entry, Graph } from "./lock";
import { inheritedPeerFaults } from "./peers";
import { satisfies } from "./satisfies";

export interface LockFault {
  readonly kind: "duplicate" | "missing" | "unsatisfied" | "peer" | "unreadable";
  /** It names no place, so the same fault has the same message in each version of the file. */
  readonly message: string;
  /** The package or key that it is about. */
  readonly name: string;
}

/** Duplicate keys, and needs that are not met. What is just as in one of `sides` is passed over. */
export function basicFaults(
  graph: Graph,
  sides: readonly Graph[] = [],
  entries: Iterable<Entry> = entriesInUse(graph),
): LockFault[] {
  const faults = graph.findDuplicateKeys().map((name): LockFault => ({
    kind: "duplicate",
    name,
    message: `${name} is there twice`,
  }));
  for (const entry of entries) {
    const edges = graph.edgesFrom(entry);
    if (sides.some((side) => isAsInSide(side, entry, edges))) continue;
    for (const edge of edges) {
      const fault = faultOfEdge(edge);
      if (fault && !sides.some((side) => hasFault(side, edge, fault))) faults.push(fault);
    }
  }
  return faults;
}

function entriesInUse(graph: Graph): Iterable<Entry> {
  // Yarn 1 lists no project, so any entry may be in use.
  return projectsOf(graph).length > 0 ? reach(graph) : graph.entries.values();
}

function hasFault(side: Graph, { from }: Edge, { message }: LockFault): boolean {
  const edges = side.copiesOf(from.id).flatMap((copy) => side.edgesFrom(copy));
  return edges.some((edge) => faultOfEdge(edge)?.message === message);
}

/** What is wrong with our own result and with neither side, down to what would install all the same. */
export function faultsOfMerge(merged: Graph, sides: readonly Graph[]): string[] {
  let peerFaults = inheritedPeerFaults(merged);
  let others = projectFaults(merged);
  for (const side of sides) {
    const owners = new Set(peerFaults.map(({ id }) => id));
    const knownOfPeers = inheritedPeerFaults(side, owners).map(({ message }) => message);
    const known = new Set([...knownOfPeers, ...(others.length > 0 ? projectFaults(side) : [])]);
    peerFaults = peerFaults.filter(({ message }) => !known.has(message));
    others = others.filter((message) => !known.has(message));
  }
  return [
    ...others,
    ...[...basicFaults(merged, sides, merged.entries.values()), ...peerFaults].map(
      ({ message }) => message,
    ),
  ];
}

function projectFaults(graph: Graph): string[] {
  return [
    ...projectsOf(graph).flatMap((project) =>
      doubleDeclarations(project.own).map((doubled) => `${describe(project)} has ${doubled}`),
    ),
    ...(graph.format.otherFaults?.(graph) ?? []),
  ];
}

function faultOfEdge({ from, need, target }: Edge): LockFault | undefined {
  if (target ? satisfies(target, need) !== false : need.isPeer && need.isOptional && !need.key)
    return undefined;
  const { name, range, key } = need;
  const asked = range === undefined ? key : `${name}@${range}`;
  const answer = target ? `gets ${target.id}` : "there is no entry for it";
  const isLookedUpPeer = need.isPeer && key === undefined;
  return {
    kind: isLookedUpPeer ? "peer" : target ? "unsatisfied" : "missing",
    name,
    message: `${describe(from)} needs ${asked}${need.isPeer ? " as a peer" : ""}, but ${answer}`,
  };
}
