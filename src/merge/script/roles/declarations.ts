import { evaluatedWith } from "../../../syntax/meaning/flow";
import { assignedName, declaredNames, nameOf } from "../../../syntax/meaning/names";
import { referenceAt } from "../../../syntax/meaning/scopes";
import { closest, isFunction, type Node } from "../../../syntax/tree/node";
import type { Placement } from "../../lists/list";
import { isStatement, type RoleKind } from "./role";
import { isSuite } from "./tests";

/** Functions, classes, types and variables, and what is assigned to a member: `A.prototype.b = …`. */
export const declarations: RoleKind = {
  rule: "declarations",
  identify(node) {
    const isVariable = node.type === "VariableDeclaration" || node.type === "VariableDeclarator";
    if (!isStatement(node) && node.field !== "declarations") return undefined;
    // A pattern gains and loses names, so it goes by what it takes apart.
    const declarator = node.type === "VariableDeclaration" ? node.children[0]! : node;
    const isPattern = isVariable && declarator.child("id")!.type === "ObjectPattern";
    const source = isPattern ? nameOf(declarator.child("init")) : undefined;
    const name = source ?? declaredNames(node)[0] ?? assignedMember(node);
    if (name === undefined) return undefined;
    const isType = /^TS(?:Interface|TypeAlias)/.test(node.type);
    return {
      name,
      variant: [isPattern, isType],
      placement: isType || /Function/.test(node.type) ? "anywhere" : placementOf(node),
      pools:
        source !== undefined ||
        (isVariable && declarator.child("init")?.type === "ObjectExpression"),
    };
  },
};

/** `module.exports = …` replaces all that was assigned to `exports`, so it is a step. */
function assignedMember(statement: Node): string | undefined {
  const target = assignedName(statement);
  return target?.includes(".") && target !== "module.exports" ? target : undefined;
}

const ACTIONS = /^(?:Await|Yield|Update|Assignment)Expression$/;
const CALLS = /^(?:Call|New|TaggedTemplate)Expression$/;

/** At the top of a module or a test suite a call builds a value. In a function it may be a step. */
export function placementOf(node: Node): Placement {
  const own = assignedName(node) === undefined ? undefined : node.children[0];
  const evaluated = evaluatedWith(node).filter((inner) => inner !== own);
  const within = closest(node.parent, isFunction);
  const isSequence = within !== undefined && !isSuite(within.parent);
  // React's hooks give the same values in any order, as long as it is the same on every render.
  const isStep = (inner: Node): boolean =>
    CALLS.test(inner.type) && !/(?:^|\.)use[A-Z]/.test(nameOf(inner.child("callee")) ?? "");
  if (evaluated.some((inner) => ACTIONS.test(inner.type) || (isSequence && isStep(inner))))
    return "step";
  const reads =
    own || evaluated.some((inner) => inner.type === "ThisExpression" || referenceAt(inner));
  return reads ? "among-names" : "anywhere";
}
