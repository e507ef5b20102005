/** Two insertions need an order, and only for some items is any order right. */
import { otherSide, type Side, type Sides } from "../../../conflict/sides";
import { evaluatedWith } from "../../../syntax/meaning/flow";
import {
  assignedName,
  boundBy,
  declaredNames,
  mentions,
  nameOf,
} from "../../../syntax/meaning/names";
import { bindingOf, declarationOf, referenceAt } from "../../../syntax/meaning/scopes";
import { sameCode } from "../../../syntax/tree/code";
import { contains, isCall, type Node } from "../../../syntax/tree/node";
import { itemCode, type Item } from "../../../syntax/tree/items";
import { longestInOrder } from "../changes/matching";
import { ownArrivals } from "../gaps";
import { isStatement } from "../roles/role";
import type { RoleOf } from "../roles/roles";
import { clash, doubt, quote, type GapRule, type ListRule } from "./clash";

/** Whether two items of a list mean the same in either order. */
export function commute(a: Item, b: Item, roleOf: RoleOf): boolean {
  if (!a.node || !b.node) return true;
  const [first, second] = [roleOf(a), roleOf(b)];
  const placements = [first, second].map((role) => role?.placement ?? "step");
  // Imports are evaluated in order, before all else; that shows only where one is there for its effect.
  if ([a, b].every(({ node }) => node!.type === "ImportDeclaration"))
    return !placements.includes("step");
  if (reads(a.node, b.node) || reads(b.node, a.node)) return false;
  if (placements.includes("anywhere")) return true;
  if (!first || !second || placements.includes("step")) return false;
  const isStatement = /Statement$|Declarat|Definition$/.test(a.node.type);
  return !isStatement || !(mentions(a.node.text, second.name) || mentions(b.node.text, first.name));
}

/** The names that have no value until the item has run. */
function namesSetBy(item: Node): string[] {
  if (item.parent!.type === "ObjectPattern") return boundBy(item).map((name) => nameOf(name)!);
  if (/^VariableDeclarat|^ClassDeclaration$/.test(item.type)) return declaredNames(item);
  return [assignedName(item) ?? []].flat();
}

/** Whether an item reads what another sets: itself, or in a function that it calls, as the setter's side has it. */
function reads(reader: Node, setter: Node): boolean {
  const names = namesSetBy(setter);
  if (names.length === 0) return false;
  return evaluatedWith(reader).some((node) => {
    const isUse = node.type === "MemberExpression" || referenceAt(node)?.needsValue;
    if (isUse && names.includes(nameOf(node)!)) return true;
    const callee = node.field === "callee" ? referenceAt(node) : undefined;
    const binding = callee && bindingOf(callee, setter);
    const called = binding && declarationOf(binding);
    return called && !contains(setter, called) && names.some((name) => mentions(called.text, name));
  });
}

export const orderUnknown: GapRule = (gap, list, one, other) => {
  const [these, those] = [ownArrivals(list, gap, one), ownArrivals(list, gap, other)];
  if (these.length === 0 || those.length === 0) return undefined;
  // Each side ends with a comment, such as `// Slow.`, and both would describe the one statement below.
  if (!these.at(-1)!.node && !those.at(-1)!.node) return clash("both sides added a comment here");
  if (!list.lists.base && ![...these, ...those].every((item) => !item.node || list.roleOf(item)))
    return clash("both sides added this, with different contents");
  for (const item of these) {
    const key = list.roleOf(item)?.key;
    if (key !== undefined && those.some((rival) => list.roleOf(rival)?.key === key))
      return clash(`both sides added ${quote(item.node)}`);
    const rival = those.find((their) => !commute(item, their, list.roleOf));
    if (rival)
      return doubt(
        `${one} added ${quote(item.node)} and ${other} ${quote(rival.node)}, and their order may matter`,
      );
  }
  return undefined;
};

/**
 * Ours added `guard();`, and theirs `guard(); limit();`. Both may have got the two from one commit,
 * and ours then removed `limit()` on purpose. Three versions do not show that.
 */
