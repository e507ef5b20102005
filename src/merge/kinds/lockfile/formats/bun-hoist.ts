/** Bun's tree follows from the graph alone: it places the packages anew whenever it writes the file. */
import type { Sides } from "../../../../conflict/sides";
import { groupBy } from "../../../../multimap";
import { compareCodeUnits } from "../fields";
import { projectsOf } from "../graph";
import type { Edge, Entries, Entry, Graph, Need } from "../lock";
import { edgeFor } from "../meet-needs";
import { isLater, satisfies } from "../satisfies";
import { lookUp, type TreeKeys } from "./tree";

/** Any sound tree installs, so the merged one stands unless these rules give both sides' trees too. */
export function layOutAsBun(merged: Graph, sides: Sides<Graph>, keys: TreeKeys): Entries {
  const tree = hoisted(merged, keys);
  if (!tree || isSameTree(tree, merged.entries)) return merged.entries;
  const isReproduced = (side: Graph): boolean => isSameTree(hoisted(side, keys), side.entries);
  return isReproduced(sides.ours) && isReproduced(sides.theirs) ? tree : merged.entries;
}

function isSameTree(tree: Entries | undefined, other: Entries): boolean {
  return (
    tree?.size === other.size &&
    [...tree.values()].every(({ key, id }) => other.get(key)?.id === id)
  );
}

/** Breadth first, each package goes to the top, or next to its user if another version is in sight. */
function hoisted(graph: Graph, keys: TreeKeys): Entries | undefined {
  const projects = projectsOf(graph).sort((a, b) => compareCodeUnits(a.key, b.key));
  const tree = new Map(projects.map((project) => [project.key, project]));
  const queue = projects.map((entry) => ({ key: entry.key, entry }));
  const byName = groupBy(graph.entries.values(), ({ name }) => name);
  const rootNeeds = new Set(graph.entries.get("")?.needs.map(({ name }) => name));
  for (const { key: host, entry } of queue) {
    // What is bundled, and packages that nest without end, are left where they are.
    if (entry.isBundled || tree.size > graph.entries.size * 4) return undefined;
    for (const edge of graph.edgesFrom(entry).toSorted(inBunOrder)) {
      const { need } = edge;
      const target = targetOf(edge, graph, byName.get(need.name) ?? []);
      if (!target) continue;
      const inSight =
        host === entry.key
          ? graph.format.locate(tree, entry, need)
          : lookUp(keys, tree, host, need.name);
      const isRootChoice = inSight?.key === need.name && rootNeeds.has(need.name);
      const suitsPeer = need.isPeer && inSight && (isRootChoice || satisfies(inSight, need));
      if (inSight?.id === target.id || suitsPeer) continue;
      const key = keys.childOf(inSight ? host : "", need.name);
      if (tree.has(key)) continue;
      tree.set(key, key === target.key ? target : graph.format.entryOf({ ...target, key }));
      queue.push({ key, entry: target });
    }
  }
  return tree;
}

/** Bun resolves a need once for all copies of a package, and a peer to the latest version that fits. */
function targetOf(
  { from, need, target }: Edge,
  graph: Graph,
  namesakes: readonly Entry[],
): Entry | undefined {
  if (namesakes.length < 2) return target;
  const ofCopies = (): Entry[] =>
    graph.copiesOf(from.id).flatMap((copy) => edgeFor(graph.edgesFrom(copy), need)?.target ?? []);
  return (need.isPeer && !need.isOptional ? namesakes : ofCopies())
    .filter((other) => other !== target && satisfies(other, need))
    .reduce((latest, other) => (!latest || isLater(other, latest) ? other : latest), target);
}

function inBunOrder(a: Edge, b: Edge): number {
  const rank = (need: Need): number => (need.isPeer ? 3 : need.isDev ? 0 : need.isOptional ? 1 : 2);
  return rank(a.need) - rank(b.need) || compareCodeUnits(a.need.name, b.need.name);
}
