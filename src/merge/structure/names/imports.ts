import { child, children, declaredNames, nameOf, type Node } from "../../../syntax/node";
import { DIRECTIVE_RANK, isStatementList, type NameRule } from "./name";

/** An import that binds nothing is there for its effect, and so has no name. */
export const imports: NameRule = {
  id: "imports",
  nameOf(node, list) {
    if (node.type === "ImportSpecifier")
      return { key: nameOf(child(node, "local"))!, movable: true };
    if (
      list.id === "ObjectPattern.properties" &&
      isRequire(child(list.owner.parent?.node, "init"))
    ) {
      const key = nameOf(child(node, "key"));
      return key === undefined ? undefined : { key, movable: true };
    }
    if (node.type === "VariableDeclarator")
      return isRequire(child(node, "init")) ? required(node) : undefined;
    if (!isStatementList(list)) return undefined;
    if (typeof node.directive === "string")
      return { key: `"${node.directive}"`, rank: DIRECTIVE_RANK };
    if (node.type === "TSImportEqualsDeclaration")
      return { key: declaredNames(node).join(), rank: -1 };
    if (node.type === "ImportDeclaration" && children(node, "specifiers").length > 0) {
      const key = `${nameOf(child(node, "source"))}${node.importKind === "type" ? " type" : ""}`;
      return { key, rank: -1, movable: true, renamable: true };
    }
    const [only, ...others] = children(node, "declarations");
    return only && others.length === 0 && isRequire(child(only, "init"))
      ? required(only)
      : undefined;
  },
};

function required(declarator: Node): ReturnType<NameRule["nameOf"]> {
  let call = child(declarator, "init")!;
  while (call.type === "MemberExpression") call = child(call, "object")!;
  const key = nameOf(child(declarator, "id")) ?? `{ ${nameOf(children(call, "arguments")[0])}`;
  return { key, rank: -1, movable: true, renamable: true };
}

function isRequire(node: Node | undefined): boolean {
  if (node?.type === "MemberExpression") return isRequire(child(node, "object"));
  return node?.type === "CallExpression" && nameOf(child(node, "callee")) === "require";
}
