/** Whether a definition that the other side changed still serves a use that was written for the old one. */
import { exitsOf } from "../../../syntax/meaning/flow";
import { boundBy, keyName, nameOf } from "../../../syntax/meaning/names";
import { isAssigned } from "../../../syntax/meaning/scopes";
import { codeOf, sameCode, withoutComments } from "../../../syntax/tree/code";
import { closest, isFunction, type Node } from "../../../syntax/tree/node";
import { callOf } from "./new-uses";

/** A declarator, function, class, member or assignment: in the base, on the use's side, and on the other. */
export interface Definitions {
  readonly base: Node;
  readonly own: Node;
  readonly other: Node;
}

/** What the other side did, with `%` for the name. `undefined` if the use still fits. */
export function differenceFor(use: Node, { base, own, other }: Definitions): string | undefined {
  // Only what the use's own side has not done too can surprise it.
  const differs = (fits: (known: Node) => boolean): boolean => !fits(base) && !fits(own);
  if (isAssigned(use) && isConstant(other) && differs(isConstant)) return "made % constant";
  const isOutside =
    use.type === "MemberExpression" && !closest(use, ({ type }) => type === "ClassBody");
  if (isOutside && isHidden(other) && differs(isHidden)) return "made % private";
  if (differs((known) => isSamePackage(known, other))) return "took % from another package";
  if (sameCode(base, other) || sameCode(own, other)) return undefined;
  if (differs((known) => isSameShape(known, other, use))) return "made % another kind of thing";
  if (!isAssigned(use) && !hasValue(other) && differs((known) => !hasValue(known)))
    return "took the first value from %";
  if (differs((known) => isSameDeclaredType(known, other))) return "changed the type of %";
  const call = callOf(use);
  if (call && differs((known) => takesSameArguments(functionIn(known), functionIn(other), call)))
    return "changed the signature of %";
  const asksMore = differs((known) =>
    required(other, use).every((name) => required(known, use).includes(name)),
  );
  return asksMore ? "added to what % requires" : undefined;
}

/** A relative path or an alias changes when a file moves, and the file is still the same. */
function isSamePackage(known: Node, other: Node): boolean {
  const [was, is] = [known, other].map((definition) => {
    const call = definition.child("init");
    const isRequire = nameOf(call?.child("callee")) === "require";
    const source = nameOf(
      isRequire ? call!.child("arguments") : definition.parent?.child("source"),
    );
    return source?.replace(/^node:/, "").match(/^(?:@\w[^/]*\/)?\w[^/]*(?:\/promises$)?/)?.[0];
  });
  // A drop-in replacement is named after the original, as `graceful-fs` and `lodash-es` are.
  return !was || !is || is.split("-").includes(was) || was.split("-").includes(is) || was === is;
}

function isConstant({ type, data, parent }: Node): boolean {
  return (
    data.readonly === true ||
    data.kind === "get" ||
    type.startsWith("Import") ||
    parent?.data.kind === "const"
  );
}

function isHidden({ data }: Node): boolean {
  return data.accessibility === "private" || data.accessibility === "protected";
}

/** An initialiser, or a parameter's default. */
function hasValue(definition: Node): boolean {
  return ["init", "value", "right"].some((field) => definition.child(field));
}

/** Of a variable, parameter or field. A type that only one of them has says nothing new. */
function isSameDeclaredType(known: Node, other: Node): boolean {
  const [was, is] = [known, other].map((definition) => {
    const typed =
      definition.child("id") ??
      definition.child("left") ??
      definition.child("parameter") ??
      definition;
    const type = typed.child("typeAnnotation");
    return type?.type === "TSTypeAnnotation"
      ? { type: type.children[0]!, isOptional: typed.data.optional === true }
      : undefined;
  });
  if (!was || !is) return true;
  if (is.isOptional && !was.isOptional) return false;
  // The members of `{ a: string }` are followed singly.
  return (
    [was, is].every(({ type }) => type.type === "TSTypeLiteral") || sameCode(was.type, is.type)
  );
}

