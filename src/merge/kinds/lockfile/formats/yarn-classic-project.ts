/** Yarn 1 does not record what package.json declares, so that is inferred from the three versions. */
import { listSides, mapSides, type Sides } from "../../../../conflict/sides";
import { groupBy } from "../../../../multimap";
import { NO_FIELDS, type Fields } from "../fields";
import { graphOf, reach } from "../graph";
import type { Entry, Format, Graph, Lock, Memory } from "../lock";
import { splitName } from "./names";

/** Adds an entry for the project. It declares each descriptor that, in some version, no package needs. */
export function withProjects(locks: Sides<Lock>, format: Format, memory: Memory): Sides<Lock> {
  const unneeded = mapSides(locks, (lock) => unneededDescriptors(graphOf(lock, format, memory)));
  const declared = [...new Set(listSides(unneeded).flat())].sort();
  return mapSides(locks, (lock, side) => {
    const present = declared.filter((key) => lock.entries.has(key)).map(splitName);
    const ranges = [...groupBy(present, ([name]) => name)].map(([name, found]) => [
      name,
      found.length === 1 ? found[0]![1] : found.map(([, range]) => range),
    ]);
    const own = { dependencies: Object.fromEntries(ranges) as Fields };
    const project = format.entryOf({ key: "", own, shared: NO_FIELDS });
    return {
      ...lock,
      entries: new Map(lock.entries).set("", project),
      details: { unneeded: unneeded[side] },
    };
  });
}

function unneededDescriptors(graph: Graph): string[] {
  const all = [...graph.entries.values()];
  const needed = new Set<Entry | undefined>();
  for (const entry of all) for (const { target } of graph.edgesFrom(entry)) needed.add(target);
  const tops = all.filter((entry) => !needed.has(entry));
  // Packages that need each other in a circle have no top. Any of them may be declared.
  const reached = reach(graph, undefined, tops);
  return [...tops, ...all.filter((entry) => !reached.has(entry))].map(({ key }) => key);
}

/** A declared descriptor is hidden where a package needs the very same one. These may be such. */
export function possiblyDeclared({ base, ours, theirs }: Sides<Graph>): string[] {
  const declaredBefore = new Set(base.details.unneeded as string[]);
  const keptByBoth = [...base.entries.keys()].filter(
    (key) => ours.entries.has(key) && theirs.entries.has(key),
  );
  const bySides = [ours, theirs].flatMap((side) => {
    const visible = side.details.unneeded as string[];
    // The side may have begun to declare it, in the same change that removed its last user.
    const uncovered = visible.filter((key) => base.entries.has(key) && !declaredBefore.has(key));
    // The side has either removed such a name, or raised it to a range that is hidden.
    const vanished = new Set(
      [...declaredBefore].filter((key) => !side.entries.has(key)).map((key) => splitName(key)[0]),
    );
    for (const key of visible) vanished.delete(splitName(key)[0]);
    const hidden =
      vanished.size === 0
        ? []
        : [...side.entries.keys()].filter((key) => vanished.has(splitName(key)[0]));
    return [...uncovered, ...hidden];
  });
  return [...keptByBoth, ...bySides];
}
