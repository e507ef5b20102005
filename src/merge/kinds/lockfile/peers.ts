/** In pnpm and Yarn, a package gets a peer from the nearest package above it that depends on it. */
import { append } from "../../../multimap";
import { describe } from "./graph";
import type { Entry, Graph, Need } from "./lock";
import { satisfies } from "./satisfies";

export interface PeerFault {
  /** Of the package that has the peer. */
  readonly id: string;
  readonly message: string;
}

/** `among` limits the check to the packages with these ids. */
export function inheritedPeerFaults(graph: Graph, among?: ReadonlySet<string>): PeerFault[] {
  const owners = [...graph.entries.values()].filter(
    ({ id, inheritedPeers }) => inheritedPeers?.length && (among?.has(id) ?? true),
  );
  if (owners.length === 0) return [];
  const dependents = new Map<Entry, Entry[]>();
  const names = new Set<string>();
  for (const entry of graph.entries.values())
    for (const { need, target } of graph.edgesFrom(entry)) {
      if (target && !need.isPeer) append(dependents, target, entry);
      names.add(need.name);
    }
  return owners.flatMap((owner) =>
    owner.inheritedPeers!.flatMap((peer) => {
      if (peer.isOptional && !names.has(peer.name)) return [];
      const locked = targetOf(graph, owner, peer.name);
      return [...providersOf(graph, dependents, owner, peer.name)]
        .flatMap((provided) => faultOf(owner, peer, locked, provided, graph))
        .map((message) => ({ id: owner.id, message }));
    }),
  );
}

function targetOf(graph: Graph, entry: Entry, name: string): Entry | undefined {
  const index = entry.needs.findIndex((need) => need.name === name);
  return index < 0 ? undefined : graph.edgesFrom(entry)[index]!.target;
}

/** What each way up from `owner` provides. `undefined` stands for a way that provides nothing. */
function providersOf(
  graph: Graph,
  dependents: ReadonlyMap<Entry, readonly Entry[]>,
  owner: Entry,
  name: string,
): Set<Entry | undefined> {
  const provided = new Set<Entry | undefined>();
  const above = new Set(dependents.get(owner));
  for (const entry of above) {
    const target = entry.name === name ? entry : targetOf(graph, entry, name);
    if (target) provided.add(target);
    else if (entry.isProject) provided.add(graph.format.peerOfLastResort?.(graph, name));
    else for (const dependent of dependents.get(entry) ?? []) above.add(dependent);
  }
  return provided;
}

/** `locked` is what the file records for the peer, or the owner's own dependency of that name. */
function faultOf(
  owner: Entry,
  peer: Need,
  locked: Entry | undefined,
  provided: Entry | undefined,
  graph: Graph,
): string[] {
  const needs = `${describe(owner)} needs ${peer.name}@${peer.range} as a peer`;
  const given = provided ?? (graph.format.recordsPeers ? locked : undefined);
  if (given && satisfies(given, peer) === false) return [`${needs}, but gets ${describe(given)}`];
  if (!provided) return locked || peer.isOptional ? [] : [`${needs}, but nothing provides it`];
  if (!graph.format.recordsPeers || locked?.id === provided.id) return [];
  return [`${needs}, and is locked with ${locked?.id ?? "none"} where ${provided.id} is installed`];
}
