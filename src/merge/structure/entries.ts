import { itemsOf, type Item, type Items } from "../../syntax/items";
import type { List } from "../../syntax/parts";
import { plainComment, sameCode } from "../../syntax/same-code";
import { textOf } from "../../syntax/tree";
import { attributes } from "./names/attributes";
import { declarations } from "./names/declarations";
import { exportedNames } from "./names/exports";
import { imports } from "./names/imports";
import { keys } from "./names/keys";
import { members } from "./names/members";
import type { Name, NameRule } from "./names/name";
import { tests } from "./names/tests";
import { unions } from "./names/unions";

/** The first rule that names an entry has it. */
const NAME_RULES: readonly NameRule[] = [
  imports,
  exportedNames,
  tests,
  declarations,
  keys,
  members,
  attributes,
  unions,
];

/** An item of a list, with what the merge needs to know of it. */
export interface Entry extends Item {
  readonly name: (Name & { readonly rule: string }) | undefined;
  readonly first: boolean;
}

export interface Entries extends Omit<Items, "items"> {
  readonly entries: readonly Entry[];
}

export function entriesOf(list: List, path: string, alone?: ReadonlySet<string>): Entries {
  const { items, ...frame } = itemsOf(list, alone);
  return {
    ...frame,
    entries: items.map((item, index) =>
      Object.assign(item, { name: nameOf(item, list, path), first: index === 0 }),
    ),
  };
}

function nameOf({ tree }: Item, list: List, path: string): Entry["name"] {
  for (const rule of tree ? NAME_RULES : []) {
    const name = rule.nameOf(tree!.node, list, path);
    if (name) return { ...name, rule: rule.id };
  }
  return undefined;
}

/** Its code; or its comments, if it is nothing else. */
export function bodyOf(entry: Entry): string {
  return entry.tree ? textOf(entry.tree) : entry.comments;
}

export function remarksOf({ comments, joint, separator, trail }: Entry): string {
  return plainComment(`${comments} ${joint.slice(1)} ${separator.slice(0, -1)} ${trail}`);
}

export function sameBody(a: Entry, b: Entry): boolean {
  if (!a.tree || !b.tree) return !a.tree && !b.tree && remarksOf(a) === remarksOf(b);
  return bodyOf(a) === bodyOf(b) || sameCode(a.tree, b.tree);
}

/** Equal but for formatting. */
export function sameEntry(a: Entry, b: Entry): boolean {
  return sameBody(a, b) && remarksOf(a) === remarksOf(b);
}

/** Where an entry's meaning is its position, so that an insertion anywhere changes the others'. */
export function isPositional(list: List): boolean {
  if (list.id === "TSEnumBody.members")
    return list.trees.some(({ node }) => !members.nameOf(node, list, ""));
  return /\.(?:params|arguments|elements|elementTypes)$/.test(list.id);
}
