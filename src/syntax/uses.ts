import {
  boundNames,
  child,
  children,
  declaredNames,
  forEachChild,
  isFunction,
  keyName,
  nameOf,
  type Node,
} from "./node";

interface Scope {
  readonly names: Set<string>;
  readonly constants: Set<string>;
  readonly outer: Scope | undefined;
  /** `var` rises to the nearest function. */
  readonly holdsVar: boolean;
}

const BLOCKS =
  /^(?:BlockStatement|StaticBlock|TSModuleBlock|For\w*Statement|SwitchStatement|CatchClause|Class(?:Declaration|Expression))$/;
const SIGNATURES =
  /^TS(?:DeclareFunction|EmptyBodyFunctionExpression|\w*Signature\w*|FunctionType|ConstructorType)$/;

/** Fields in which an identifier names no variable, unless the node is computed. */
const NOT_REFERENCES = new Set([
  "key",
  "property",
  "label",
  "imported",
  "exported",
  "meta",
  "qualifier",
]);

/**
 * How often each name is used, by what the use comes to: `x` is not declared, `x in file` is
 * declared at the top level, `x in block` further in, and `x =` assigns to a constant. `.x` is a
 * member, read from `this` or a plain name, that the file defines nowhere.
 */
export function countUses(root: Node): Map<string, number> {
  const file: Scope = { names: new Set(), constants: new Set(), outer: undefined, holdsVar: true };
  const uses: { readonly name: string; readonly scope: Scope; readonly writes?: boolean }[] = [];

  function visit(node: Node, outer: Scope): void {
    declare(node, outer);
    for (const name of definedMembers(node)) file.names.add(`.${name}`);
    const scope = scopeOf(node, outer);
    const name = usedName(node);
    if (name !== undefined) uses.push({ name, scope });
    for (const target of assignedNames(node)) uses.push({ name: target, scope, writes: true });
    forEachChild(node, (inner, field) => {
      const isName = inner.type.endsWith("Identifier");
      const isLabel =
        (NOT_REFERENCES.has(field) && !node.computed) ||
        /^(?:JSXAttribute|TSEnumMember)$/.test(node.type) ||
        (node.type === "TSQualifiedName" && field === "right");
      if (!(isName && isLabel)) visit(inner, scope);
    });
  }
  visit(root, file);

  const counts = new Map<string, number>();
  for (const { name, scope, writes } of uses) {
    let holder: Scope | undefined = scope;
    while (holder && !holder.names.has(name)) holder = holder.outer;
    if (writes && !holder?.constants.has(name)) continue;
    const key = writes
      ? `${name} =`
      : !holder
        ? name
        : `${name} in ${holder === file ? "file" : "block"}`;
    if (!holder || !name.startsWith(".")) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}

function declare(node: Node, scope: Scope): void {
  let holder = scope;
  while (node.kind === "var" && !holder.holdsVar) holder = holder.outer!;
  const names =
    node.type === "TSTypeParameter"
      ? boundNames(child(node, "name"))
      : node.type.startsWith("Export")
        ? []
        : declaredNames(node);
  for (const name of names) holder.names.add(name);
  if (node.kind === "const") for (const name of names) holder.constants.add(name);
}

function scopeOf(node: Node, outer: Scope): Scope {
  const holdsVar = isFunction(node) || SIGNATURES.test(node.type);
  if (!holdsVar && !BLOCKS.test(node.type)) return outer;
  const patterns = [...children(node, "params"), child(node, "param"), child(node, "id")];
  return { names: new Set(patterns.flatMap(boundNames)), constants: new Set(), outer, holdsVar };
}

function assignedNames(node: Node): string[] {
  if (node.type === "UpdateExpression") return boundNames(child(node, "argument"));
  return node.type === "AssignmentExpression" ? boundNames(child(node, "left")) : [];
}

function usedName(node: Node): string | undefined {
  if (node.type === "Identifier" || node.type === "JSXIdentifier") return String(node.name);
  const isPlain =
    node.type === "MemberExpression" &&
    /^(?:ThisExpression|Identifier)$/.test(child(node, "object")!.type);
  return isPlain && !node.computed ? `.${keyName(node, "property")}` : undefined;
}

function definedMembers(node: Node): (string | undefined)[] {
  if (/^(?:Method|Property)Definition$|^TSPropertySignature$/.test(node.type))
    return [keyName(node)];
  if (node.type === "TSEnumMember") return [nameOf(child(node, "id"))];
  if (node.type === "TSParameterProperty") return boundNames(node);
  if (node.type === "AssignmentExpression") return [keyName(child(node, "left")!, "property")];
  const value = node.type === "VariableDeclarator" ? child(node, "init") : undefined;
  return children(value, "properties").map((property) => keyName(property));
}
