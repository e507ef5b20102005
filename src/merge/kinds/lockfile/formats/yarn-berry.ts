/** yarn.lock of Yarn 2 and later. */
import { compareCodeUnits, fieldAt, fieldsOf, inOrder, NO_FIELDS, stringOf } from "../fields";
import {
  Unreadable,
  type Entries,
  type Entry,
  type EntryData,
  type Format,
  type Lock,
  type Need,
} from "../lock";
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
  locate: (entries, from, need) => entries.get(descriptorFor(entries, from, need)),
  attach(entries, from, need, target) {
    const keys = [descriptorFor(entries, from, need), ...descriptorsFor(from, need)];
    const key = entries.has(keys[0]!) || !keys.includes(target.key) ? keys[0]! : target.key;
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

/** Before version 7 a range lacks its `npm:`. A path is bound to the package that names it. */
function descriptorsFor(from: Entry, { name, range = "", key }: Need): string[] {
  if (key !== undefined) return [key];
  if (!/^[a-z+]+:|\//.test(range)) return [`${name}@npm:${range}`, `${name}@${range}`];
  return [`${name}@${range}`, `${name}@${range}::locator=${encodeURIComponent(from.id)}`];
}

function descriptorFor(entries: Entries, from: Entry, need: Need): string {
  const plain = need.key ?? `${need.name}@${need.range}`;
  if (entries.has(plain)) return plain;
  const descriptors = descriptorsFor(from, need);
  return descriptors.find((key) => entries.has(key)) ?? descriptors[0]!;
}

function read(text: string): Lock {
  const version = /^__metadata:\n  version: (\S+)/m.exec(text)?.[1] ?? "none";
  if (!(Number(version) >= OLDEST_VERSION && Number(version) <= NEWEST_VERSION))
    throw new Unreadable(
      `its version, ${version}, is not one from ${OLDEST_VERSION} to ${NEWEST_VERSION}`,
    );
  const { preamble, fields, duplicateKeys } = readOutline(text, ": ");
  const { __metadata, ...blocks } = fields;
  const headings = Object.keys(blocks).map((heading) => unquote(heading).split(", "));
  const patches = builtInPatches(headings.flat());
  const all = Object.values(blocks).flatMap((body, index) =>
    headings[index]!.map((key) => {
      const patchedBy = patches.get(key);
      return entryOf({ key, own: patchedBy ? { patchedBy } : NO_FIELDS, shared: fieldsOf(body) });
    }),
  );
  const { entries, repeated } = indexByDescriptor(all);
  return {
    version,
    header: { preamble, __metadata },
    entries,
    duplicateKeys: [...duplicateKeys, ...repeated],
    layout: NO_FIELDS,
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
  const isOptional = (notes: typeof shared.bin, quoted: string): boolean =>
    fieldsOf(fieldAt(fieldsOf(notes), quoted)).optional === "true";
  const needsIn = (ranges: typeof shared.bin, notes: typeof shared.bin): Need[] =>
    Object.entries(fieldsOf(ranges)).map(([quoted, range]) => ({
      name: unquote(quoted),
      range: scalarOf(range),
      isOptional: isOptional(notes, quoted),
    }));
  const needs = needsIn(shared.dependencies, undefined);
  const patchedBy = stringOf(own.patchedBy);
  if (patchedBy) needs.push({ name, range: version, key: patchedBy });
  const patched = key.includes("builtin<") ? undefined : patchedDescriptor(key);
  if (patched) needs.push({ name: patched[0], range: patched[1] });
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
