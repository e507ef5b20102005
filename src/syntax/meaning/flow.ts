/** Which statements leave their block, and which do something besides giving a value. */
import { isCall, isFunction, walk, type Node } from "../tree/node";
import { nameOf } from "./names";

function isExit(statement: Node): boolean {
  if (/^(?:Return|Throw|Break|Continue)Statement$/.test(statement.type)) return true;
  const call = statement.type === "ExpressionStatement" ? statement.child("expression") : undefined;
  return isCall(call) && /^(?:process|Deno)\.exit$/.test(nameOf(call!.child("callee")) ?? "");
}

/** Whether what follows the statement in its block can never run. */
export function alwaysLeaves(statement: Node | undefined): boolean {
  switch (statement?.type) {
    case undefined:
      return false;
    case "BlockStatement":
    case "SwitchCase":
    case "CatchClause":
      return statement.children.some(alwaysLeaves);
    case "IfStatement":
      return ["consequent", "alternate"].every((field) => alwaysLeaves(statement.child(field)));
    case "TryStatement": {
      const ways = [...statement.all("block"), ...statement.all("handler")];
      return ways.every(alwaysLeaves) || alwaysLeaves(statement.child("finalizer"));
    }
    case "SwitchStatement": {
      const cases = statement.all("cases");
      const isExhaustive = cases.some((one) => !one.child("test")) && alwaysLeaves(cases.at(-1));
      return (
        isExhaustive && !exitsOf(statement, true).some(({ type }) => type === "BreakStatement")
      );
    }
    default:
      return isExit(statement!);
  }
}

/** The statements by which control may leave a statement, other than at its end. */
export function exitsOf(statement: Node, withOwnBreaks = false): Node[] {
  if (isExit(statement)) return [statement];
  if (!/Statement$|^SwitchCase$|^CatchClause$/.test(statement.type)) return [];
  const isLoop = /^(?:For|While|DoWhile)/.test(statement.type);
  const staysInside = (exit: Node): boolean =>
    !exit.child("label") &&
    (exit.type === "BreakStatement"
      ? isLoop || (statement.type === "SwitchStatement" && !withOwnBreaks)
      : isLoop && exit.type === "ContinueStatement");
  return statement.children.flatMap((child) => exitsOf(child)).filter((exit) => !staysInside(exit));
}

/** The nodes that are evaluated along with a node: not those in its functions and instance fields. */
export function evaluatedWith(node: Node): Node[] {
  const nodes: Node[] = [];
  walk(node, (inner) => {
    if (isFunction(inner) || (inner.type === "PropertyDefinition" && !inner.data.static))
      return false;
    nodes.push(inner);
    return true;
  });
  return nodes;
}
