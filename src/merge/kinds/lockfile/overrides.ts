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
  const { base } = sides;
  for (const name of ["ours", "theirs"] as const) {
    const side = sides[name];
    const isChanged = (field: string): boolean =>
      !isSameValue(side.header[field], base.header[field]);
    const setting = format.resolutionSettings?.find(isChanged);
    if (format.recordsOverrides && !setting && !SELECTING_FIELDS.some(isChanged)) continue;
    const foreign = edgesUnknownTo(side, merged);
    if (setting && foreign.length > 0)
      doubt(`${name} changed ${setting}, which bears on the other side's packages`);
    const changed = format.recordsOverrides ? undefined : namesWithOtherEntries(side, base);
    const suspects = foreign.filter(
      ({ need }) => !need.isPeer && (changed?.has(need.name) ?? true),
    );
    if (suspects.length === 0) continue;
    const names = new Set(suspects.map(({ need }) => need.name));
    const overridesIn = format.recordsOverrides ? recordedOverrides : inferredOverrides;
    const [before, after] = [overridesIn(base, names), overridesIn(side, names)];
    const edge = suspects.find(({ need }) => before.get(need.name) !== after.get(need.name));
    if (edge)
      doubt(`${name} changed an override of ${edge.need.name}, which ${describe(edge.from)} needs`);
  }
}

/** An override that changed no entry of its name does not show. */
function namesWithOtherEntries(side: Graph, base: Graph): Set<string> {
  const names = new Set<string>();
  for (const [one, other] of [
    [side, base],
    [base, side],
  ] as const)
    for (const { key, id, name } of one.entries.values())
      if (other.entries.get(key)?.id !== id) names.add(name);
  return names;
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

/** The overrides for each name, as text to compare. */
function recordedOverrides({ header }: Graph, names: ReadonlySet<string>): Map<string, string> {
  const all = SELECTING_FIELDS.flatMap((field) => Object.entries(fieldsOf(header[field])));
  const textFor = (name: string): string =>
    JSON.stringify(all.filter(([selector]) => selects(unquote(selector), name)));
  return new Map([...names].map((name) => [name, textFor(name)]));
}

/** The same for npm and Yarn, where an override shows in a version outside the range, or in no entry. */
function inferredOverrides(graph: Graph, names: ReadonlySet<string>): Map<string, string> {
  const edgesByName = new Map<string, Edge[]>();
  for (const from of graph.entries.values())
    for (const need of from.needs)
      if (names.has(need.name) && !need.isPeer)
        append(edgesByName, need.name, {
          from,
          need,
          target: graph.format.locate(graph.entries, from, need),
        });
  const textFor = (name: string): string => {
    const edges = edgesByName.get(name) ?? [];
    const forced = edges.filter(({ need, target }) => target && satisfies(target, need) === false);
    const lacksEntry = edges.some(({ need, target }) => !target && !need.isOptional);
    const standIns = lacksEntry ? standInsFor(name, edges, graph) : [];
    return [...new Set(forced.map(({ target }) => target!.id)), ...standIns].sort().join();
  };
  return new Map([...names].map((name) => [name, textFor(name)]));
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
