import { chainRoot, nameOf } from "../../../syntax/meaning/names";
import { isString, type Node } from "../../../syntax/tree/node";
import { isStatement, type RoleKind } from "./role";

const SUITE = /^[xf]?(?:describe|context|suite)$/;
const TEST = /^[xf]?(?:it|test|specify)$/;

const ASSERTION = /^(?:assert\w*|expect\w*|should|t|(?:deep|strict|deepStrict)?[eE]qual)$/;

/** Takes in `it.skip(…)` and `test.each(…)(…)`. */
function calls(node: Node | undefined, names: RegExp): boolean {
  if (node?.type !== "CallExpression") return false;
  const root = chainRoot(node)!;
  return names.test(nameOf(nameOf(root) === "Deno" ? root.parent!.child("property") : root) ?? "");
}

export function isSuite(node: Node | undefined): boolean {
  return calls(node, SUITE);
}

export function isSkipped(node: Node): boolean {
  const isTest = isSuite(node) || calls(node, TEST);
  return isTest && /^x|\.skip$/.test(nameOf(node.child("callee")) ?? "");
}

export function isAssertion(node: Node): boolean {
  return calls(node, ASSERTION);
}

export const tests: RoleKind = {
  rule: "tests",
  isNeverSorted: true,
  identify(statement) {
    const call = isStatement(statement) ? statement.child("expression") : undefined;
    if (!isSuite(call) && !calls(call, TEST)) return undefined;
    const title = call!.child("arguments");
    if (!isString(title) && title?.type !== "TemplateLiteral") return undefined;
    const name = nameOf(title) ?? title!.text.slice(1, -1);
    return { name, variant: [isSuite(call)], placement: "anywhere", pools: isSuite(call) };
  },
};
