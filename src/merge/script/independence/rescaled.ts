/**
 * One fix in two places: one side changes a value where it is made, as in `delay = seconds * 1000`,
 * and the other where it is used, as in `wait(delay * 1000)`.
 */
import { definitionOf, memberUseAt } from "../../../syntax/meaning/members";
import { mentions, nameOf } from "../../../syntax/meaning/names";
import { bindingOf, declarationOf, referenceAt } from "../../../syntax/meaning/scopes";
import { sameCode } from "../../../syntax/tree/code";
import { closest, isCall, isFunction, walk, type Node } from "../../../syntax/tree/node";
import { Depth, placeOf, type Change, type Changes } from "../changes/change";
import { SEE_THROUGH } from "../changes/wraps";
import { isAssertion } from "../roles/tests";
import type { FarClash, FileRule } from "./clash";
import { functionIn, returnedBy, valueOf } from "./definitions";
import { writingsOf } from "./new-uses";

export const valueAndItsUse: FileRule = (one, other) =>
  writingsOf(one, other).flatMap(({ change, inBase }) => {
    const uses: { name: string; node: Node; definition: Node | undefined }[] = [];
    const adjusted = adjustedBy(change);
    if (adjusted)
      walk(adjusted, (node) => {
        const [reference, member] = [referenceAt(node), memberUseAt(node)];
        const binding = reference && bindingOf(reference, inBase);
        if (binding) uses.push({ ...reference, definition: declarationOf(binding) });
        if (member) uses.push({ ...member, definition: definitionOf(member, inBase) });
      });
    const isChanged = (source: Node): boolean =>
      other.depthOf(source) === Depth.value &&
      !sameCode(other.counterpart(source.parent!), one.counterpart(source.parent!));
    return uses.flatMap(({ name, node, definition }): FarClash[] => {
      const reason = `${other.side} changed the value of \`${name}\`; ${one.side} changed what is computed from it`;
      const isTwice = definition && sourcesOf(definition, other).some(isChanged);
      return isTwice ? [{ reason, isDoubt: true, nodes: { [one.side]: node } }] : [];
    });
  });

/** The code whose value a change makes something else of. */
function adjustedBy(change: Change): Node | undefined {
  if (change.kind === "wrap") {
    // It was used as it is, and is now in an operation, a call or a template.
    const converts =
      /Expression$|^TemplateLiteral$/.test(change.after.type) &&
      !SEE_THROUGH.test(change.after.type);
    return converts && change.cores.before === change.before ? change.cores.after : undefined;
  }
  if (change.kind !== "update" || !change.after.type.endsWith("Literal")) return undefined;
  // It is joined with another literal than before, or expected to equal another.
  const { parent, field } = change.after;
  const isOperand =
    parent!.type === "BinaryExpression" && /^[-+*/]$/.test(String(parent!.data.operator));
  return isOperand || (field === "arguments" && isAssertion(parent!)) ? parent : undefined;
}

/** Where the base makes a name's value: its initialiser, what its function returns, or what calls pass. */
function sourcesOf(definition: Node, other: Changes): Node[] {
  if (definition.field === "params") return argumentsFor(definition, other);
  const callee = functionIn(definition);
  return callee ? returnedBy(callee) : [valueOf(definition) ?? []].flat();
}

/** Only the calls that a side changed can matter, so they are found from its changes. */
function argumentsFor(parameter: Node, { all }: Changes): Node[] {
  const callee = parameter.parent!;
  const name = nameOf(callee.child("id") ?? callee.parent?.child("id"));
  if (name === undefined || !isFunction(callee)) return [];
  const position = callee.all("params").indexOf(parameter);
  return all.flatMap((change) => {
    const call = closest(
      placeOf(change).parent,
      (at) => isCall(at) && mentions(at.children[0]!.text, name),
    );
    return call?.all("arguments")[position] ?? [];
  });
}
