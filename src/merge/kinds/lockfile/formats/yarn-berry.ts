/** yarn.lock of Yarn 2 and later. */
import {
  compareCodeUnits,
  fieldAt,
  fieldsOf,
  inOrder,
  NO_FIELDS,
  stringOf,
  type Value,
} from "../fields";
import {
  Unreadable,
  type Entries,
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

const [OLDEST_VERSION, NEWEST_VERSION] = [4, 10];
/** YAML wants a longer key after a question mark. */
const LONGEST_PLAIN_KEY = 1024;
const FIELD_ORDER = [
  "version",
  "resolution",
  "dependencies",
  "peerDependencies",
  "dependenciesMeta",
  "peerDependenciesMeta",
  "bin",
  "checksum",
  "conditions",
  "languageName",
  "linkType",
];

export const yarnBerry: Format = {
  read,
  entryOf,
  locate,
  attach(entries, from, need, target) {
    const keys = descriptorsFor(from, need);
    const key =
      locate(entries, from, need)?.key ?? (keys.includes(target.key) ? target.key : keys[0]!);
    // The built-in patch belongs to the range, so a new range for a patched package needs Yarn.
    const own = key === target.key ? target.own : (entries.get(key)?.own ?? NO_FIELDS);
    if ((target.isProject && !entries.has(target.id)) || !own.patchedBy !== !target.own.patchedBy)
      return false;
    entries.set(key, entryOf({ ...target, key, own }));
    return true;
  },
  compareNames: compareUnquoted,
  sortFields: (fields) => inOrder(fields, FIELD_ORDER),
  resolutionSettings: ["__metadata"],
  // `resolutions` and `packageExtensions` bring in packages, and are not in the file.
  keepsUnneeded: () => true,
  print({ header, entries }) {
    const blocks = blocksOf(entries.values())
      .map(({ descriptors, body }) => ({ heading: descriptors.join(", "), body }))
      .sort((a, b) => compareCodeUnits(a.heading, b.heading))
      .map(({ heading, body }) => {
        const key = /^[^@][^\s:,[\]{}#]*$/.test(heading) ? heading : JSON.stringify(heading);
        return printField(key.length > LONGEST_PLAIN_KEY ? `? ${key}\n` : key, body, ": ");
      });
    const metadata = printField("__metadata", header.__metadata!, ": ");
    return (stringOf(header.preamble) ?? "") + [metadata, ...blocks].join("\n");
  },
};

/** The keys that a need may have, the likeliest first. */
function descriptorsFor(from: Entry, { range = "", key, name }: Need): string[] {
  if (range === "" || !key!.endsWith(`@${range}`)) return [key!];
  // Before version 7 a range lacks its `npm:`. A path is bound to the package that names it.
  if (!/^[a-z+]+:|\//.test(range)) return [`${name}@npm:${range}`, key!];
  return [key!, `${key}::locator=${encodeURIComponent(from.id)}`];
}

function locate(entries: Entries, from: Entry, need: Need): Entry | undefined {
  const entry = entries.get(need.key!);
  if (entry) return entry;
  const [likelier, other = ""] = descriptorsFor(from, need);
  return entries.get(likelier!) ?? entries.get(other);
}

function read(text: string, memory: Memory): Lock {
  const version = /^__metadata:\n  version: (\S+)/m.exec(text)?.[1] ?? "none";
  if (!(Number(version) >= OLDEST_VERSION && Number(version) <= NEWEST_VERSION))
    throw new Unreadable(
      `its version, ${version}, is not one from ${OLDEST_VERSION} to ${NEWEST_VERSION}`,
    );
  const { preamble, fields, duplicateKeys } = readOutline(text, ": ", memory);
  const __metadata = fields.get("__metadata");
  const blocks = [...fields].filter(([heading]) => heading !== "__metadata");
  const headings = blocks.map(([heading]) => unquote(heading).split(", "));
  const patches = builtInPatches(headings.flat());
  const all = blocks.flatMap(([, body], index) =>
    headings[index]!.map((key) => {
      const patchedBy = patches.get(key);
      const [own, shared] = [patchedBy ? { patchedBy } : NO_FIELDS, fieldsOf(body)];
      return recallEntry(memory, key, patchedBy ? [own, shared] : shared, () =>
        entryOf({ key, own, shared }),
      );
    }),
  );
  const { entries, repeated } = indexByDescriptor(all);
  return {
    version,
    header: { preamble, __metadata },
    entries,
    findDuplicateKeys: () => [...duplicateKeys, ...repeated],
    details: NO_FIELDS,
  };
}

/** The descriptor within `axe@patch:axe@npm%3A^1.0.0#…`. */
function patchedDescriptor(descriptor: string): [name: string, range: string] | undefined {
  const inner = /^@?[^@]+@patch:([^#]+)#/.exec(descriptor)?.[1];
  return inner ? splitName(inner.replace(/%(25|3A|23)/g, decodeURIComponent)) : undefined;
}

/** Yarn patches a few packages by itself, such as `typescript`. No dependency names those patches. */
function builtInPatches(descriptors: readonly string[]): Map<string, string> {
  const patches = new Map<string, string>();
  for (const descriptor of descriptors.filter((one) => one.includes("builtin<"))) {
    const [name, range] = patchedDescriptor(descriptor) ?? [];
    for (const key of [`${name}@${range}`, `${name}@npm:${range}`]) patches.set(key, descriptor);
  }
  return patches;
}

function entryOf({ key, own, shared }: EntryData): Entry {
  const id = scalarOf(shared.resolution);
  const [name, reference] = splitName(id);
  const version = shared.linkType === "soft" ? undefined : scalarOf(shared.version);
  const needs = needsIn(shared.dependencies, undefined);
  const patchedBy = stringOf(own.patchedBy);
  if (patchedBy) needs.push({ name, range: version, key: patchedBy });
  const patched = key.includes("builtin<") ? undefined : patchedDescriptor(key);
  if (patched) needs.push({ name: patched[0], range: patched[1], key: patched.join("@") });
  const inheritedPeers = needsIn(shared.peerDependencies, shared.peerDependenciesMeta);
  const isProject = reference.startsWith("workspace:");
  return {
    key,
    own,
    shared,
    id,
    name,
    version,
    needs,
    inheritedPeers,
    isProject,
    isAlias: isProject && key !== id,
  };
}

function needsIn(section: Value | undefined, notes: Value | undefined): Need[] {
  const ranges = fieldsOf(section);
  return Object.keys(ranges).map((quoted) => {
    const [name, range] = [unquote(quoted), scalarOf(ranges[quoted])];
    const isOptional = fieldsOf(fieldAt(fieldsOf(notes), quoted)).optional === "true";
    return { name, range, key: `${name}@${range}`, isOptional };
  });
}
