/** What both sides added under different names, though there should be only one of it. */
import type { Side } from "../../../conflict/sides";
import { numberOf } from "../../../syntax/meaning/duplicates";
import { literalIn } from "../../../syntax/meaning/members";
import { assignmentIn } from "../../../syntax/meaning/names";
import { codeOf, isUntouched, withoutComments } from "../../../syntax/tree/code";
import type { Item } from "../../../syntax/tree/items";
import { isString, type Node } from "../../../syntax/tree/node";
import { shareOf, wordsBesides } from "../changes/likeness";
import { ownArrivals, type ListMerge } from "../gaps";
import { clash, doubt, quote, type ListRule } from "./clash";

function addedBy(list: ListMerge, side: Side): Item[] {
  const arrivals = list.gaps.flatMap((gap) => ownArrivals(list, gap, side));
  return arrivals.filter((item) => list.roleOf(item) && !list.matchings[side].toBase.has(item));
}

/** Shorter bodies, such as `true` or `{}`, are equal by chance. */
const FEWEST_WORDS = 3;

/** One test under two titles, or one helper under two names. */
export const oneThingTwice: ListRule = (list, one, other) => {
  const body = (item: Item): string[] => wordsBesides(item.node!, list.roleOf(item)!.name);
  const doesSomething = ({ node }: Item): boolean => /\u0001(?:Arrow)?Function/.test(codeOf(node!));
  const theirs = addedBy(list, other).filter(doesSomething);
  for (const item of theirs.length > 0 ? addedBy(list, one).filter(doesSomething) : []) {
    const words = body(item);
    const copy =
      words.length >= FEWEST_WORDS && theirs.find((their) => shareOf(words, body(their)) === 1);
    if (copy) {
      const [own, their] = [item, copy].map((added) => list.roleOf(added)!.name);
      return doubt(`both sides added the same code, as \`${own}\` and as \`${their}\``);
    }
  }
  return undefined;
};

/** Where no two items share their value, as in an enum or a table of codes, that is how it is meant. */
export const oneValueTwice: ListRule = (list, one, other) => {
  const { lists, items, matchings, twins } = list;
  const isWritten = (item: Item, side: Side): boolean => {
    const base = matchings[side].toBase.get(item);
    return (
      !!item.node &&
      !isUntouched(item.node) &&
      !twins.has(item) &&
      valueOf(item) !== undefined &&
      valueOf(item) !== (base && valueOf(base))
    );
  };
  const theirs = items[other].filter((item) => isWritten(item, other));
  for (const item of theirs.length > 0 ? items[one].filter((own) => isWritten(own, one)) : []) {
    const base = matchings[one].toBase.get(item);
    const rival = theirs.find(
      (their) =>
        valueOf(their) === valueOf(item) && (!base || base !== matchings[other].toBase.get(their)),
    );
    if (!rival) continue;
    const values = items[one].map(valueOf).filter((value) => typeof value === typeof valueOf(item));
    const fewest = isTable(lists.ours.parent!) ? 1 : 3;
    if (values.length >= fewest && new Set(values).size === values.length)
      return clash(`${quote(item.node)} and ${quote(rival.node)} would have the same value`);
  }
  return undefined;
};

/** An enum, or an object that is frozen or `as const`. */
function isTable(holder: Node): boolean {
  return holder.type === "TSEnumBody" || literalIn(holder.parent) === holder;
}

/** Two packages have the same version range only by chance. */
function valueOf({ node }: Item): string | number | undefined {
  const holder =
    node?.type === "VariableDeclaration"
      ? node.children[0]
      : ((node && assignmentIn(node)) ?? node);
  const value = ["value", "init", "initializer", "right"]
    .map((field) => holder?.child(field))
    .find(Boolean);
  if (!value || holder?.type === "JSXAttribute") return undefined;
  if (!isString(value)) return Number.isNaN(numberOf(value)) ? undefined : numberOf(value);
  const text = String(value.data.value);
  return /^(?:$|[~^<>=*\d]|(?:workspace|catalog):|latest$)/.test(text) ? undefined : text;
}

/** A function's overloads are one signature: a new one is written to fit the others as they were. */
export const overloadAdded: ListRule = (list, one, other) => {
  const { items, roleOf } = list;
  const isSignature = ({ node }: Item): boolean =>
    /^TS(?:MethodSignature|DeclareFunction|EmptyBodyFunctionExpression)$/.test(
      (node!.child("value") ?? node!).type,
    );
  const added = new Map(
    addedBy(list, one)
      .filter(isSignature)
      .map((item) => [roleOf(item)!.key, item]),
  );
  if (added.size === 0) return undefined;
  const codesIn = (version: readonly Item[], key: string): string[] =>
    version
      .filter((item) => roleOf(item)?.key === key)
      .map(({ node }) => withoutComments(codeOf(node!)));
  for (const [key, item] of added) {
    const [old, own, their] = [items.base, items[one], items[other]].map((version) =>
      codesIn(version, key),
    );
    const isChanged =
      their!.some((code) => !old!.includes(code) && !own!.includes(code)) ||
      old!.some((code) => own!.includes(code) && !their!.includes(code));
    if (isChanged)
      return doubt(`${one} added an overload of ${quote(item.node)}; ${other} changed the others`);
  }
  return undefined;
};
