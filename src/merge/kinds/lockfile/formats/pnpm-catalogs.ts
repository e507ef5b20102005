/** A project may take a range from a catalog. The file then holds the catalog's version as well. */
import { fieldAt, fieldsOf, type Fields } from "../fields";
import { projectsOf } from "../graph";
import type { Edge, Graph } from "../lock";
import { satisfies } from "../satisfies";
import { scalarOf, unquote } from "./outline";

function catalogOf({ need }: Edge): string | undefined {
  if (!need.range?.startsWith("catalog:")) return undefined;
  return need.range.slice("catalog:".length) || "default";
}

function usesOf(graph: Graph, catalog: string, name: string): Edge[] {
  return graph.edgesNamed(name).filter((edge) => catalogOf(edge) === catalog);
}

/** pnpm lists only what some project takes from a catalog. */
export function usedCatalogs(graph: Graph): Fields | undefined {
  const catalogs = Object.entries(fieldsOf(graph.header.catalogs)).flatMap(([catalog, items]) => {
    const used = Object.entries(fieldsOf(items)).filter(
      ([name]) => usesOf(graph, unquote(catalog), unquote(name)).length > 0,
    );
    return used.length > 0 ? [[catalog, Object.fromEntries(used)] as const] : [];
  });
  return catalogs.length > 0 ? Object.fromEntries(catalogs) : undefined;
}

export function catalogFaults(graph: Graph): string[] {
  const edges = projectsOf(graph).flatMap((project) => graph.edgesFrom(project));
  return edges.flatMap((edge) => {
    const catalog = catalogOf(edge);
    const { need, target } = edge;
    if (catalog === undefined || !target) return [];
    const items = fieldsOf(quotedFieldAt(fieldsOf(graph.header.catalogs), catalog));
    const { specifier, version } = fieldsOf(quotedFieldAt(items, need.name));
    const fits = satisfies(target, { name: need.name, range: scalarOf(specifier) }) !== false;
    if (fits && scalarOf(version) === target.version) return [];
    return [`${target.id} is not the version in the catalog ${catalog}`];
  });
}

function quotedFieldAt(fields: Fields, key: string): Fields[string] {
  return fieldAt(fields, key) ?? fieldAt(fields, `'${key}'`);
}
