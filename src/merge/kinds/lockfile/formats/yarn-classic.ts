/** yarn.lock of Yarn 1. */
import { compareCodeUnits, fieldsOf, inOrder, NO_FIELDS, stringOf, type Fields } from "../fields";
import {
  Unreadable,
  type Entry,
  type EntryData,
  type Format,
  type Lock,
  type Memory,
  type Need,
} from "../lock";
import { recallEntry } from "../memory";
import { compareUnquoted, splitName } from "./names";
import { printField, readOutline, scalarOf, unquote } from "./outline";
import { blocksOf, indexByDescriptor } from "./yarn";
import { possiblyDeclared, withProjects } from "./yarn-classic-project";

const FIELD_ORDER = ["name", "version", "uid", "resolved", "integrity", "registry", "dependencies"];

export const yarnClassic: Format = {
  newestVersion: 1,
  read,
  complete: (locks, memory) => withProjects(locks, yarnClassic, memory),
  entryOf,
  locate: (entries, _, { key }) => entries.get(key!),
  attach(entries, _, { key }, target) {
    entries.set(key!, entryOf({ ...target, key: key! }));
    return true;
  },
  compareNames: compareUnquoted,
  sortFields: (fields) => inOrder(fields, FIELD_ORDER),
  locksRanges: true,
  possiblyDeclared,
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

function read(text: string, memory: Memory): Lock {
  const version = /^# yarn lockfile v(\S+)/m.exec(text)?.[1] ?? "none";
  if (version !== "1") throw new Unreadable(`its version, ${version}, is not 1`);
  const { preamble, fields, duplicateKeys } = readOutline(text, " ", memory);
  const all = [...fields].flatMap(([heading, body]) => {
    const keys = (heading.match(/"[^"]*"|[^\s,]+/g) ?? [heading]).map(unquote);
    // An alias may have a block of its own for the same archive, so the name is part of the id.
    const own = { listedAs: splitName(keys[0]!)[0] };
    const shared = fieldsOf(body);
    return keys.map((key) =>
      recallEntry(memory, key, [own, shared], () => entryOf({ key, own, shared })),
    );
  });
  const { entries, repeated } = indexByDescriptor(all);
  return {
    version,
    header: { preamble },
    entries,
    findDuplicateKeys: () => [...duplicateKeys, ...repeated],
    details: NO_FIELDS,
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
