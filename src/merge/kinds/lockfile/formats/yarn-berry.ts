/** yarn.lock of Yarn 2 and later. */
import {
  compareCodeUnits,
  fieldAt,
  fieldsOf,
  inOrder,
  NO_FIELDS,
  splitFields,
  stringOf,
  type Fields,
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
import { emptyMemory, recallEntry } from "../memory";
import { compareUnquoted, splitName } from "./names";
import { LONGEST_PLAIN_KEY, printField, readOutline, scalarOf, unquote } from "./outline";
import { blocksOf, indexByDescriptor } from "./yarn";
import { yarnClassic } from "./yarn-classic";

const [OLDEST_VERSION, NEWEST_VERSION] = [4, 10];
/** From this version on, a range has `npm:` before it. */
const FIRST_WITH_PROTOCOLS = 7;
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
  newestVersion: NEWEST_VERSION,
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
  locksRanges: true,
  hasStandIns: true,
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
  if (withProtocol(range) !== range) return [`${name}@${withProtocol(range)}`, key!];
  // A path is bound to the package that names it.
  return [key!, `${key}::locator=${encodeURIComponent(from.id)}`];
}

function withProtocol(range: string): string {
  return /^[a-z+]+:|\//.test(range) ? range : `npm:${range}`;
}

function locate(entries: Entries, from: Entry, need: Need): Entry | undefined {
  const entry = entries.get(need.key!);
  if (entry) return entry;
  const [likelier, other = ""] = descriptorsFor(from, need);
  return entries.get(likelier!) ?? entries.get(other);
}

function read(text: string, memory: Memory, model?: Lock): Lock {
  if (model && /^# yarn lockfile v1$/m.test(text)) return sketchOfYarn1(text, model);
  const version = /^__metadata:\n  version: (\S+)/m.exec(text)?.[1] ?? "none";
  if (!(Number(version) >= OLDEST_VERSION && Number(version) <= NEWEST_VERSION))
    throw new Unreadable(
      `its version, ${version}, is not one from ${OLDEST_VERSION} to ${NEWEST_VERSION}`,
    );
  const { preamble, fields, duplicateKeys } = readOutline(text, ": ", memory);
  const isOlder = model !== undefined && Number(version) < Number(model.version);
  const written = fieldsOf(fields.get("__metadata"));
  const __metadata = isOlder ? model.header.__metadata : written;
  const blocks = [...fields]
    .filter(([heading]) => heading !== "__metadata")
    .map(
      ([heading, body]) =>
        [heading, isOlder ? restated(fieldsOf(body), written, model) : body] as const,
    );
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

/** A block of an older version. Its checksum is of an archive that a later Yarn may pack differently. */
function restated(body: Fields, metadata: Fields, model: Lock): Fields {
  const { cacheKey } = fieldsOf(model.header.__metadata);
  const block = cacheKey === metadata.cacheKey ? body : splitFields(body, ["checksum"])[1];
  if (!block.dependencies || Number(model.version) < FIRST_WITH_PROTOCOLS) return block;
  const ranges = Object.entries(fieldsOf(block.dependencies)).map(([name, range]) => [
    name,
    JSON.stringify(withProtocol(scalarOf(range))),
  ]);
  return { ...block, dependencies: Object.fromEntries(ranges) as Fields };
}

function sketchOfYarn1(text: string, model: Lock): Lock {
  const classic = yarnClassic.read(text, emptyMemory());
  const all = [...classic.entries.values()].map(({ key, name, version, needs }) => {
    const [listedAs, range] = splitName(key);
    const ranges = needs.map((need) => [need.name, need.range]);
    const dependencies = Object.fromEntries(ranges) as Fields;
    const shared = { version, resolution: `${name}@npm:${version}`, dependencies };
    return entryOf({ key: `${listedAs}@${withProtocol(range)}`, own: NO_FIELDS, shared });
  });
  return { ...classic, ...indexByDescriptor(all), header: model.header, isSketch: true };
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
