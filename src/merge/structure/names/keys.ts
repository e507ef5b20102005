import { baseName } from "../../../syntax/language";
import { child, isFunction, keyName } from "../../../syntax/node";
import type { List } from "../../../syntax/parts";
import { keyPath } from "../../../syntax/tree";
import type { NameRule } from "./name";

/** The keys of an object, in JS and in JSON. A spread has no name: what comes after it overrides it. */
export const keys: NameRule = {
  id: "keys",
  nameOf(node, list, path) {
    const name = node.type === "Property" ? keyName(node) : undefined;
    if (name === undefined || isCondition(name, list, path)) return undefined;
    const key = node.kind === "get" || node.kind === "set" ? `${name} ${node.kind}` : name;
    return { key, movable: true, renamable: isFunction(child(node, "value")) };
  },
};

/** Node.js and TypeScript take the first condition that matches. Only subpaths go by name. */
function isCondition(name: string, list: List, path: string): boolean {
  if (baseName(path).toLowerCase() !== "package.json") return false;
  const keysAbove = keyPath(list.owner);
  const field = keysAbove[0] === "publishConfig" ? keysAbove[1] : keysAbove[0];
  return (
    field === "typesVersions" ||
    ((field === "exports" || field === "imports") && !/^[.#]/.test(name))
  );
}
