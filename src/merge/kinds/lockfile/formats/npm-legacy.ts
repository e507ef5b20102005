/** Version 2 repeats the tree under `dependencies`, in the form that npm 6 reads. */
import { posix } from "node:path";
import { mapSides, preferChanged, type Sides } from "../../../../conflict/sides";
import { groupBy } from "../../../../multimap";
import { fieldsOf, sortedBy, splitFields, stringOf, type Fields, type Value } from "../fields";
import { Unreadable, type Entry, type Graph } from "../lock";
import { compareNames, nameAt, NPM_FLAGS, NPM_KEYS, sortFields } from "./npm-layout";

/** `packages` holds the merged entries with their flags. */
export function legacyTree(
  merged: Graph,
  packages: Fields,
  sides: Sides<Graph>,
): Fields | undefined {
  const records = mapSides(sides, recordsByKey);
  const installed = Object.keys(packages).filter((key) => nameAt(key) !== undefined);
  const children = groupBy(installed, NPM_KEYS.parentOf);
  const recordOf = (entry: Entry): Fields => {
    const copies = mapSides(sides, (side, name) => {
      const copy = side.copiesOf(entry.id).find(({ key }) => nameAt(key) === nameAt(entry.key));
      const isInPlace = side.entries.get(entry.key)?.id === entry.id;
      const record = records[name].get(isInPlace ? entry.key : (copy?.key ?? ""));
      return record && JSON.stringify(record);
    });
    const text =
      copies.ours && copies.theirs ? preferChanged(copies) : (copies.ours ?? copies.theirs);
    if (!text) throw new Unreadable("one side has version 2 and the other version 3");
    return JSON.parse(text) as Fields;
  };
  /** `above` holds the linked folders on the way here, as two folders may link to each other. */
  const treeAt = (host: string, above: readonly string[]): Fields | undefined => {
    const keys = above.includes(host) ? undefined : children.get(host);
    const branches = keys?.map((key): [string, Value] => {
      const entry = merged.entries.get(key)!;
      const folder = entry.own.link
        ? merged.entries.get(stringOf(entry.own.resolved) ?? "")
        : undefined;
      const [flags] = splitFields(fieldsOf(packages[key]), NPM_FLAGS);
      const record = folder ? recordOfLink(folder) : { ...recordOf(entry), ...flags };
      const dependencies = treeAt(folder?.key ?? key, [...above, host]);
      return [nameAt(key)!, sortFields({ ...record, dependencies })];
    });
    return branches && sortedBy(Object.fromEntries(branches), compareNames);
  };
  return treeAt("", []);
}

/** Each package's record, without its flags and what is nested in it. */
function recordsByKey({ layout, entries }: Graph): Map<string, Fields> {
  const records = new Map<string, Fields>();
  const collect = (host: string, tree: Fields): void => {
    for (const name in tree) {
      const key = NPM_KEYS.childOf(host, name);
      const [dropped, record] = splitFields(fieldsOf(tree[name]), [...NPM_FLAGS, "dependencies"]);
      const { link, resolved } = entries.get(key)?.own ?? {};
      records.set(key, record);
      collect((link && stringOf(resolved)) || key, fieldsOf(dropped.dependencies));
    }
  };
  collect("", fieldsOf(layout.legacyTree));
  return records;
}

/** A workspace's record lists what it declares, which the merge may have changed. */
function recordOfLink({ key, needs }: Entry): Fields {
  const fromRoot = (range = ""): string =>
    range.startsWith("file:") ? `file:${posix.normalize(range.slice("file:".length))}` : range;
  const ranges = needs
    .filter(({ isPeer }) => !isPeer)
    .map(({ name, range }) => [name, fromRoot(range)]);
  const requires = sortedBy(Object.fromEntries(ranges) as Fields, compareNames);
  return { version: `file:${key}`, requires: needs.length > 0 ? requires : undefined };
}
