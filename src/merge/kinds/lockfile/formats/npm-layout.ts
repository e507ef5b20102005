/** How npm names and orders things. */
import { isFields, sortedBy, type Fields } from "../fields";
import type { TreeKeys } from "./tree";

export const NPM_FLAGS = ["dev", "devOptional", "extraneous", "optional", "peer"];

const MODULES = "node_modules/";

/** The name under which a package is installed. `undefined` for a workspace's own folder. */
export function nameAt(key: string): string | undefined {
  const at = `/${key}`.lastIndexOf(`/${MODULES}`);
  return at < 0 ? undefined : key.slice(at + MODULES.length);
}

export const NPM_KEYS: TreeKeys = {
  childOf: (host, name) => (host === "" ? MODULES + name : `${host}/${MODULES}${name}`),
  parentOf(key) {
    const name = nameAt(key);
    const end = name ? key.length - name.length - MODULES.length - 1 : key.lastIndexOf("/");
    return key.slice(0, Math.max(end, 0));
  },
};

export function compareNames(a: string, b: string): number {
  return a.localeCompare(b, "en");
}

const FIRST_FIELDS = ["name", "version", "resolved", "integrity", "requires", "dependencies"];

/** Objects come last. Within each half, the well-known fields come first, then the rest by name. */
export function sortFields(fields: Fields): Fields {
  const rank = (key: string): number => {
    const known = FIRST_FIELDS.indexOf(key);
    const rankInHalf = known < 0 ? FIRST_FIELDS.length : known;
    return isFields(fields[key]) ? FIRST_FIELDS.length + 1 + rankInHalf : rankInHalf;
  };
  return sortedBy(fields, (a, b) => rank(a) - rank(b) || compareNames(a, b));
}
