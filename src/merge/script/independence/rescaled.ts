/**
 * One fix in two places: one side changes a value where it is made, as in `delay = seconds * 1000`,
 * and the other where it is used, as in `wait(delay * 1000)`.
 */
import { definitionOf } from "../../../syntax/meaning/members";
import { mentions, nameOf } from "../../../syntax/meaning/names";
import { bindingOf, declarationOf } from "../../../syntax/meaning/scopes";
import { sameCode } from "../../../syntax/tree/code";
import { closest, contains, isCall, isFunction, type Node } from "../../../syntax/tree/node";
import { Depth, placeOf, type Changes } from "../changes/change";
import { SEE_THROUGH } from "../changes/wraps";
import type { FarClash, FileRule } from "./clash";
import { functionIn, returnedBy, valueOf } from "./definitions";
import { writingsOf } from "./new-uses";

export const valueAndItsUse: FileRule = (one, other) =>
  writingsOf(one, other).flatMap(({ change, inBase, references, members }) => {
    // The side converts a value that was used as it is: it wraps it in an operator or a call.
    if (change.kind !== "wrap" || change.cores.before !== change.before) return [];
    if (SEE_THROUGH.test(change.after.type) || !change.after.type.endsWith("Expression")) return [];
    const isConverted = ({ node }: { node: Node }): boolean => contains(change.cores.after, node);
    const uses = [
      ...references.filter(isConverted).map((use) => {
        const binding = bindingOf(use, inBase);
        return { ...use, definition: binding && declarationOf(binding) };
      }),
      ...members
        .filter(isConverted)
        .map((use) => ({ ...use, definition: definitionOf(use, inBase) })),
    ];
    const isChanged = (source: Node): boolean =>
      other.depthOf(source) === Depth.value &&
      !sameCode(other.counterpart(source.parent!), one.counterpart(source.parent!));
    return uses.flatMap(({ name, node, definition }): FarClash[] => {
      const reason = `${other.side} changed the value of \`${name}\`; ${one.side} converts it`;
      const isTwice = definition && sourcesOf(definition, other).some(isChanged);
      return isTwice ? [{ reason, isDoubt: true, nodes: { [one.side]: node } }] : [];
    });
  });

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
