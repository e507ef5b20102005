/** bun.lock: JSON with trailing commas, in which each package has a line of its own. */
import { parse, type ParseError } from "jsonc-parser";
import {
  compareCodeUnits,
  fieldsOf,
  inOrder,
  isFields,
  NO_FIELDS,
  stringOf,
  type Fields,
  type Value,
} from "../fields";
import {
  Unreadable,
  type Entry,
  type EntryData,
  type Format,
  type Lock,
  type Memory,
} from "../lock";
import { recallEntry } from "../memory";
import { catalogFaults } from "./bun-catalogs";
import { layOutAsBun } from "./bun-hoist";
import { duplicateJsonKeys } from "./json";
import { splitName } from "./names";
import { attachInTree, locateInTree, needsIn, type TreeKeys } from "./tree";

const KNOWN_VERSIONS = [1, 2, 3];
const HEADER_ORDER = [
  "lockfileVersion",
  "configVersion",
  "workspaces",
  "trustedDependencies",
  "patchedDependencies",
  "overrides",
  "catalog",
  "catalogs",
];
const WORKSPACE_ORDER = [
  "name",
  "version",
  "bin",
  "binDir",
  "dependencies",
  "devDependencies",
  "optionalDependencies",
  "peerDependencies",
  "optionalPeers",
];

/** `hoe/@scope/axe` is `@scope/axe` in the folder of `hoe`. */
const BUN_KEYS: TreeKeys = {
  childOf: (host, name) => (host === "" ? name : `${host}/${name}`),
  parentOf: (key) => (!key.includes("/") ? "" : key.replace(/(?:^|\/)(?:@[^/]+\/)?[^/]+$/, "")),
};

export const bun: Format = {
  newestVersion: 3,
  read,
  entryOf,
  locate: locateInTree(BUN_KEYS),
  attach: attachInTree(BUN_KEYS, entryOf),
  compareNames: compareCodeUnits,
  sortFields: (fields) => inOrder(fields, WORKSPACE_ORDER),
  recordsOverrides: true,
  resolutionSettings: ["configVersion"],
  keepsUnneeded: ({ isBundled }) => isBundled === true,
  hostOf: BUN_KEYS.parentOf,
  otherFaults: catalogFaults,
  layOut: (merged, sides) => layOutAsBun(merged, sides, BUN_KEYS),
  print({ header, entries }) {
    const all = [...entries.values()];
    const projects = all.filter(({ isProject }) => isProject);
    projects.sort((a, b) => compareCodeUnits(a.id, b.id));
    const workspaces = Object.fromEntries(projects.map(({ id, own }) => [id, own]));
    const isNested = Object.values(fieldsOf(header.overrides)).some(isFields);
    const lockfileVersion = isNested ? 3 : header.lockfileVersion;
    const head = printBlock(
      inOrder({ ...header, lockfileVersion, workspaces }, HEADER_ORDER),
      "",
    ).slice(0, -1);
    const lines = inTreeOrder(all.filter(({ key }) => key !== "")).map(
      ({ key, id, own, isProject }) =>
        `    ${JSON.stringify(key)}: ${isProject ? workspaceRecord(key, id) : stringOf(own.record)},\n`,
    );
    return `${head}  "packages": {${lines.length > 0 ? `\n${lines.join("\n")}  ` : ""}}\n}\n`;
  },
};

