/** What both sides added under different names, though there should be only one of it. */
import { listSides, type Side } from "../../../conflict/sides";
import { keyName } from "../../../syntax/meaning/names";
import { codeOf, isUntouched, withoutComments } from "../../../syntax/tree/code";
import type { Item } from "../../../syntax/tree/items";
import { oncePerNode } from "../../../syntax/tree/node";
import { shareOf } from "../../lists/likeness";
import { keyTwice } from "../../lists/rules/identity";
import { wordsBesides } from "../changes/likeness";
import { ownArrivals, type ListMerge } from "../gaps";
import { doubt, quote, type GapRule, type ListRule } from "./clash";

function addedBy(list: ListMerge, side: Side): Item[] {
  const arrivals = list.gaps.flatMap((gap) => ownArrivals(list, gap, side));
  return arrivals.filter((item) => list.roleOf(item) && !list.matchings[side].toBase.has(item));
}

/** Shorter bodies, such as `true` or `{}`, are equal by chance. */
const FEWEST_WORDS = 3;

/** One test under two titles, or one helper under two names. */
export const oneThingTwice: ListRule = (list, one, other) => {
  const body = (item: Item): string[] =>
    wordsBesides(item.node!, list.roleOf(item)!.name).filter(
      (word) => word !== "test" && word !== "it",
    );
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

/** The sides disagree on whether the new code should run. */
export const addedAndCommentedOut: GapRule = (gap, list, one, other) => {
  const commentsIn = (version: Side | "base"): string =>
    [...gap[version], gap.below?.[version]].map((item) => item?.comments).join("\n");
  const [old, their] = [commentsIn("base"), commentsIn(other)];
  const item = ownArrivals(list, gap, one).find(({ node }) => {
    const commentedOut = node && `// ${node.text.split("\n", 1)[0]}`;
    return commentedOut && their.includes(commentedOut) && !old.includes(commentedOut);
  });
  return item && doubt(`${one} added ${quote(item.node)}; ${other} added it as a comment`);
};

/** `value` and `defaultValue` are two ways to say one thing. */
export const oneSettingTwice: ListRule = (list, one, other) => {
  if (list.lists.ours.field !== "attributes") return undefined;
  const namesAddedBy = (side: Side): string[] =>
    addedBy(list, side).map((item) => list.roleOf(item)!.name);
  const theirs = namesAddedBy(other);
  const defaultOf = (name: string): string => `default${name[0]!.toUpperCase()}${name.slice(1)}`;
  const name = namesAddedBy(one).find((own) => theirs.includes(defaultOf(own)));
  return name === undefined
    ? undefined
    : doubt(`${one} added \`${name}\`, and ${other} \`${defaultOf(name)}\``);
};

function isSignature({ node }: Item): boolean {
  return /^TS(?:MethodSignature|DeclareFunction|EmptyBodyFunctionExpression)$/.test(
    (node!.child("value") ?? node!).type,
  );
}

export const keyTwiceInCode: ListRule = (list, one, other) => {
  const repeated = new Set(
    listSides(list.lists).flatMap((version) => (version ? repeatedNames(version) : [])),
  );
  return keyTwice(list, one, other, (item) => {
    const { node } = item;
    const mayRepeat = node && !isUntouched(node) && repeated.has(keyName(node));
    const role = mayRepeat ? list.roleOf(item) : undefined;
    // JSON has no comments, so people write them as keys.
    return role && KEYED.test(role.kind.rule) && role.name !== "//" && !isSignature(item)
      ? role.key
      : undefined;
  });
};

/** A name is quicker to find than a role. Items without one, such as cases, share `undefined`. */
const repeatedNames = oncePerNode(({ children }) => {
  const seen = new Set<string | undefined>();
  return children
    .filter((node) => !isUntouched(node))
    .map(keyName)
    .filter((name) => seen.size === seen.add(name).size);
});

const KEYED = /^(?:keys|members|attributes|cases)$/;

/** A function's overloads are one signature: a new one is written to fit the others as they were. */
export const overloadAdded: ListRule = (list, one, other) => {
  const { items, roleOf } = list;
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
