import { fieldAt, fieldsOf, stringOf } from "../fields";
import { projectsOf } from "../graph";
import type { Graph } from "../lock";
import { satisfies } from "../satisfies";

/** The range of `catalog:` and `catalog:name` is in the header. */
export function catalogFaults(graph: Graph): string[] {
  const { catalog, catalogs } = graph.header;
  const edges = projectsOf(graph).flatMap((project) => graph.edgesFrom(project));
  return edges.flatMap(({ need: { name, range: specifier }, target }) => {
    if (!specifier?.startsWith("catalog:") || !target) return [];
    const named = fieldAt(fieldsOf(catalogs), specifier.slice("catalog:".length) || "default");
    const range = stringOf(fieldAt(fieldsOf(named ?? catalog), name));
    if (range === undefined) return [`the catalog lacks ${name}`];
    const fits = satisfies(target, { name, range }) !== false;
    return fits ? [] : [`the catalog has ${name}@${range}, but ${target.id} is locked`];
  });
}
