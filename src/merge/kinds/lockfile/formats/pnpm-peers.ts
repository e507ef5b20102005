/**
 * pnpm has a package's peers in its key: `hoe@1.0.0(axe@1.0.0)`. Where one side upgraded `axe` and
 * the other `hoe`, neither side has the right key, so the keys are worked out again.
 */
import { createHash } from "node:crypto";
import { SIDES, type Sides } from "../../../../conflict/sides";
import { fieldsOf, type Value } from "../fields";
import { projectsOf } from "../graph";
import type { Entry, Graph } from "../lock";
import { splitName } from "./names";
import { scalarOf } from "./outline";
import { importerKey, splitPeers, withReference, type PnpmVersion } from "./pnpm-entries";

/** pnpm's default for `peersSuffixMaxLength`, above which it writes a hash. */
const LONGEST_PEER_LIST = 1000;

/** A package at one place below a project. The same entry may get other peers at another place. */
interface Use {
  readonly entry: Entry;
  readonly scope: Scope;
  peers?: ReadonlyMap<string, Use>;
  key?: string;
}

/** What the packages above offer as peers. */
interface Scope {
  readonly offered: Map<string, Use>;
  /** The peers that nothing above offers, which pnpm installed by itself. */
  readonly installed: Map<Entry, Use>;
}

interface Walk {
  readonly graph: Graph;
  readonly version: PnpmVersion;
  readonly accepts: (change: string) => boolean;
}

/**
 * The entries to add or replace. Versions of pnpm differ in the details, so a change that these
 * rules would make to a side as well is none of the merge's doing, and is not made.
 */
export function withCurrentPeers(
  merged: Graph,
  sides: Sides<Graph>,
  version: PnpmVersion,
): Entry[] {
  const isInSide = (change: string): boolean =>
    SIDES.some((name) => changesTo(sides[name], version).has(change));
  return rewritten({ graph: merged, version, accepts: (change) => !isInSide(change) });
}

const knownChanges = new WeakMap<Graph, Set<string>>();

function changesTo(graph: Graph, version: PnpmVersion): Set<string> {
  if (!knownChanges.has(graph)) {
    const changes = new Set<string>();
    rewritten({ graph, version, accepts: (change) => !changes.add(change) });
    knownChanges.set(graph, changes);
  }
  return knownChanges.get(graph)!;
}

function rewritten(walk: Walk): Entry[] {
  const { graph, version } = walk;
  const scopeBelow = (entry: Entry, above: Iterable<readonly [string, Use]>): Scope => {
    const scope: Scope = { offered: new Map(above), installed: new Map() };
    for (const { need, target } of graph.edgesFrom(entry))
      if (target && !need.isPeer) scope.offered.set(need.name, { entry: target, scope });
    return scope;
  };
  const root = graph.entries.get(importerKey("."));
  const ofRoot = root ? scopeBelow(root, []).offered : new Map<string, Use>();
  const results = new Map<string, Entry>();
  const uses = new Set<Use>();
  const rewrite = (entry: Entry, key: string, scope: Scope): void => {
    let result = key === entry.key ? entry : graph.format.entryOf({ ...entry, key });
    const before = new Map(entry.needs.map((need) => [need.name, need.key]));
    const peers = new Set(entry.inheritedPeers?.map(({ name }) => name));
    for (const name of new Set([...before.keys(), ...peers])) {
      const use = scope.offered.get(name);
      if (!use || use.entry.isProject) continue;
      uses.add(use);
      const after = keyOf(walk, use);
      if (after === before.get(name)) continue;
      if (!peers.has(name) || walk.accepts(`${key} gets ${after} for ${before.get(name)}`))
        result = withReference(result, name, after, version);
    }
    results.set(key, result);
  };
  for (const project of projectsOf(graph))
    rewrite(project, project.key, scopeBelow(project, ofRoot));
  for (const use of uses) {
    const [{ entry }, key] = [use, keyOf(walk, use)];
    if (results.has(key)) continue;
    const peers = peersOf(walk, use);
    const scope = scopeBelow(entry, [[entry.name, use], ...peers]);
    for (const [name, peer] of peers) scope.offered.set(name, peer);
    rewrite(entry, key, scope);
  }
  return [...results.values()].filter((entry) => graph.entries.get(entry.key) !== entry);
}