/** What a definition gives its name. */
export function valueOf(definition: Node): Node | undefined {
  if (isFunction(definition) || definition.type.startsWith("Class")) return definition;
  if (definition.type === "VariableDeclarator" && definition.child("id")!.type !== "Identifier")
    return undefined;
  return definition.child("init") ?? definition.child("value") ?? definition.child("right");
}

function isCalled(use: Node): boolean {
  return callOf(use) !== undefined;
}

/** `undefined` where the code does not show it. */
function shapeOf(definition: Node, use: Node): string | undefined {
  if (definition.data.kind === "get" || definition.data.kind === "set") return undefined;
  if (definition.type === "ImportNamespaceSpecifier") return isCalled(use) ? "module" : undefined;
  if (definition.type.startsWith("Import")) return isCalled(use) ? "function" : undefined;
  let value = valueOf(definition);
  while (value && /^TS(?:As|Satisfies)/.test(value.type)) value = value.children[0];
  if (!value) return undefined;
  if (isFunction(value)) return "function";
  if (value.type.startsWith("Class"))
    return use.parent?.type === "CallExpression" ? "class" : "function";
  if (value.type === "NewExpression") return nameOf(value.child("callee"))?.split(".").at(-1);
  if (value.type === "TemplateLiteral") return "string";
  if (value.type === "Literal")
    return value.data.value === null ? undefined : typeof value.data.value;
  return /^(?:Object|Array)Expression$/.test(value.type) ? value.type : undefined;
}

/** These keep a value in a box, from which `.current`, `.value` or a call takes it. */
const BOXES = /(?:^|\.)(?:useRef|createRef|ref|shallowRef|computed|signal|writable|readable|box)$/;

function isBoxed(definition: Node): boolean {
  return BOXES.test(nameOf(valueOf(definition)?.child("callee")) ?? "");
}

function isSameShape(known: Node, other: Node, use: Node): boolean {
  if (isBoxed(known) !== isBoxed(other)) return false;
  const [was, is] = [shapeOf(known, use), shapeOf(other, use)];
  const [before, after] = [valueOf(known), valueOf(other)];
  // `load()` became `await load()` or `() => load()`.
  const isAround = (outer: Node | undefined, inner: Node | undefined): boolean =>
    !!outer &&
    !!inner &&
    (isFunction(outer)
      ? returnedBy(outer)
      : outer.type === "AwaitExpression"
        ? outer.children
        : []
    ).some((one) => sameCode(one, inner));
  const isGetter = ({ data }: Node): boolean => data.kind === "get";
  if (isAround(before, after) || isAround(after, before)) return false;
  if (use.field === "object" && !hasSameMembers(known, other)) return false;
  if (isGetter(known) !== isGetter(other) && (was ?? is) === "function") return false;
  return was === undefined || is === undefined || was === is;
}

/** Not if `a = b` became `{ c: a } = b`, `a = b.c` or `a = f(b)`, or the other way round, or lost its fallback. */
function hasSameMembers(known: Node, other: Node): boolean {
  const [before, after] = [known.child("init"), other.child("init")];
  if (!before || !after) return true;
  if (sameCode(before, after)) return known.child("id")!.type === other.child("id")!.type;
  // Around a function or an object, a call such as `memo` or `freeze` gives much the same back.
  const isMadeOf = (outer: Node, inner: Node): boolean =>
    /^(?:Member|Call)Expression$/.test(outer.type) &&
    /^(?:Identifier|(?:Member|Call|Await)Expression)$/.test(inner.type) &&
    outer.children.some((child) => sameCode(child, inner));
  const losesFallback = before.type === "LogicalExpression" && sameCode(before.children[0], after);
  return !losesFallback && !isMadeOf(before, after) && !isMadeOf(after, before);
}

/** The function that a call of a definition runs: for a class, its constructor. */
export function functionIn(definition: Node): Node | undefined {
  const value = valueOf(definition) ?? definition;
  const members = value.type.startsWith("Class") ? value.child("body")!.children : [];
  const constructor = members.find(({ data }) => data.kind === "constructor")?.child("value");
  return constructor ?? (Array.isArray(value.data.params) ? value : undefined);
}

