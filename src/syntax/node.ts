import type { Span } from "../text/lines";

/** A node in ESTree's shape, with TypeScript's and JSX's additions. JSON uses the same shape. */
export interface Node extends Span {
  readonly type: string;
  readonly [field: string]: unknown;
}

export function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "type" in value;
}

export function child(node: Node | undefined, field: string): Node | undefined {
  const value = node?.[field];
  return isNode(value) ? value : undefined;
}

/** Leaves out the holes of an array. */
export function children(node: Node | undefined, field: string): Node[] {
  const value = node?.[field];
  return Array.isArray(value) ? value.filter(isNode) : [];
}

export function forEachChild(node: Node, visit: (child: Node, field: string) => void): void {
  for (const field in node) {
    const value = node[field];
    if (typeof value !== "object" || value === null) continue;
    if (!Array.isArray(value)) {
      if (isNode(value)) visit(value, field);
    } else {
      for (const item of value) if (item !== null) visit(item as Node, field);
    }
  }
}

export function isFunction(node: Node | undefined): boolean {
  return node !== undefined && /^(?:Arrow)?Function(?:Declaration|Expression)$/.test(node.type);
}

/** Looks through `export` and `export default`. */
export function declarationOf(statement: Node): Node {
  return child(statement, "declaration") ?? statement;
}

/** What an identifier, a literal key or a chain such as `a.b.c` is called. */
export function nameOf(node: Node | undefined): string | undefined {
  switch (node?.type) {
    case "Identifier":
    case "JSXIdentifier":
      return String(node.name);
    case "PrivateIdentifier":
      return `#${String(node.name)}`;
    case "ThisExpression":
      return "this";
    case "Literal":
      return String(node.value);
    case "JSXNamespacedName":
      return `${nameOf(child(node, "namespace"))}:${nameOf(child(node, "name"))}`;
    case "MemberExpression": {
      const [object, property] = [nameOf(child(node, "object")), keyName(node, "property")];
      return object && property && `${object}.${property}`;
    }
    default:
      return undefined;
  }
}

/** A member's key. A computed one is named after its expression, in square brackets. */
export function keyName(member: Node, field = "key"): string | undefined {
  const key = child(member, field);
  const name = nameOf(key);
  return name !== undefined && member.computed && key?.type !== "Literal" ? `[${name}]` : name;
}

/** The names that a pattern such as `{ a, b: [c] }` binds. */
export function boundNames(pattern: Node | undefined): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [String(pattern.name)];
    case "ObjectPattern":
      return children(pattern, "properties").flatMap(boundNames);
    case "ArrayPattern":
      return children(pattern, "elements").flatMap(boundNames);
    case "Property":
      return boundNames(child(pattern, "value"));
    case "AssignmentPattern":
      return boundNames(child(pattern, "left"));
    case "RestElement":
      return boundNames(child(pattern, "argument"));
    case "TSParameterProperty":
      return boundNames(child(pattern, "parameter"));
    default:
      return [];
  }
}

/** The names that a statement declares in its scope. */
export function declaredNames(statement: Node): string[] {
  const node = declarationOf(statement);
  if (node.type === "VariableDeclaration")
    return children(node, "declarations").flatMap((one) => boundNames(child(one, "id")));
  if (node.type === "ImportDeclaration")
    return children(node, "specifiers").flatMap((one) => boundNames(child(one, "local")));
  return /Declaration$|^TSDeclareFunction$/.test(node.type) ? boundNames(child(node, "id")) : [];
}
