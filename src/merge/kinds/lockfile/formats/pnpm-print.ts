import type { Sides } from "../../../../conflict/sides";
import { compareCodeUnits, fieldsOf, inOrder, NO_FIELDS, stringOf, type Fields } from "../fields";
import { mergedFlags, type FlagRule } from "../flags";
import { projectsOf, reach } from "../graph";
import type { Graph } from "../lock";
import { LONGEST_PLAIN_KEY, printField } from "./outline";
import { usedCatalogs } from "./pnpm-catalogs";
import { FIELD_ORDER, importerPath, packageKeyOf, quote, type PnpmVersion } from "./pnpm-entries";

const HEADER_ORDER = [
  "lockfileVersion",
  "settings",
  "catalogs",
  "neverBuiltDependencies",
  "onlyBuiltDependencies",
  "overrides",
  "packageExtensionsChecksum",
  "pnpmfileChecksum",
  "patchedDependencies",
  "dependencies",
  "optionalDependencies",
  "devDependencies",
  "dependenciesMeta",
  "importers",
  "packages",
];

export function printPnpm(merged: Graph, sides: Sides<Graph>, version: PnpmVersion): string {
  const flagsOf = mergedFlags(merged, sides, flagsByUse(version));
  const importers = new Map<string, Fields>();
  const packages = new Map<string, Fields>();
  const snapshots = new Map<string, Fields>();
  for (const entry of merged.entries.values()) {
    const { key, own, shared } = entry;
    const path = importerPath(key);
    if (path !== undefined) importers.set(path, own);
    else if (version === 6) packages.set(key, inOrder({ ...own, ...flagsOf(entry) }, FIELD_ORDER));
    else {
      packages.set(packageKeyOf(key), shared);
      const flags = flagsOf(entry);
      snapshots.set(key, flags === NO_FIELDS ? own : { ...own, ...flags });
    }
  }
  const { preamble, time, ...header } = merged.header;
  const isLone =
    importers.size === 1 && !(sides.ours.details.hasImporters && sides.theirs.details.hasImporters);
  const records = {
    ...header,
    catalogs: usedCatalogs(merged),
    ...(isLone && importers.get(".")),
    time: time && timesOfDirectDependencies(fieldsOf(time), merged),
  };
  const sections: Record<string, string | undefined> = {
    importers: isLone ? undefined : printTable("importers", importers),
    packages: printTable("packages", packages),
    snapshots: printTable("snapshots", snapshots),
  };
  for (const [name, value] of Object.entries(records))
    if (value !== undefined) sections[name] = printField(name, value, ": ");
  const texts = Object.values(sortHeader(sections)).filter((text) => text !== undefined);
  return (stringOf(preamble) ?? "") + texts.join("\n");
}

/** The fields that pnpm has no rank for come last, by name. */
function sortHeader(file: Fields): Fields {
  const byName = Object.entries(file).sort(([a], [b]) => compareCodeUnits(a, b));
  return inOrder(Object.fromEntries(byName), HEADER_ORDER);
}

/** A table has a blank line before each of its rows. */
function printTable(name: string, rows: ReadonlyMap<string, Fields>): string | undefined {
  const texts = [...rows.keys()].sort().map((key) => printRow(quote(key), rows.get(key)!));
  return texts.length > 0 ? `${name}:\n\n${texts.join("\n")}` : undefined;
}

function printRow(key: string, row: Fields): string {
  const text = printField(key, row, ": ", "  ");
  if (key.length <= LONGEST_PLAIN_KEY) return text;
  return `  ? ${key}\n  : ${text.slice(`  ${key}:`.length).trimStart()}`;
}

/** With `resolution-mode=time-based`, pnpm notes when each direct dependency was published. */
function timesOfDirectDependencies(times: Fields, merged: Graph): Fields {
  const edges = projectsOf(merged).flatMap((project) => merged.edgesFrom(project));
  const direct = new Set(edges.map(({ need }) => quote(packageKeyOf(need.key!))));
  return Object.fromEntries(Object.entries(times).filter(([key]) => direct.has(key)));
}

/** Version 6 also has `dev: true` or `dev: false` for what only one kind of dependency leads to. */
function flagsByUse(version: PnpmVersion): FlagRule {
  return (graph) => {
    const required = reach(graph, ({ need }) => !need.isOptional);
    if (version === 9) return (entry) => (required.has(entry) ? NO_FIELDS : { optional: "true" });
    const forUse = reach(graph, ({ need }) => !need.isDev);
    const forDevelopment = reach(graph, ({ from, need }) => !from.isProject || !!need.isDev);
    return (entry) => ({
      ...(forUse.has(entry) !== forDevelopment.has(entry) && { dev: String(!forUse.has(entry)) }),
      ...(!required.has(entry) && { optional: "true" }),
    });
  };
}
