/** A setting that one side changed has not been applied to the packages that the other side brings. */
import { fieldAt, fieldsOf, isSameValue } from "./fields";
import { unquote } from "./formats/outline";
import type { Edge, Graph } from "./lock";
import { describe, edgeFor, edgesOfCounterpart } from "./meet-needs";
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
    const edge = foreign.find(
      ({ need }) =>
        !need.isPeer && overridesOf(need.name, side) !== overridesOf(need.name, sides.base),
    );
    if (edge)
      doubt(`${name} changed an override of ${edge.need.name}, which ${describe(edge.from)} needs`);
  }
}

/** The edges that a side's manager has not resolved that way. */
function edgesUnknownTo(side: Graph, merged: Graph): Edge[] {
  return [...merged.entries.values()].flatMap((entry) => {
    const known = edgesOfCounterpart(side, entry);
    return merged.edgesFrom(entry).filter(({ need, target }, index) => {
      const edge = edgeFor(known, need, index);
      return !edge || edge.need.range !== need.range || edge.target?.id !== target?.id;
    });
  });
}

/**
 * All that shows of the overrides for a name, as text to compare. npm and Yarn do not record them,
 * but a need then gets a version outside its range, or no entry.
 */
function overridesOf(name: string, graph: Graph): string {
  const recorded = SELECTING_FIELDS.flatMap((field) => {
    const selectors = fieldsOf(graph.header[field]);
    return Object.keys(selectors)
      .filter((selector) => selects(unquote(selector), name))
      .map((selector) => [selector, fieldAt(selectors, selector)]);
  });
  if (recorded.length > 0) return JSON.stringify(recorded);
  const edges = graph.edgesNamed(name).filter(({ need }) => !need.isPeer);
  const forced = edges.flatMap(({ need, target }) => {
    if (target) return satisfies(target, need) === false ? [target.id] : [];
    return need.isOptional ? [] : standInsFor(name, edges, graph);
  });
  return [...new Set(forced)].sort().join();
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
