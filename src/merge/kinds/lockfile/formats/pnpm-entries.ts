/** pnpm's keys, such as `axe@1.0.0(peer@2.0.0)`, and the references that lead to them. */
import { posix } from "node:path";
import { INSTALLED_SECTIONS } from "../../manifest/sections";
import { fieldAt, fieldsOf, inOrder, NO_FIELDS, sortedBy, type Fields } from "../fields";
import type { Entry, EntryData, Need } from "../lock";
import { compareUnquoted, splitName } from "./names";
import { scalarOf, unquote } from "./outline";

export type PnpmVersion = 6 | 9;

export const FIELD_ORDER = [
  "resolution",
  "id",
  "name",
  "version",
  "engines",
  "cpu",
  "os",
  "libc",
  "deprecated",
  "hasBin",
  "prepare",
  "requiresBuild",
  "bundleDependencies",
  "peerDependencies",
  "peerDependenciesMeta",
  "dependencies",
  "optionalDependencies",
  "devDependencies",
  "dependenciesMeta",
  "transitivePeerDependencies",
  "dev",
  "optional",
  "patched",
];

/** As YAML needs it for a name, a key or a reference. */
export function quote(text: string): string {
  const isPlain = !/^[@*&!%#'"[{|>`,-]|[,[\]{}]|: | #|:$|^(?:\d+(?:\.\d+)?|true|false|null)$/.test(
    text,
  );
  return isPlain ? text : `'${text.replaceAll("'", "''")}'`;
}

/** Projects and packages share one table here. No key of a package starts with a dot. */
export function importerKey(path: string): string {
  return `./${path}`;
}

export function importerPath(key: string): string | undefined {
  return key.startsWith("./") ? key.slice("./".length) : undefined;
}

/** Without the peers and the patch. */
export function packageKeyOf(key: string): string {
  const open = key.indexOf("(");
  return open < 0 ? key : key.slice(0, open);
}

/** The key up to its peers, and the text of each. A peer's text may have peers of its own. */
export function splitPeers(key: string): [head: string, peers: string[]] {
  const head = /^[^(]*(?:\(patch_hash=\w+\))?/.exec(key)![0];
  const peers: string[] = [];
  for (let [at, start, depth] = [head.length, head.length, 0]; at < key.length; at++) {
    if (key[at] === "(" && depth++ === 0) start = at + 1;
    if (key[at] === ")" && --depth === 0) peers.push(key.slice(start, at));
  }
  return [head, peers];
}

/** A reference is a whole key if it has a package's name in it, as for an alias. */
function keyOf(reference: string, name: string, version: PnpmVersion): string {
  const head = packageKeyOf(reference);
  if (version === 6) return /\/|^file:/.test(head) ? reference : `/${name}@${reference}`;
  return /^@?[^:@]+@/.test(head) ? reference : `${name}@${reference}`;
}

function referenceTo(key: string, name: string, version: PnpmVersion): string {
  const prefix = version === 6 ? `/${name}@` : `${name}@`;
  return key.startsWith(prefix) ? key.slice(prefix.length) : key;
}

/** The entry with its need of `name` led to `key`. A name that it lacks is a new peer. */
export function withReference(
  entry: Entry,
  name: string,
  key: string,
  version: PnpmVersion,
): Entry {
  const quoted = quote(name);
  const field =
    INSTALLED_SECTIONS.find((one) => Object.hasOwn(fieldsOf(entry.own[one]), quoted)) ??
    (version === 9 && entry.inheritedPeers?.some((peer) => peer.name === name && peer.isOptional)
      ? "optionalDependencies"
      : "dependencies");
  const section = fieldsOf(entry.own[field]);
  const reference = quote(referenceTo(key, name, version));
  const value = entry.isProject ? { ...fieldsOf(section[quoted]), version: reference } : reference;
  const references = { ...section, [quoted]: value };
  const own = Object.hasOwn(section, quoted)
    ? { ...entry.own, [field]: references }
    : inOrder({ ...entry.own, [field]: sortedBy(references, compareUnquoted) }, FIELD_ORDER);
  return entryOf({ ...entry, own }, version);
}

export function entryOf(
  { key, own, shared, flags = NO_FIELDS }: EntryData,
  format: PnpmVersion,
): Entry {
  const path = importerPath(key);

  if (path !== undefined) {
    const needs = projectNeeds(own, path, format);
    return {
      key,
      own,
      shared,
      flags,
      id: path === "." ? "" : path,
      name: path,
      version: undefined,
      needs,
      isProject: true,
    };
  }
  const facts = format === 6 ? own : shared;
  const packageKey = packageKeyOf(key).replace(/^\//, "");
  const [name, version] = splitName(packageKey);
  const patch = /^[^(]*(\(patch_hash=\w+\))/.exec(key)?.[1] ?? "";
  const [peers, peerNotes] = [
    fieldsOf(facts.peerDependencies),
    fieldsOf(facts.peerDependenciesMeta),
  ];
  const needs: Need[] = [];
  for (const section of INSTALLED_SECTIONS) {
    const references = fieldsOf(own[section]);
    for (const quoted in references) {
      const [needed, reference] = [unquote(quoted), scalarOf(references[quoted])];
      if (reference.startsWith("link:")) continue;
      needs.push({
        name: needed,
        key: keyOf(reference, needed, format),
        isOptional: section === "optionalDependencies",
        isPeer: Object.hasOwn(peers, quoted),
      });
    }
  }
  const inheritedPeers = Object.keys(peers).map((quoted) => ({
    name: unquote(quoted),
    range: scalarOf(peers[quoted]),
    isOptional: fieldsOf(fieldAt(peerNotes, quoted)).optional === "true",
  }));
  return {
    key,
    own,
    shared,
    flags,
    id: packageKey + patch,
    name: scalarOf(facts.name) || name,
    version: scalarOf(facts.version) || version,
    needs,
    inheritedPeers,
  };
}

function projectNeeds(project: Fields, path: string, format: PnpmVersion): Need[] {
  return INSTALLED_SECTIONS.flatMap((section) =>
    Object.entries(fieldsOf(project[section])).flatMap(([quoted, value]): Need[] => {
      const { specifier, version } = fieldsOf(value);
      const [name, range, reference] = [unquote(quoted), scalarOf(specifier), scalarOf(version)];
      const isLink = reference.startsWith("link:");
      // Any folder can be linked, but only a workspace has an entry.
      if (isLink && !range.startsWith("workspace:")) return [];
      const key = isLink
        ? importerKey(posix.join(path, reference.slice("link:".length)))
        : keyOf(reference, name, format);
      const [isDev, isOptional] = [
        section === "devDependencies",
        section === "optionalDependencies",
      ];
      return [{ name, range, key, isDev, isOptional }];
    }),
  );
}
