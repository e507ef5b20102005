/** A setting that one side changed has not been applied to the packages that the other side brings. */
import { append } from "../../../multimap";
import { fieldsOf, isSameValue } from "./fields";
import { unquote } from "./formats/outline";
import { describe, isAsInSide } from "./graph";
import type { Edge, Graph } from "./lock";
import { edgeFor, edgesOfCounterpart } from "./meet-needs";
import type { LockMerge } from "./merge-entries";
import { satisfies } from "./satisfies";

/** The header's fields whose keys select packages, such as `axe`, `axe@1` or `hoe>axe`. */
const SELECTING_FIELDS = ["overrides", "patchedDependencies"];

export function checkOverrides({ sides, format, doubt }: LockMerge, merged: Graph): void {
  for (const name of ["ours", "theirs"] as const) {
    const side = sides[name];
    const foreign = edgesUnknownTo(side, merged);
    const setting = format.resolutionSettings?.find(
      (field) => !isSameValue(side.header[field], sides.base.header[field]),
    );
    if (setting && foreign.length > 0)
      doubt(`${name} changed ${setting}, which bears on the other side's packages`);
    const changed = namesChangedIn(side, sides.base);
    const suspects = foreign.filter(({ need }) => !need.isPeer && changed(need.name));
    if (suspects.length === 0) continue;
    const names = new Set(suspects.map(({ need }) => need.name));
    const [before, after] = [overridesOf(names, sides.base), overridesOf(names, side)];
    const edge = suspects.find(({ need }) => before(need.name) !== after(need.name));
    if (edge)
      doubt(`${name} changed an override of ${edge.need.name}, which ${describe(edge.from)} needs`);
  }
}

/** An override cannot have changed for a name whose entries and recorded overrides are as they were. */
function namesChangedIn(side: Graph, base: Graph): (name: string) => boolean {
  if (SELECTING_FIELDS.some((field) => !isSameValue(side.header[field], base.header[field])))
    return () => true;
  const names = new Set<string>();
  for (const [one, other] of [
    [side, base],
    [base, side],
  ] as const)
    for (const { key, id, name } of one.entries.values())
      if (other.entries.get(key)?.id !== id) names.add(name);
  return (name) => names.has(name);
}

/** The edges that a side's manager has not resolved that way. */
function edgesUnknownTo(side: Graph, merged: Graph): Edge[] {
  const changed = [...merged.entries.values()].filter(
    (entry) => !isAsInSide(side, entry, merged.edgesFrom(entry)),
  );
  return changed.flatMap((entry) => {
    const known = edgesOfCounterpart(side, entry);
    return merged.edgesFrom(entry).filter(({ need, target }, index) => {
      const edge = edgeFor(known, need, index);
      return !edge || edge.need.range !== need.range || edge.target?.id !== target?.id;
    });
  });
}

/**
 * All that shows of the overrides for each of some names, as text to compare. npm and Yarn do not
 * record them, but a need then gets a version outside its range, or no entry.
 */
function overridesOf(names: ReadonlySet<string>, graph: Graph): (name: string) => string {
  const recorded = SELECTING_FIELDS.flatMap((field) =>
    Object.entries(fieldsOf(graph.header[field])),
  );
  const edgesByName = new Map<string, Edge[]>();
  for (const from of graph.entries.values())
    for (const need of from.needs)
      if (names.has(need.name) && !need.isPeer)
        append(edgesByName, need.name, {
          from,
          need,
          target: graph.format.locate(graph.entries, from, need),
        });
  const describeOne = (name: string): string => {
    const selecting = recorded.filter(([selector]) => selects(unquote(selector), name));
    if (selecting.length > 0) return JSON.stringify(selecting);
    const edges = edgesByName.get(name) ?? [];
    const lacksEntry = edges.some(({ need, target }) => !target && !need.isOptional);
    const forced = edges.filter(({ need, target }) => target && satisfies(target, need) === false);
    const signs = [
      ...forced.map(({ target }) => target!.id),
      ...(lacksEntry ? standInsFor(name, edges, graph) : []),
    ];
    return [...new Set(signs)].sort().join();
  };
  const byName = new Map([...names].map((name) => [name, describeOne(name)]));
  return (name) => byName.get(name)!;
}

/** The entries of a name that no need leads to. */
function standInsFor(name: string, edges: readonly Edge[], graph: Graph): string[] {
  const targets = new Set(edges.map(({ target }) => target));
  const unused = [...graph.entries.values()].filter(
    (one) => one.name === name && !targets.has(one),
  );
  return [name, ...unused.map(({ key }) => key)];
}

function selects(selector: string, name: string): boolean {
  return selector.split(">").some((part) => part === name || part.startsWith(`${name}@`));
}
