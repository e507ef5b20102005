/** Bun's tree follows from the graph alone: it places the packages anew whenever it writes the file. */
import type { Sides } from "../../../../conflict/sides";
import { compareCodeUnits } from "../fields";
import { projectsOf } from "../graph";
import type { Edge, Entries, Entry, Graph, Need } from "../lock";
import { isLater, satisfies } from "../satisfies";
import { lookUp, type TreeKeys } from "./tree";

/** Any sound tree installs, so the merged one stands unless these rules give both sides' trees too. */
export function layOutAsBun(merged: Graph, sides: Sides<Graph>, keys: TreeKeys): Entries {
  const isReproduced = (side: Graph): boolean => {
    const tree = hoisted(side, keys);
    return (
      tree?.size === side.entries.size &&
      [...tree.values()].every(({ key, id }) => side.entries.get(key)?.id === id)
    );
  };
  const isKnownLayout = isReproduced(sides.ours) && isReproduced(sides.theirs);
  return (isKnownLayout && hoisted(merged, keys)) || merged.entries;
}

/** Breadth first, each package goes to the top, or next to its user if another version is in sight. */
function hoisted(graph: Graph, keys: TreeKeys): Entries | undefined {
  const projects = projectsOf(graph).sort((a, b) => compareCodeUnits(a.key, b.key));
  const tree = new Map(projects.map((project) => [project.key, project]));
  const queue = projects.map((entry) => ({ key: entry.key, entry }));
  const rootNeeds = new Set(graph.entries.get("")?.needs.map(({ name }) => name));
  for (const { key: host, entry } of queue) {
    // What is bundled, and packages that nest without end, are left where they are.
    if (entry.isBundled || tree.size > graph.entries.size * 4) return undefined;
    for (const edge of graph.edgesFrom(entry).toSorted(inBunOrder)) {
      const [need, target] = [edge.need, targetOf(edge, graph)];
      if (!target) continue;
      const inSight = lookUp(keys, tree, host, need.name);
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
function targetOf({ from, need, target }: Edge, graph: Graph): Entry | undefined {
  const isOpenPeer = need.isPeer && !need.isOptional;
  return graph
    .edgesNamed(need.name)
    .filter((edge) => isOpenPeer || (edge.from.id === from.id && edge.need.range === need.range))
    .flatMap((edge) => (edge.target && satisfies(edge.target, need) ? [edge.target] : []))
    .reduce((latest, other) => (!latest || isLater(other, latest) ? other : latest), target);
}

function inBunOrder(a: Edge, b: Edge): number {
  const rank = (need: Need): number => (need.isPeer ? 3 : need.isDev ? 0 : need.isOptional ? 1 : 2);
  return rank(a.need) - rank(b.need) || compareCodeUnits(a.need.name, b.need.name);
}
