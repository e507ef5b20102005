import {
  child,
  children,
  declarationOf,
  declaredNames,
  forEachChild,
  isFunction,
  nameOf,
  type Node,
} from "../../../syntax/node";
import type { List } from "../../../syntax/parts";
import { isTestCall } from "./tests";
import { isStatementList, type NameRule } from "./name";

export const declarations: NameRule = {
  id: "declarations",
  nameOf(statement, list) {
    if (statement.type === "VariableDeclarator") {
      const key = nameOf(child(statement, "id"));
      return key === undefined ? undefined : { key, hasEffect: hasEffect(statement, list) };
    }
    if (!isStatementList(list)) return undefined;
    const node = declarationOf(statement);
    const isVariable = node.type === "VariableDeclaration";
    // A pattern gains and loses names, so it goes by what it takes apart.
    const first = children(node, "declarations")[0];
    const source =
      first && child(first, "id")!.type !== "Identifier" ? nameOf(child(first, "init")) : undefined;
    const key = source ? `{ ${source}` : (declaredNames(statement)[0] ?? assignedMethod(statement));
    if (key === undefined) return undefined;
    return {
      key,
      renamable: true,
      movable: !isVariable && node.type !== "ClassDeclaration",
      hasEffect: isVariable && hasEffect(node, list),
    };
  },
};

/** `A.prototype.b = …` and `A.b = function …` are how a method is declared without `class`. */
function assignedMethod(statement: Node): string | undefined {
  const assignment = child(statement, "expression");
  const target = assignment?.operator === "=" ? nameOf(child(assignment, "left")) : undefined;
  if (!target?.includes(".") || target === "module.exports") return undefined;
  return target.includes(".prototype.") || isFunction(child(assignment, "right"))
    ? target
    : undefined;
}

/** At the top of a module or a test suite a call builds a value. In a function it may be a step. */
function hasEffect(node: Node, list: List): boolean {
  for (let at = list.owner.parent; at; at = at.parent) {
    if (isFunction(at.node))
      return (
        !isTestCall(at.parent?.node, "suite") &&
        holds(node, /^(?:Call|New|Await|Yield|Update|Assignment|TaggedTemplate)Expression$/)
      );
  }
  return holds(node, /^(?:Await|Update|Assignment)Expression$/);
}

function holds(node: Node, types: RegExp): boolean {
  let found = types.test(node.type);
  if (!isFunction(node)) forEachChild(node, (inner) => (found ||= holds(inner, types)));
  return found;
}
