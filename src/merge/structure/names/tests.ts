import { child, children, nameOf, type Node } from "../../../syntax/node";
import { isStatementList, type NameRule } from "./name";

const CALLS = {
  suite: /^[xf]?(?:describe|context|suite)$/,
  any: /^[xf]?(?:describe|context|suite|it|test|specify)$/,
};

export const tests: NameRule = {
  id: "tests",
  nameOf(statement, list) {
    const call = child(statement, "expression");
    if (!isStatementList(list) || !isTestCall(call, "any")) return undefined;
    const title = children(call, "arguments")[0];
    if (title?.type !== "Literal" && title?.type !== "TemplateLiteral") return undefined;
    const key = nameOf(title) ?? list.owner.file.text.slice(title.start + 1, title.end - 1);
    // The prefix keeps a suite apart from the function that it is named after.
    return { key: `test ${key}`, movable: true, renamable: true };
  },
};

/** Takes in `it.skip(…)` and `test.each(…)(…)`. */
export function isTestCall(node: Node | undefined, kind: keyof typeof CALLS): boolean {
  let callee = node?.type === "CallExpression" ? node : undefined;
  while (callee && callee.type !== "Identifier")
    callee = child(callee, "callee") ?? child(callee, "object") ?? child(callee, "tag");
  return CALLS[kind].test(nameOf(callee) ?? "");
}
