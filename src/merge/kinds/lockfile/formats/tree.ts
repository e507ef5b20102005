/** What npm and Bun share: a key is a place in a tree of folders, and a need is looked up from there. */
import { fieldsOf, type Fields } from "../fields";
import type { Entries, Entry, Format, Need } from "../lock";

export interface TreeKeys {
  /** The key of the package `name` in the folder of `host`. The root's key is empty. */
  childOf(host: string, name: string): string;
  /** The folder to look in next. Not called for the root. */
  parentOf(key: string): string;
}

/** Where a package looks for a name, the nearest place first. */
function placesOf(keys: TreeKeys, from: string, name: string): string[] {
  const places = [keys.childOf(from, name)];
  for (let host = from; host !== ""; places.push(keys.childOf(host, name)))
    host = keys.parentOf(host);
  return places;
}

export function lookUp(
  keys: TreeKeys,
  entries: Entries,
  from: string,
  name: string,
): Entry | undefined {
  return firstOf(entries, placesOf(keys, from, name));
}

/** Each need is looked up in several versions of the file, so its places are kept. */
export function locateInTree(keys: TreeKeys): Format["locate"] {
  const known = new WeakMap<Need, readonly string[]>();
  return (entries, from, need) => {
    let places = known.get(need);
    if (!places) known.set(need, (places = placesOf(keys, from.key, need.name)));
    return firstOf(entries, places);
  };
}

function firstOf(entries: Entries, places: readonly string[]): Entry | undefined {
  for (const place of places) {
    const entry = entries.get(place);
    if (entry) return entry;
  }
  return undefined;
}

export function attachInTree(keys: TreeKeys, entryOf: Format["entryOf"]): Format["attach"] {
  return (entries, from, need, target) => {
    const places = placesOf(keys, from.key, need.name);
    const taken = places.findIndex((place) => entries.has(place));
    const free = taken < 0 ? places : places.slice(0, taken);
    // As its side had it; or at the top, if no other version is in sight; or where it hides least.
    const key = free.includes(target.key) ? target.key : taken < 0 ? places.at(-1)! : places[0]!;
    if (target.isProject || entries.get(key)?.isProject) return false;
    if (target.isBundled && key !== target.key) return false;
    entries.set(key, entryOf({ ...target, key }));
    return true;
  };
}

/** The needs in the fields of a package.json. Only a project's `devDependencies` are there. */
export function needsIn(manifest: Fields, isOptionalPeer: (name: string) => boolean): Need[] {
  const needs: Need[] = [];
  const { dependencies, optionalDependencies, devDependencies, peerDependencies } = manifest;
  const [required, optional] = [fieldsOf(dependencies), fieldsOf(optionalDependencies)];
  const [dev, peers] = [fieldsOf(devDependencies), fieldsOf(peerDependencies)];
  for (const name in required)
    if (!Object.hasOwn(optional, name)) needs.push({ name, range: String(required[name]) });
  for (const name in optional)
    needs.push({ name, range: String(optional[name]), isOptional: true });
  for (const name in dev) needs.push({ name, range: String(dev[name]), isDev: true });
  for (const name in peers)
    if (![required, optional, dev].some((others) => Object.hasOwn(others, name)))
      needs.push({
        name,
        range: String(peers[name]),
        isPeer: true,
        isOptional: isOptionalPeer(name),
      });
  return needs;
}
