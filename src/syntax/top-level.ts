import type { Language } from "./language";
import { children, declaredNames } from "./node";
import { parse } from "./parse";

/** The names that a script declares or imports at its top level. `undefined` if it does not parse. */
export function topLevelNames(text: string, language: Language): Set<string> | undefined {
  const { broken, root } = parse(text, language);
  return broken ? undefined : new Set(children(root, "body").flatMap(declaredNames));
}