function isOptional({ type, data }: Node): boolean {
  const inner = (data.parameter ?? data) as Node["data"];
  return type === "RestElement" || inner.type === "AssignmentPattern" || inner.optional === true;
}

/** Parameters may be renamed, get a type or a default, or be joined by optional ones at the end. */
function takesSameArguments(
  before: Node | undefined,
  after: Node | undefined,
  call: Node,
): boolean {
  if (!before || !after) return true;
  if (before.data.async !== after.data.async || before.data.generator !== after.data.generator)
    return false;
  if (!isSameType(before.child("returnType"), after.child("returnType"))) return false;
  if (call.parent!.type !== "ExpressionStatement" && resultsOf(before) !== resultsOf(after))
    return false;
  const [old, now] = [before.all("params"), after.all("params")];
  const names = (parameters: Node[]): (string | undefined)[] =>
    parameters.map((one) => nameOf(boundBy(one)[0]));
  const isInPlace = names(old).every((name, index) =>
    [-1, index].includes(names(now).indexOf(name)),
  );
  const isElement = call.type === "JSXOpeningElement";
  const given = isElement ? 1 : call.all("arguments").length;
  return (
    isInPlace &&
    now.slice(old.length).every(isOptional) &&
    old
      .slice(0, given)
      .every((parameter, index) => now[index] && takesSame(parameter, now[index], isElement)) &&
    old
      .slice(given)
      .every(
        (parameter, index) =>
          !isOptional(parameter) || !now[given + index] || isOptional(now[given + index]!),
      )
  );
}

/** What a function's `return`s give, and the expression that an arrow has for a body. */
export function returnedBy(callee: Node): Node[] {
  const body = callee.child("body");
  if (body?.type !== "BlockStatement") return body ? [body] : [];
  return exitsOf(body).flatMap((exit) => (exit.type === "ReturnStatement" ? exit.children : []));
}

/** Whether it gives an array or an object that it writes out. A caller takes those apart. */
function resultsOf(callee: Node): string | undefined {
  return returnedBy(callee)
    .map(({ type }) => type)
    .filter((type) => /^(?:Object|Array)Expression$/.test(type))
    .sort()[0];
}

function takesSame(before: Node, after: Node, isElement: boolean): boolean {
  const [old, now] = [before, after].map(
    (one) => one.child("left") ?? one.child("parameter") ?? one,
  ) as [Node, Node];
  if (!isSameType(old.child("typeAnnotation"), now.child("typeAnnotation"))) return false;
  if (old.type !== now.type) return isElement;
  if (old.type !== "ObjectPattern") return true;
  const [were, are] = [old, now].map((pattern) => pattern.all("properties").map(keyName));
  const added = now.all("properties").filter((one) => !were!.includes(keyName(one)));
  return (
    were!.every((key) => are!.includes(key)) &&
    (isElement || added.every((one) => isOptional(one.child("value") ?? one)))
  );
}

/** A type that only one has says nothing new, and nor does one that only gained words. */
function isSameType(before: Node | undefined, after: Node | undefined): boolean {
  if (!before || !after || sameCode(before, after)) return true;
  const [old, now] = [before, after].map((type) => withoutComments(codeOf(type.children[0]!)));
  return (
    before.children[0]!.type !== "TSUnionType" &&
    after.children[0]!.type === "TSUnionType" &&
    now!.includes(old!)
  );
}

/** The members that an object or class which is newly given a type must have. */
function required(definition: Node, use: Node): (string | undefined)[] {
  if (use.field === "superClass") {
    const members = definition.child("body")?.children ?? [];
    return members.filter(({ type }) => type.startsWith("TSAbstract")).map(keyName);
  }
  const holder = use.parent?.parent?.parent;
  const isFilledIn =
    use.parent?.type === "TSClassImplements" ||
    (use.parent?.parent?.type === "TSTypeAnnotation" &&
      holder?.parent?.child("init")?.type === "ObjectExpression");
  const body = definition.type.startsWith("TS")
    ? (definition.child("body") ?? definition.child("typeAnnotation"))
    : undefined;
  return isFilledIn && body ? body.children.filter(({ data }) => !data.optional).map(keyName) : [];
}
