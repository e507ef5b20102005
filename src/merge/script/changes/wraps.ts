/** Sees that a side put something around a node, as in `await f()` or `memo(f)`, or took it away. */
import { codeOf, sameCode } from "../../../syntax/tree/code";
import { isCall, type Node } from "../../../syntax/tree/node";
import { headOf, likeness } from "./likeness";

/** What stayed: the base's node and the side's. One of them lies inside the wrapper. */
export interface Cores {
  readonly before: Node;
  readonly after: Node;
}

/** Wrappers that give the value of what they wrap. */
export const SEE_THROUGH =
  /^(?:Await|Chain|TSAs|TSSatisfies|TSNonNull)Expression$|^TSTypeAssertion$/;
const HOLDS_A_VALUE = /^(?:ReturnStatement|VariableDeclaration|ExpressionStatement)$/;
const ALIKE = 0.7;

export function findCores(before: Node, after: Node): Cores | undefined {
  const [inAfter, inBefore] = [coreIn(after, before), coreIn(before, after)];
  if (inAfter) return { before, after: inAfter };
  if (inBefore) return { before: inBefore, after };
  // `f();` became `return f();` or `const a = f();`, or the other way round.
  if (before.type === after.type) return undefined;
  const [old, now] = [valueOf(before), valueOf(after)];
  return old && now && likeness(old, now) >= ALIKE && old.type === now.type
    ? { before: old, after: now }
    : undefined;
}

function valueOf(statement: Node): Node | undefined {
  const [only, ...others] = HOLDS_A_VALUE.test(statement.type) ? statement.children : [];
  const value = only?.type === "VariableDeclarator" ? only.child("init") : only;
  if (others.length > 0) return undefined;
  return value?.type === "AwaitExpression" ? value.children[0] : value;
}

function coreIn(outer: Node, inner: Node): Node | undefined {
  // What was added to a block would be in doubt: is it inside the wrapper or not? Its statements count singly.
  if (inner.type === "BlockStatement") return undefined;
  if (SEE_THROUGH.test(outer.type) && outer.type !== inner.type) {
    const core = outer.child("argument") ?? outer.child("expression")!;
    // In `await retry(() => f())`, the call that stayed is not the one right inside.
    return core.type === inner.type ? (copyIn(core, inner) ?? core) : coreIn(core, inner);
  }
  // Only a child that is as long as the core can hold it; in most edits, none is.
  const canHold = outer.children.some((child) => codeOf(child).length >= codeOf(inner).length);
  return (canHold ? copyIn(outer, inner) : undefined) ?? editedIn(outer, inner);
}

/** The only node below `outer` that is the same as `inner`. */
export function copyIn(outer: Node, inner: Node): Node | undefined {
  const [whole, code] = [codeOf(outer), codeOf(inner)];
  if (whole.length <= code.length) return undefined;
  // There is no room for two copies, so the lengths alone show the way down.
  if (whole.length < 2 * code.length) {
    const holder = outer.children.find((child) => codeOf(child).length >= code.length);
    return holder && (sameCode(holder, inner) ? holder : copyIn(holder, inner));
  }
  const at = whole.indexOf(code);
  if (at < 0 || whole.includes(code, at + 1)) return undefined;
  let node: Node | undefined = outer;
  while (node && !sameCode(node, inner))
    node = node.children.find((child) => codeOf(child).includes(code));
  return node;
}

/** A call or an element that was wrapped and edited at once is known by its callee or tag. */
function editedIn(outer: Node, inner: Node): Node | undefined {
  const canWrap = isCall(outer) || outer.type === "JSXElement" || outer.type === "JSXFragment";
  if (!canWrap || (outer.type === inner.type && headOf(outer) === headOf(inner))) return undefined;
  const alike = outer.children.filter(
    (child) =>
      child.children.length > 0 &&
      child.type === inner.type &&
      headOf(child) === headOf(inner) &&
      likeness(child, inner) >= ALIKE,
  );
  return alike.length === 1 ? alike[0] : undefined;
}