export const largerInsertion: GapRule = (gap, list, one, other) => {
  const isNew = (item: Item): boolean =>
    !!item.node && isStatement(item.node) && !list.matchings[one].toBase.has(item);
  // A line that both sides wrote in the place of an old one is matched with that.
  const isRewrittenAlike = (kept: Sides<Item> | undefined): boolean =>
    kept?.ours.node?.text.includes("\n") === false &&
    !sameCode(kept.base.node, kept.ours.node) &&
    sameCode(kept.ours.node, kept.theirs.node);
  const shared =
    gap.arrivals[one].find(
      (item) => isNew(item) && gap.arrivals[other].includes(list.twins.get(item)!),
    ) ?? [gap.above, gap.below].find(isRewrittenAlike)?.[one];
  // An import, a function or a test that comes back changes nothing for the code that is there.
  // `options.limit = 5` may, but where each side has declarations of its own, neither is the larger.
  const isLarger = ownArrivals(list, gap, other).length === 0;
  const acts = (item: Item): boolean => {
    const { placement = "step", kind } = list.roleOf(item) ?? {};
    return (
      placement === "step" ||
      (isLarger && placement === "among-names" && kind!.rule === "declarations")
    );
  };
  const extra = shared && ownArrivals(list, gap, one).filter(isNew).find(acts);
  return (
    extra &&
    doubt(
      `both sides wrote ${quote(shared.node)}, and only ${one} ${quote(extra.node)}, which ${other} may have removed`,
    )
  );
};

/** What both sides added, each in another place, is kept once, unless the place matters. */
export const addedInTwoPlaces: ListRule = ({ gaps, twins, roleOf }, one, other) => {
  const calls = ({ node }: Item): boolean =>
    !!node && evaluatedWith(node.child("value") ?? node).some(isCall);
  /** Whether `const a = f()`, which both added, has a step such as `g()` between its two places. */
  const passesStep = (item: Item, twin: Item, from: number): boolean => {
    const to = gaps.findIndex(({ arrivals }) => arrivals[other].includes(twin));
    return gaps
      .slice(from, Math.max(to, from))
      .some(({ below }) => !commute(item, below![one], roleOf) || [item, below![one]].every(calls));
  };
  for (const [index, { arrivals }] of gaps.entries()) {
    const pairs = arrivals[one].flatMap((item) =>
      twins.has(item) ? [[item, twins.get(item)!] as const] : [],
    );
    const together = new Set(
      longestInOrder(pairs.filter(([, twin]) => arrivals[other].includes(twin))),
    );
    for (const pair of pairs) {
      const [role, { node }] = [roleOf(pair[0]), pair[0]];
      if (!node || together.has(pair)) continue;
      const isEvaluated =
        role?.placement === "among-names" &&
        /Statement$|Declarat|Definition$/.test(node.type) &&
        !role.kind.isGrouped;
      // In a function, any statement between the two places may change what it reads.
      const isLocal = !/^(?:Program|ClassBody)$/.test(node.parent!.type);
      // Each side may mean a `let` of its own.
      const isBound = !role || role.placement === "step" || node.data.kind === "let";
      if (isBound || (isEvaluated && (isLocal || passesStep(...pair, index))))
        return clash(`both sides put ${quote(node)} here, but in different places`);
    }
  }
  return undefined;
};

/** A key above a spread is a default, and one below it overrides. */
export const acrossSpread: ListRule = ({ lists, gaps, twins }, one, other) => {
  if (!/^(?:properties|attributes)$/.test(lists.ours.field)) return undefined;
  const addedBy = (side: Side): number[] =>
    gaps.flatMap(({ arrivals }, index) => {
      const isAgreed = (item: Item): boolean =>
        arrivals[otherSide(side)].includes(twins.get(item)!);
      return arrivals[side].some((item) => item.node && !isAgreed(item)) ? [index] : [];
    });
  const between = gaps.slice(addedBy(one)[0] ?? gaps.length, addedBy(other).at(-1) ?? 0);
  return between.some(({ below }) => below?.base.node?.type.includes("Spread"))
    ? doubt(`${one} added a key above a spread, and ${other} one below it`)
    : undefined;
};

/** In running text, the spaces between an element's children were chosen for those very neighbours. */
export const sharedJsxText: GapRule = (gap, { lists, matchings }, one, other) => {
  if (lists.ours.field !== "children") return undefined;
  const isInLine = ({ space, node }: Item): boolean =>
    node!.type === "JSXText" || /^ +$/.test(space) || /^\{["'] /.test(node!.text);
  const isTouchedBy = (side: Side): boolean =>
    gap.arrivals[side].length > 0 || gap.base.some((item) => !matchings[side].toSide.has(item));
  const isShared =
    isTouchedBy(one) &&
    isTouchedBy(other) &&
    gap[one].map(itemCode).join() !== gap[other].map(itemCode).join() &&
    [gap.above?.[one], ...gap[one], gap.below?.[one]].some((item) => item && isInLine(item));
  return isShared ? clash("both sides changed the same run of text") : undefined;
};
