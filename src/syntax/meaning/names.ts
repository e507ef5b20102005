/** What things are called. */
import { isCall, type Node } from "../tree/node";

/** What an identifier, a literal or a chain such as `a.b.c` is called. */
export function nameOf(node: Node | undefined): string | undefined {
  switch (node?.type) {
    case "Identifier":
    case "JSXIdentifier":
      return String(node.data.name);
    case "PrivateIdentifier":
      return `#${String(node.data.name)}`;
    case "ThisExpression":
      return "this";
    case "Literal":
      return String(node.data.value);
    case "JSXNamespacedName":
      return node.text;
    case "MemberExpression":
    case "JSXMemberExpression": {
      const [object, property] = [nameOf(node.child("object")), keyName(node)];
      return object && property && `${object}.${property}`;
    }
    default:
      return undefined;
  }
}

/** The name of a member, key or attribute. A computed one is its expression in square brackets. */
export function keyName(member: Node): string | undefined {
  if (member.data.shorthand) return (member.data.key as { name: string }).name;
  const field = KEY_FIELDS[member.type] ?? "key";
  const key = member.child(field);
  const name = nameOf(key);
  return name !== undefined && member.data.computed && key?.type !== "Literal" ? `[${name}]` : name;
}

const KEY_FIELDS: Readonly<Record<string, string>> = {
  MemberExpression: "property",
  JSXMemberExpression: "property",
  TSQualifiedName: "right",
  TSEnumMember: "id",
  JSXAttribute: "name",
};

/** The identifiers that a pattern such as `{ a, b: [c] }` binds. */
export function boundBy(pattern: Node | undefined): Node[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "ObjectPattern":
      return pattern.all("properties").flatMap(boundBy);
    case "ArrayPattern":
      return pattern.all("elements").flatMap(boundBy);
    case "Property":
      return boundBy(pattern.child("value"));
    case "AssignmentPattern":
      return boundBy(pattern.child("left"));
    case "RestElement":
      return boundBy(pattern.child("argument"));
    case "TSParameterProperty":
      return boundBy(pattern.child("parameter"));
    default:
      return [];
  }
}

/** The identifiers that a statement, a declarator or an import's specifier declares. */
export function declaredBy(node: Node): Node[] {
  const { type } = node;
  if (type === "VariableDeclaration") return node.all("declarations").flatMap(declaredBy);
  if (type === "ImportDeclaration") return node.all("specifiers").flatMap(declaredBy);
  if (/^Import\w*Specifier$/.test(type)) return node.all("local");
  if (!/Declar/.test(type)) return [];
  let id = node.child("id");
  while (id?.type === "TSQualifiedName") id = id.child("left");
  return boundBy(id);
}

export function declaredNames(node: Node): string[] {
  return declaredBy(node).map((identifier) => nameOf(identifier)!);
}

/** For the statement `a.b = c`: the assignment. */
export function assignmentIn(statement: Node): Node | undefined {
  const expression = statement.child("expression");
  const isPlain = expression?.type === "AssignmentExpression" && expression.data.operator === "=";
  return isPlain ? expression : undefined;
}

/** For the statement `a.b = c`: `a.b`. `module.exports.b` is `exports.b`. */
export function assignedName(statement: Node): string | undefined {
  const name = nameOf(assignmentIn(statement)?.child("left"));
  return name?.replace(/^module\.(?=exports\.)/, "");
}

/** The first name of a chain of calls and members: `it` in `it.each(rows)("a", f)`. */
export function chainRoot(node: Node | undefined): Node | undefined {
  const next = node?.child("callee") ?? node?.child("object") ?? node?.child("tag");
  return next ? chainRoot(next) : node;
}

/** For `require("x")` and `require("x").y`: `x`. */
export function requiredModule(node: Node | undefined): string | undefined {
  if (node?.type === "MemberExpression") return requiredModule(node.child("object"));
  const isRequire = isCall(node) && nameOf(node!.child("callee")) === "require";
  return isRequire ? nameOf(node!.child("arguments")) : undefined;
}

/** Whether a text has a name as a whole word. It tells cheaply where a tree need not be built. */
export function mentions(text: string, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0 && name !== ""; at = text.indexOf(name, at + 1)) {
    if (!/[\w$]/.test(text.charAt(at - 1) + text.charAt(at + name.length))) return true;
  }
  return false;
}
