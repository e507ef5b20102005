/** The one check of a lockfile's soundness, for our own result and for Git's. */
import { projectsOf, reach } from "./graph";
import type { Edge, Entry, Graph } from "./lock";
import { describe } from "./meet-needs";
import { inheritedPeerFaults } from "./peers";
import { satisfies } from "./satisfies";

export interface LockFault {
  readonly kind: "duplicate" | "missing" | "unsatisfied" | "peer" | "other";
  /** It names no place, so the same fault has the same message in each version of the file. */
  readonly message: string;
  /** The package or key that it is about. */
  readonly name: string;
}

/** Duplicate keys, and needs that are not met. */
export function basicFaults(graph: Graph): LockFault[] {
  const faults = graph.duplicateKeys.map((name): LockFault => ({
    kind: "duplicate",
    name,
    message: `${name} is there twice`,
  }));
  const roots = graph.format.hidesProjects ? [...graph.entries.values()] : projectsOf(graph);
  for (const entry of reach(graph, undefined, roots))
    for (const edge of graph.edgesFrom(entry)) {
      const fault = faultOfEdge(edge);
      if (fault) faults.push(fault);
    }
  return faults;
}

/** Also what a manager would install, but not have written. */
export function allFaults(graph: Graph): LockFault[] {
  const others = [
    ...projectsOf(graph).flatMap(doubleDeclarations),
    ...inheritedPeerFaults(graph),
    ...(graph.format.otherFaults?.(graph) ?? []),
  ];
  return [
    ...basicFaults(graph),
    ...others.map((message): LockFault => ({ kind: "other", name: "", message })),
  ];
}

function faultOfEdge({ from, need, target }: Edge): LockFault | undefined {
  if (target ? satisfies(target, need) !== false : need.isPeer && need.isOptional && !need.key)
    return undefined;
  const { name, range, key } = need;
  const asked = range === undefined ? key : `${name}@${range}`;
  const answer = target ? `gets ${target.id}` : "has no entry for it";
  const isLookedUpPeer = need.isPeer && key === undefined;
  return {
    kind: isLookedUpPeer ? "peer" : target ? "unsatisfied" : "missing",
    name,
    message: `${describe(from)} needs ${asked}${need.isPeer ? " as a peer" : ""}, but ${answer}`,
  };
}

/** Managers keep only one of the two, so the file would not be theirs. */
function doubleDeclarations(project: Entry): string[] {
  const declared = project.needs.filter(({ isPeer }) => !isPeer);
  const forDevelopment = new Set(declared.filter(({ isDev }) => isDev).map(({ name }) => name));
  return declared
    .filter(({ name, isDev }) => !isDev && forDevelopment.has(name))
    .map(({ name }) => `${describe(project)} has ${name} in devDependencies and dependencies`);
}

/** The faults of a result that neither side had. The sides are looked at only if it has any. */
export function newFaults(
  faults: readonly LockFault[],
  faultsOfSides: () => readonly LockFault[],
): LockFault[] {
  if (faults.length === 0) return [];
  const known = new Set(faultsOfSides().map(({ message }) => message));
  return faults.filter(({ message }) => !known.has(message));
}
