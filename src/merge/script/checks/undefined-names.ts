/** A name that a merge leaves undefined, though neither side did. */
import { groupBy } from "../../../multimap";
import { isBuiltIn, isDeclaredGlobal } from "../../../syntax/meaning/globals";
import { declaredNames } from "../../../syntax/meaning/names";
import {
  bindingOf,
  bindingWithin,
  isDeclared,
  referenceAt,
  referencesIn,
  type Reference,
} from "../../../syntax/meaning/scopes";
import { wordIndex } from "../../../syntax/meaning/word-index";
import type { Fault } from "../../../syntax/parsed";
import { isUntouched } from "../../../syntax/tree/code";
import { oncePerNode, walk, type Node } from "../../../syntax/tree/node";

export interface Version {
  readonly text: string;
  /** Parses it, which most merges can do without. */
  readonly root: () => Node | undefined;
}

/** `statements` are those of the result that are not in both sides. */
export function undefinedNames(
  result: Node,
  statements: readonly Node[],
  sides: readonly Version[],
): Fault[] {
  const free: Reference[] = [];
  const declared = new Set<unknown>();
  for (const statement of statements) {
    walk(statement, (node) => {
      // Every version has this code, so the side that removed a name would have left it undefined here.
      if (isUntouched(node)) return false;
      const use = referenceAt(node);
      if (use && !bindingWithin(use, node, statement)) free.push(use);
      else if (!use && node.type === "Identifier" && isDeclared(node)) declared.add(node.data.name);
      return true;
    });
  }
  if (free.length === 0) return [];
  const lines = new Set(result.file.text.split("\n"));
  const lostWith = wordIndex(
    sides.flatMap(({ text }) => text.split("\n").filter((line) => !lines.has(line))),
    (line) => line,
  );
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

const statementsWith = oncePerNode(({ children }) => wordIndex(children, ({ text }) => text));
const usesByName = oncePerNode((statement) => groupBy(referencesIn(statement), ({ name }) => name));

/** If a side does not parse, nothing can be said against the result. */
function leavesUndefined(root: Node | undefined, { name }: Reference): boolean {
  return (
    !root ||
    statementsWith(root)(name).some((statement) =>
      usesByName(statement)
        .get(name)
        ?.some((use) => !bindingOf(use, use.node)),
    )
  );
}
