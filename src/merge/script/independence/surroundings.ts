/** A new use of a name also counts on the code around it: a check above it, or a hook's list of dependencies. */
import { alwaysLeaves } from "../../../syntax/meaning/flow";
import { mentions, nameOf } from "../../../syntax/meaning/names";
import { bindingOf, type Reference } from "../../../syntax/meaning/scopes";
import { sameCode } from "../../../syntax/tree/code";
import { closest, contains, isFunction, type Node } from "../../../syntax/tree/node";
import { isList } from "../../../syntax/tree/parts";
import type { Writing } from "./new-uses";

/** What the other side did, with `%` for the name. `undefined` if the use still has what it needs. */
export function changeOfSurroundings(
  use: Reference,
  { inBase, inOther }: Writing,
): string | undefined {
  const { name, node } = use;
  if (
    node.field === "object" &&
    [node, inBase].every((at) => isChecked(name, at)) &&
    !isChecked(name, inOther)
  )
    return "removed the check of %";
  const [old, own, their] = [inBase, node, inOther].map(dependenciesAt);
  if (!their || sameCode(their, old) || sameCode(their, own) || mentions(their.text, name))
    return undefined;
  const scope = bindingOf(use, inOther)?.scope;
  const isOfComponent = scope?.parent !== undefined && contains(scope, their);
  const isListedAnew =
    own !== undefined && mentions(own.text, name) && !mentions(old?.text ?? "", name);
  return isOfComponent && !isListedAnew ? "left % out of a hook's dependencies" : undefined;
}

/** Whether a place is reached only past a condition that mentions the name. */
function isChecked(name: string, place: Node): boolean {
  const asks = (node: Node): boolean => {
    const test = node.child(node.type === "LogicalExpression" ? "left" : "test");
    return test !== undefined && !contains(test, place) && mentions(test.text, name);
  };
  const isGuard = (node: Node): boolean =>
    node.outerType === "IfStatement"
      ? asks(node) && alwaysLeaves(node.child("consequent"))
      : /^(?:assert|invariant)\w*\(/.test(node.text) && mentions(node.text, name);
  // Where in a list an insertion will stand is not known yet, so any guard of that list counts.
  const above = (at: Node): readonly Node[] =>
    isList(at) || (at === place && at.type === "BlockStatement")
      ? at.children
      : at.field === "body"
        ? at.parent!.children.filter(({ end }) => end <= at.start)
        : [];
  return closest(place, (at) => asks(at) || above(at).some(isGuard)) !== undefined;
}

/** For a place in the callback of `useEffect(callback, [a, b])`: the array. */
function dependenciesAt(place: Node): Node | undefined {
  const isHookCallback = (at: Node): boolean =>
    isFunction(at) && /(?:^|\.)use[A-Z]/.test(nameOf(at.parent!.child("callee")) ?? "");
  const last = closest(place, isHookCallback)?.parent!.children.at(-1);
  return last?.type === "ArrayExpression" ? last : undefined;
}