/** The names that a package, or any package below it, takes from above. */
function peerNamesOf({ name: own, inheritedPeers = [], own: fields }: Entry): string[] {
  const below = (fields.transitivePeerDependencies ?? []) as readonly Value[];
  const names = [...inheritedPeers.map(({ name }) => name), ...[below].flat().map(scalarOf)];
  return names.filter((name) => name !== own);
}

function peersOf({ graph, accepts }: Walk, use: Use): ReadonlyMap<string, Use> {
  if (use.peers) return use.peers;
  const { entry, scope } = use;
  const peers = new Map<string, Use>();
  for (const name of peerNamesOf(entry)) {
    const [offered, locked] = [scope.offered.get(name), lockedPeer(graph, entry, name)];
    const own = graph.edgesFrom(entry).find(({ need }) => need.name === name && !need.isPeer);
    if (own && own.target?.id !== offered?.entry.id) continue;
    if (offered && (locked || own || accepts(`${entry.id} gains ${name}`)))
      peers.set(name, offered);
    else if (locked) {
      if (!scope.installed.has(locked)) scope.installed.set(locked, { entry: locked, scope });
      peers.set(name, scope.installed.get(locked)!);
    }
  }
  return (use.peers = peers);
}

/** The peer as it is locked for the package, or for one below it. */
function lockedPeer(graph: Graph, top: Entry, name: string): Entry | undefined {
  const below = new Set([top]);
  for (const entry of below)
    for (const { need, target } of graph.edgesFrom(entry)) {
      if (need.isPeer && need.name === name) return target;
      if (!need.isPeer && target?.key.endsWith(")") && peerNamesOf(target).includes(name))
        below.add(target);
    }
  return undefined;
}

function keyOf(walk: Walk, use: Use): string {
  if (use.key !== undefined) return use.key;
  const { entry } = use;
  if (!entry.inheritedPeers?.length && !entry.own.transitivePeerDependencies) return entry.key;
  const settings = fieldsOf(walk.graph.header.settings);
  const isFlat = walk.version === 6 || settings.dedupePeers === "true";
  const peers = [...peersOf(walk, use).values()].filter((peer) => !peer.entry.isProject);
  const [head, before] = splitPeers(entry.key);
  const texts = peers.map((peer) => {
    const { name, version } = peer.entry;
    // Outside a circle, pnpm names its members in full or not, by the order in which it met them.
    const wasShort = before.some((text) => text.startsWith(`${name}@`) && !text.endsWith(")"));
    const isShort =
      isFlat || leadsTo(walk, peer, entry.name) || (wasShort && leadsTo(walk, peer, name));
    return isShort ? `${name}@${version}` : keyOf(walk, peer);
  });
  // A linked folder is named by its path, and has no entry.
  const linked = before.filter((text) => {
    const [name, reference] = splitName(text);
    return reference !== "" && peers.every((peer) => peer.entry.name !== name);
  });
  let list = [...new Set([...texts, ...linked])].sort().join(")(");
  const longest = Number(settings.peersSuffixMaxLength ?? LONGEST_PEER_LIST);
  // For early releases of pnpm 9, no list was too long.
  if (walk.version === 9 && list.length > longest && before.join(")(").length <= longest)
    list = createHash("sha256").update(list).digest("hex").slice(0, 32);
  const key = list === "" ? head : `${head}(${list})`;
  return (use.key = key === entry.key || walk.accepts(`${entry.key} is ${key}`) ? key : entry.key);
}

/** Packages that are each other's peers are named without their own peers, or the key would not end. */
function leadsTo(walk: Walk, start: Use, name: string): boolean {
  const reached = new Set(peersOf(walk, start).values());
  for (const use of reached) {
    if (use.entry.name === name) return true;
    for (const peer of peersOf(walk, use).values()) reached.add(peer);
  }
  return false;
}