function read(text: string, memory: Memory, model?: Lock): Lock {
  const parts = /^([^]*?\n)  "packages": \{(?:\n([^]*)\n  )?\},?\n\}\n*$/.exec(text);
  const errors: ParseError[] = [];
  const head = `${parts?.[1] ?? ""}}`;
  const { workspaces, ...header } = fieldsOf(
    parse(head, errors, { allowTrailingComma: true }) as Value,
  );
  if (!parts || errors.length > 0) throw new Unreadable("it is not laid out as Bun writes it");
  const isOlder = model !== undefined && header.lockfileVersion === 0;
  if (!isOlder && !KNOWN_VERSIONS.includes(header.lockfileVersion as number))
    throw new Unreadable(
      `its version, ${JSON.stringify(header.lockfileVersion)}, is not one from 1 to 3`,
    );
  const entries = new Map<string, Entry>();
  const duplicateKeys = duplicateJsonKeys(head);
  for (const line of (parts[2] ?? "").split("\n").filter(Boolean)) {
    const [, key, record] = /^ {4}"([^"\\]+)": (\[.*\]),?$/.exec(line) ?? [];
    if (!key) throw new Unreadable("it is not laid out as Bun writes it");
    if (entries.has(key)) duplicateKeys.push(key);
    const make = (): Entry => entryOf({ key, own: { record }, shared: NO_FIELDS });
    entries.set(key, recallEntry(memory, key, record!, make));
  }
  // A workspace is listed twice: with its manifest, and under its name among the packages.
  for (const [path, manifest] of Object.entries(fieldsOf(workspaces))) {
    const own = fieldsOf(manifest);
    const key = path === "" ? "" : (stringOf(own.name) ?? "");
    // Version 0 repeats the manifest there.
    if (path !== "" && !isOlder && entries.get(key)?.own.record !== workspaceRecord(key, path))
      throw new Unreadable(`the workspace ${path} is not among its packages`);
    entries.set(key, entryOf({ key, own, shared: { path } }));
  }
  return {
    // Version 3 is version 2 with nested overrides.
    version: String(Math.min(header.lockfileVersion as number, 2)),
    header,
    entries,
    findDuplicateKeys: () => duplicateKeys,
    details: NO_FIELDS,
  };
}

function workspaceRecord(name: string, path: string): string {
  return JSON.stringify([`${name}@workspace:${path}`]);
}

function entryOf({ key, own, shared }: EntryData): Entry {
  const path = stringOf(shared.path);
  const record = path === undefined ? parseRecord(stringOf(own.record) ?? "") : [];
  const manifest = path === undefined ? fieldsOf(record.find(isFields)) : own;
  const optionalPeers = Array.isArray(manifest.optionalPeers) ? manifest.optionalPeers : [];
  const needs = needsIn(manifest, (name) => optionalPeers.includes(name));
  if (path !== undefined)
    return {
      key,
      own,
      shared,
      id: path,
      name: key,
      version: stringOf(own.version),
      needs,
      isProject: true,
    };
  const resolution = stringOf(record[0]) ?? "";
  const [name, version] = splitName(resolution);
  const isBundled = manifest.bundled === true;
  const id = isBundled ? `${resolution} (bundled)` : resolution;
  return {
    key,
    own,
    shared,
    id,
    name,
    version: /^\d/.test(version) ? version : undefined,
    needs,
    isBundled,
  };
}

function parseRecord(record: string): Value[] {
  try {
    // Bun ends a list of platforms with a comma.
    return JSON.parse(record.replaceAll('", ]', '"]')) as Value[];
  } catch {
    throw new Unreadable("it is not laid out as Bun writes it");
  }
}

/** By depth, then by the folder that they lie in, then by name. */
function inTreeOrder(entries: readonly Entry[]): Entry[] {
  const depthOf = (key: string): number => (key === "" ? 0 : 1 + depthOf(BUN_KEYS.parentOf(key)));
  return entries
    .map((entry) => ({ entry, host: BUN_KEYS.parentOf(entry.key), depth: depthOf(entry.key) }))
    .sort(
      (a, b) =>
        a.depth - b.depth ||
        compareCodeUnits(a.host, b.host) ||
        compareCodeUnits(a.entry.key, b.entry.key),
    )
    .map(({ entry }) => entry);
}

function printBlock(value: Value | undefined, indent: string): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const lines = Object.entries(value as Fields).map(([key, item]) => {
    const label = isFields(value) ? `${JSON.stringify(key)}: ` : "";
    return `${inner}${label}${printBlock(item, inner)},\n`;
  });
  const body = lines.length > 0 ? `\n${lines.join("")}${indent}` : "";
  return isFields(value) ? `{${body}}` : `[${body}]`;
}
