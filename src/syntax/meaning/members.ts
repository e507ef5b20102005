/** Finds the member that `this.a` or `thing.a` refers to, where the file shows it. */
import { closest, isCall, isFunction, type Node } from "../tree/node";
import { assignedName, assignmentIn, declaredNames, keyName, mentions, nameOf } from "./names";
import { bindingOf, declarationOf, thisOwner } from "./scopes";

/** A member in use: `a.b`, `A.B` in a type, or `b` in `const { b } = a`. */
export interface MemberUse {
  readonly name: string;
  readonly node: Node;
  readonly object: Node | undefined;
}

export function memberUseAt(node: Node): MemberUse | undefined {
  const isAccess = /^(?:JSX)?MemberExpression$|^TSQualifiedName$/.test(node.type);
  const isTakenApart = node.type === "Property" && node.parent!.type === "ObjectPattern";
  const name = isAccess || isTakenApart ? keyName(node) : undefined;
  if (name === undefined) return undefined;
  return { name, node, object: isAccess ? node.children[0] : node.parent!.parent!.child("init") };
}

/** `this` in a class or in an object's method. */
export interface Self {
  readonly type: "ClassBody" | "ObjectExpression";
  readonly isStatic: boolean;
}

/** What `this` is at a node. In `A.prototype.b = function …`, it goes by the name `A.prototype`. */
export function selfOf(node: Node): Self | string | undefined {
  const owner = thisOwner(node);
  const method =
    owner?.type === "ClassBody" ? closest(node, (at) => at.parent === owner) : owner?.parent;
  const type = method?.parent?.type;
  if (type === "ClassBody" || type === "ObjectExpression")
    return { type, isStatic: method!.data.static === true };
  return method?.parent && assignedName(method.parent)?.replace(/\.[^.]+$/, "");
}

/** What a use of a member would mean if it stood at `from`. */
export function definitionOf({ name, node, object }: MemberUse, from: Node): Node | undefined {
  if (object?.type === "NewExpression") {
    const body = contentsOf(nameOf(object.child("callee")) ?? "", from);
    return body?.type === "ClassBody" ? memberOfClass(body, name, false) : undefined;
  }
  const holder = object?.type === "ThisExpression" ? selfOf(node) : nameOf(object);
  return holder === undefined ? undefined : memberOf(holder, name, from);
}

/** What `member` would be at `from`, on `this` or on the object that is called `object` there. */
export function memberOf(object: Self | string, member: string, from: Node): Node | undefined {
  if (typeof object === "string") return memberOfName(object, member, from);
  const hasMethods = ({ children }: Node): boolean =>
    children.some((one) => isFunction(one.child("value")));
  const holder = closest(
    from,
    (at) => at.type === object.type && (at.type === "ClassBody" || hasMethods(at)),
  );
  if (holder?.type === "ClassBody") return memberOfClass(holder, member, object.isStatic);
  return holder && memberIn(holder, member);
}

function memberOfName(object: string, member: string, from: Node): Node | undefined {
  const [first = "", ...path] = object.split(".");
  let holder = contentsOf(first, from);
  for (const key of path) holder = holder && literalIn(memberIn(holder, key)?.child("value"));
  if (holder?.type !== "ClassBody")
    return (holder && memberIn(holder, member)) ?? assignedAtTop(`${object}.${member}`, from);
  const isStatic = nameOf(holder.parent!.child("id")) === first;
  return memberOfClass(holder, member, isStatic) ?? assignedAtTop(`${object}.${member}`, from);
}

/** The node that lists the members of a variable or type: an object, or a class, enum or type body. */
function contentsOf(name: string, from: Node, needsValue = true): Node | undefined {
  const binding = bindingOf({ name, needsValue }, from);
  if (!binding) return undefined;
  const declaration = declarationOf(binding);
  const type =
    binding.node.child("typeAnnotation")?.children[0] ?? declaration.child("typeAnnotation");
  if (type?.type === "TSTypeLiteral") return type;
  const value = declaration.child("init");
  const typeName =
    value?.type === "NewExpression" ? value.child("callee") : type?.child("typeName");
  if (typeName && needsValue) return contentsOf(nameOf(typeName) ?? "", declaration, false);
  return literalIn(value) ?? (isFunction(declaration) ? undefined : declaration.child("body"));
}

/** Looks through `as const` and `Object.freeze(…)`. */
export function literalIn(value: Node | undefined): Node | undefined {
  if (value?.type === "ObjectExpression") return value;
  const isFrozen = isCall(value) && nameOf(value!.child("callee")) === "Object.freeze";
  const inner = isFrozen ? value!.child("arguments") : value?.child("expression");
  return inner && literalIn(inner);
}

function memberIn(holder: Node, member: string): Node | undefined {
  return holder.children.findLast((one) =>
    holder.type === "TSModuleBlock" ? declaredNames(one).includes(member) : keyName(one) === member,
  );
}

function memberOfClass(body: Node, member: string, isStatic: boolean): Node | undefined {
  const own = body.children.findLast(
    (one) => keyName(one) === member && (one.data.static === true) === isStatic,
  );
  const constructor = body.children.find(({ data }) => data.kind === "constructor")?.child("value");
  const parameter = constructor
    ?.all("params")
    .find(
      (one) => one.type === "TSParameterProperty" && mentions(one.text.split(/[:=]/)[0]!, member),
    );
  const statements = constructor?.child("body")?.children ?? [];
  const assigned = statements.find((one) => assignedName(one) === `this.${member}`);
  return own ?? (isStatic ? undefined : (parameter ?? (assigned && assignmentIn(assigned))));
}

function assignedAtTop(target: string, from: Node): Node | undefined {
  const program = closest(from, ({ parent }) => !parent)!;
  const name = target.replace(/^module\.(?=exports\.)/, "");
  const statement = program.children.find(
    (one) =>
      one.outerType === "ExpressionStatement" &&
      one.text.slice(0, name.length + "module.".length).includes(name) &&
      assignedName(one) === name,
  );
  return statement && assignmentIn(statement);
}
