/** A name that a merge leaves undefined, though neither side did. */
import { groupBy } from "../../../multimap";
import { isBuiltIn, isDeclaredGlobal } from "../../../syntax/meaning/globals";
import { declaredNames } from "../../../syntax/meaning/names";
import {
  bindingOf,
  bindingWithin,
  isDeclared,
  referenceAt,
  type Reference,
} from "../../../syntax/meaning/scopes";
import { wordIndex } from "../../../syntax/meaning/word-index";
import type { Fault } from "../../../syntax/parsed";
import { oncePerNode, type Node } from "../../../syntax/tree/node";
import { numberLines } from "../../../text/numbered-lines";

export interface Version {
  readonly text: string;
  /** Parses it, which most merges can do without. */
  readonly root: () => Node | undefined;
}

/**
 * `nodes` are those of the result that are not in both sides. In the rest, the side that removed a
 * name would have left it undefined itself.
 */
export function undefinedNames(
  result: Node,
  nodes: readonly Node[],
  sides: readonly Version[],
): Fault[] {
  const free: Reference[] = [];
  const declared = new Set<unknown>();
  let statement = result;
  for (const node of nodes) {
    if (node.parent === result) statement = node;
    const use = referenceAt(node);
    if (use && !bindingWithin(use, node, statement)) free.push(use);
    else if (!use && node.type === "Identifier" && isDeclared(node)) declared.add(node.data.name);
  }
  if (free.length === 0) return [];
  const { texts, versions } = numberLines([result.file, ...sides].map(({ text }) => `${text}\n`));
  const gone = texts.filter((_, line) => versions[0]!.counts[line] === 0);
  const lostWith = wordIndex(gone, (line) => line);
  return [...groupBy(free, ({ name }) => name)].flatMap(([name, uses]): Fault[] => {
    // A declaration that was lost was on a line that has gone, or is now in another scope.
    if (lostWith(name).length === 0 && !declared.has(name)) return [];
    const unbound = uses.filter((use) => !bindingOf(use, result));
    if (unbound.length === 0 || sides.some(({ root }) => leavesUndefined(root(), unbound[0]!)))
      return [];
    const hadStandIn = ({ root }: Version): boolean => !!bindingOf(unbound[0]!, root()!);
    if (isDeclaredGlobal(name, result.file.text) || (isBuiltIn(name) && sides.some(hadStandIn)))
      return [];
    if (wentGlobal(unbound[0]!, sides)) return [];
    return [{ message: `\`${name}\` is not defined`, spans: unbound.map(({ node }) => node) }];
  });
}

/** A side dropped a whole import and goes on using its other names, as with a test runner's globals. */
function wentGlobal(use: Reference, sides: readonly Version[]): boolean {
  const [own, their] = sides.map(({ root }) => root()!);
  return [
    [own!, their!],
    [their!, own!],
  ].some(([keeper, dropper]) => {
    const statement = bindingOf(use, keeper!)?.node.parent?.parent;
    if (statement?.type !== "ImportDeclaration") return false;
    const names = declaredNames(statement).map((name) => ({ ...use, name, needsValue: false }));
    return (
      names.every((one) => !bindingOf(one, dropper!)) &&
      names.some((one) => leavesUndefined(dropper, one))
    );
  });
}

const childrenWith = oncePerNode(({ children }) => wordIndex(children, ({ text }) => text));

/** If a side does not parse, nothing can be said against the result. */
function leavesUndefined(node: Node | undefined, use: Reference): boolean {
  if (!node) return true;
  const found = referenceAt(node);
  if (found?.name === use.name && !bindingOf(found, node)) return true;
  return childrenWith(node)(use.name).some((child) => leavesUndefined(child, use));
}
