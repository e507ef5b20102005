/** yarn.lock of Yarn 1. It has no entry for the project, so one is made up from what the file shows. */
import { listSides, mapSides, type Sides } from "../../../../conflict/sides";
import { groupBy } from "../../../../multimap";
import { compareCodeUnits, fieldsOf, inOrder, NO_FIELDS, stringOf, type Fields } from "../fields";
import { graphOf, reach } from "../graph";
import { Unreadable, type Entry, type EntryData, type Format, type Lock, type Need } from "../lock";
import { compareUnquoted, splitName } from "./names";
import { printField, readOutline, scalarOf, unquote } from "./outline";
import { blocksOf, indexByDescriptor } from "./yarn";

const FIELD_ORDER = ["name", "version", "uid", "resolved", "integrity", "registry", "dependencies"];

export const yarnClassic: Format = {
  read,
  complete,
  entryOf,
  locate: (entries, _, { key }) => entries.get(key!),
  attach(entries, _, { key }, target) {
    entries.set(key!, entryOf({ ...target, key: key! }));
    return true;
  },
  compareNames: compareUnquoted,
  sortFields: (fields) => inOrder(fields, FIELD_ORDER),
  hidesProjects: true,
  print({ header, entries }) {
    const blocks = blocksOf([...entries.values()].filter(({ isProject }) => !isProject));
    blocks.sort((a, b) => compareCodeUnits(a.descriptors[0]!, b.descriptors[0]!));
    const texts = blocks.map(({ descriptors, body }) =>
      printField(descriptors.map(quote).join(", "), body, " "),
    );
    return (stringOf(header.preamble) ?? "") + texts.join("\n");
  },
};

function quote(text: string): string {
  return /^(?:true|false|[^a-zA-Z])|[:\s\\",[\]]/.test(text) ? JSON.stringify(text) : text;
}

function read(text: string): Lock {
  const version = /^# yarn lockfile v(\S+)/m.exec(text)?.[1] ?? "none";
  if (version !== "1") throw new Unreadable(`its version, ${version}, is not 1`);
  const { preamble, fields, duplicateKeys } = readOutline(text, " ");
  const all = Object.entries(fields).flatMap(([heading, body]) => {
    const keys = heading.match(/"[^"]*"|[^\s,]+/g)!.map(unquote);
    // An alias may have a block of its own for the same archive, so the name is part of the id.
    const own = { listedAs: splitName(keys[0]!)[0] };
    const first = entryOf({ key: keys[0]!, own, shared: fieldsOf(body) });
    return keys.map((key) => ({ ...first, key }));
  });
  const { entries, repeated } = indexByDescriptor(all);
  return {
    version,
    header: { preamble },
    entries,
    duplicateKeys: [...duplicateKeys, ...repeated],
    layout: NO_FIELDS,
  };
}

function entryOf({ key, own, shared }: EntryData): Entry {
  if (key === "") {
    const needs = needsIn(fieldsOf(own.dependencies), false);
    return { key, own, shared, id: "", name: "", version: undefined, needs, isProject: true };
  }
  const [listedAs, range] = splitName(key);
  const name = range.startsWith("npm:") ? splitName(range.slice("npm:".length))[0] : listedAs;
  const [version, resolved] = [scalarOf(shared.version), scalarOf(shared.resolved)];
  const source =
    resolved.startsWith("https://registry.yarnpkg.com/") || !resolved ? "" : ` from ${resolved}`;
  const needs = [
    ...needsIn(fieldsOf(shared.dependencies), false),
    ...needsIn(fieldsOf(shared.optionalDependencies), true),
  ];
  return {
    key,
    own,
    shared,
    id: `${stringOf(own.listedAs)}@${version}${source}`,
    name,
    version,
    needs,
  };
}

/** The made-up project has a list of ranges for a name that its workspaces differ on. */
function needsIn(ranges: Fields, isOptional: boolean): Need[] {
  return Object.entries(ranges).flatMap(([quoted, value]) =>
    [value].flat().map((one) => {
      const [name, range] = [unquote(quoted), scalarOf(one)];
      return { name, range, key: `${name}@${range}`, isOptional };
    }),
  );
}

/** A descriptor that no package needs, in any one version of the file, is one that a project declares. */
function complete(locks: Sides<Lock>, doubt: (reason: string) => void): Sides<Lock> {
  const unneeded = mapSides(locks, unneededDescriptors);
  const declared = new Set(listSides(unneeded).flat());
  for (const [side, other] of [
    ["ours", "theirs"],
    ["theirs", "ours"],
  ] as const)
    for (const key of unneeded[side])
      // Either the other side took it out of package.json, or this side has only now put it in.
      if (
        locks.base.entries.has(key) &&
        !unneeded.base.includes(key) &&
        !locks[other].entries.has(key)
      )
        doubt(`the file does not show whether package.json still needs ${key}`);
  return mapSides(locks, (lock) => {
    const present = [...declared].filter((key) => lock.entries.has(key)).sort();
    const ranges = [...groupBy(present.map(splitName), ([name]) => name)].map(([name, found]) => [
      name,
      found.length === 1 ? found[0]![1] : found.map(([, range]) => range),
    ]);
    const own = { dependencies: Object.fromEntries(ranges) as Fields };
    const project = entryOf({ key: "", own, shared: NO_FIELDS });
    return { ...lock, entries: new Map([["", project], ...lock.entries]) };
  });
}

function unneededDescriptors(lock: Lock): string[] {
  const all = [...lock.entries.values()];
  const needed = new Set(all.flatMap(({ needs }) => needs.map(({ key }) => key)));
  const tops = all.filter(({ key }) => !needed.has(key));
  // Packages that need each other in a circle have no top. Any of them may be declared.
  const reached = reach(graphOf(lock, yarnClassic), undefined, tops);
  return [...tops, ...all.filter((entry) => !reached.has(entry))].map(({ key }) => key);
}
