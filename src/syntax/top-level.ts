import type { Language } from "./language";
import { declaredNames } from "./meaning/names";
import { parse } from "./parse";

/** The names that a script declares or imports at its top level. `undefined` if it does not parse. */
export function topLevelNames(text: string, language: Language): Set<string> | undefined {
  const { root } = parse(text, language);
  return root && new Set(root.children.flatMap(declaredNames));
}
