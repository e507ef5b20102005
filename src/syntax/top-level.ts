import type { Language } from "./language";
import { declaredNames } from "./meaning/names";
import { bindingOf, referencesIn } from "./meaning/scopes";
import { parse } from "./parse";

/** The names that a script declares or imports at its top level. `undefined` if it does not parse. */
export function topLevelNames(text: string, language: Language): Set<string> | undefined {
  const { root } = parse(text, language);
  return root && new Set(root.children.flatMap(declaredNames));
}

/** The names that a script uses and does not declare. None if it does not parse. */
export function freeNames(text: string, language: Language): string[] {
  const { root } = parse(text, language);
  const references = root?.children.flatMap(referencesIn) ?? [];
  return references.filter((use) => !bindingOf(use, use.node)).map(({ name }) => name);
}
