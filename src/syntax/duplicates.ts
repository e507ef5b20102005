import { groupBy } from "../multimap";
import {
  boundNames,
  child,
  children,
  declarationOf,
  declaredNames,
  forEachChild,
  keyName,
  nameOf,
  type Node,
} from "./node";
import type { Fault } from "./parsed";

/**
 * The names that a node takes in its list. Two nodes clash if they take the same one, so what may
 * be repeated takes none: an overload's signature, an interface, a namespace.
 */
type Claims = (node: Node) => string[];

const LISTS: Readonly<Record<string, readonly [field: string, claims: Claims]>> = {
  Program: ["body", statementClaims],
  BlockStatement: ["body", statementClaims],
  TSModuleBlock: ["body", statementClaims],
  StaticBlock: ["body", statementClaims],
  ObjectExpression: ["properties", (node) => memberClaims(node, "key")],
  ClassBody: [
    "body",
    (node) => [node, ...parameterProperties(node)].flatMap((one) => memberClaims(one, "member")),
  ],
  TSInterfaceBody: ["body", (node) => memberClaims(node, "member")],
  TSTypeLiteral: ["members", (node) => memberClaims(node, "member")],
  JSXOpeningElement: ["attributes", (node) => labelled("attribute", [nameOf(child(node, "name"))])],
  SwitchStatement: ["cases", (node) => labelled("case", [caseName(child(node, "test"))])],
};

/** The repeated declarations, members and keys that the language allows, and so the parser passes. */
export function findDuplicates(root: Node): Fault[] {
  const faults: Fault[] = [];
  const pending = [root];
  const push = (inner: Node): void => void pending.push(inner);
  for (let node = pending.pop(); node; node = pending.pop()) {
    const list = LISTS[node.type];
    const members = list ? children(node, list[0]) : [];
    if (members.length > 1) for (const fault of clashes(members, list![1])) faults.push(fault);
    forEachChild(node, push);
  }
  return faults;
}

function clashes(members: readonly Node[], claimsOf: Claims): Fault[] {
  const claims = members.flatMap((node) => claimsOf(node).map((name) => ({ name, node })));
  if (new Set(claims.map(({ name }) => name)).size === claims.length) return [];
  return [...groupBy(claims, ({ name }) => name)].flatMap(([name, [first, ...repeats]]) =>
    repeats.map(({ node }) => ({
      message: `Duplicate ${name.split("\0")[0]}`,
      spans: [first!.node, node],
    })),
  );
}

function labelled(kind: string, names: readonly (string | undefined)[]): string[] {
  return names.flatMap((name) => (name === undefined ? [] : [`${kind} \`${name}\``]));
}

function statementClaims(statement: Node): string[] {
  const node = declarationOf(statement);
  if (node.type === "VariableDeclaration") {
    const initialised = children(node, "declarations").filter((one) => one.init);
    return labelled(
      "declaration",
      initialised.flatMap((one) => boundNames(child(one, "id"))),
    );
  }
  if (node.type === "ImportDeclaration") return labelled("import", declaredNames(node));
  return node.type === "FunctionDeclaration" ? labelled("declaration", declaredNames(node)) : [];
}

/** A getter and a setter each take half of a name; any other member takes both halves. */
function memberClaims(member: Node, kind: string): string[] {
  const isAccessor = member.kind === "get" || member.kind === "set";
  const isSignature =
    member.type === "TSMethodSignature" ||
    child(member, "value")?.type === "TSEmptyBodyFunctionExpression";
  if (isSignature && !isAccessor) return [];
  const [name] = labelled(member.static ? `static ${kind}` : kind, [keyName(member)]);
  if (name === undefined) return [];
  return (isAccessor ? [member.kind] : ["get", "set"]).map((half) => `${name}\0${String(half)}`);
}

/** `constructor(private a)` declares the member `a`. */
function parameterProperties(member: Node): Node[] {
  const parameters =
    member.kind === "constructor" ? children(child(member, "value"), "params") : [];
  return parameters
    .filter(({ type }) => type === "TSParameterProperty")
    .map((parameter) => ({
      ...parameter,
      key: { ...parameter, type: "Identifier", name: boundNames(parameter)[0] },
    }));
}

function caseName(test: Node | undefined): string | undefined {
  return test?.type === "Literal" && typeof test.value === "string"
    ? `"${test.value}"`
    : nameOf(test);
}
