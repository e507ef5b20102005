import { chainRoot, nameOf } from "../../../syntax/meaning/names";
import { isString, type Node } from "../../../syntax/tree/node";
import { isStatement, type RoleKind } from "./role";

const SUITE = /^[xf]?(?:describe|context|suite)$/;
const TEST = /^[xf]?(?:it|test|specify)$/;

/** Takes in `it.skip(…)` and `test.each(…)(…)`. */
function calls(node: Node | undefined, names: RegExp): boolean {
  return node?.type === "CallExpression" && names.test(nameOf(chainRoot(node)) ?? "");
}

export function isSuite(node: Node | undefined): boolean {
  return calls(node, SUITE);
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
