/** Changes to different parts of one node. */
import { sameCode } from "../../../syntax/tree/code";
import type { Node } from "../../../syntax/tree/node";
import { partsOf } from "../../../syntax/tree/parts";
import type { Rules } from "../../probe";
import { changeAt, changesWithin, Depth } from "../changes/change";
import { lineUp, ownTextCode } from "../line-up";
import { clash, doubt, quote, type Edit, type NodeRule } from "./clash";
import { HEADS, type Head } from "./heads";

export const HEAD_RULES: Rules<NodeRule> = Object.fromEntries(
  HEADS.map((row) => [row.id, headAndDependent(row)]),
);

function headAndDependent({
  types,
  head,
  dependents,
  reach,
  words,
  changesMeaning,
  relies,
}: Head): NodeRule {
  return (base, one, other) => {
    if (!types.test(base.type)) return undefined;
    const isChanged = changesMeaning
      ? changesMeaning(base, one) && !(changesMeaning(base, other) && isAgreed(head, one, other))
      : depthIn(base, head, one, other) === Depth.value;
    const isReliedOn = (): boolean =>
      !relies || changesWithin(other, base).some((change) => relies(change, base));
    if (
      isChanged &&
      dependents.some((field) => depthIn(base, field, other, one) <= reach) &&
      isReliedOn()
    )
      return (head === "source" ? clash : doubt)(
        `${one.side} changed ${words[0]}; ${other.side} changed ${words[1]}`,
      );
    return undefined;
  };
}

const ONE_VALUE =
  /^(?:Binary|Logical|Unary|Update|Member|Sequence|Assignment)Expression$|^TS(?:TypeReference|QualifiedName|IndexedAccessType|ConditionalType|TypeOperator)$/;

/** `i < n` becomes `i <= n` and `i < n + 1`: two edits to one value are often one fix made twice. */
export const oneExpression: NodeRule = (base, one, other) => {
  if (!ONE_VALUE.test(base.type)) return undefined;
  const fields = ["", ...partsOf(base).map(({ field }) => field)];
  const changedBy = (edit: Edit, rival: Edit): string[] =>
    fields.filter((field) => depthIn(base, field, edit, rival) === Depth.value);
  const theirs = changedBy(other, one);
  const differ = changedBy(one, other).some((field) => theirs.some((their) => their !== field));
  return differ ? doubt(`both sides changed the value of ${quote(base)}`) : undefined;
};

function partIn(node: Node, field: string): Node | undefined {
  return partsOf(node).find((part) => part.field === field);
}

function isAgreed(field: string, one: Edit, other: Edit): boolean {
  return sameCode(partIn(one.node, field), partIn(other.node, field));
}

/** Of a side's change to a part, unless both made it. The empty field is the node's own text. */
function depthIn(base: Node, field: string, one: Edit, other: Edit): Depth {
  if (field === "") {
    const differs = lineUp([one.node, other.node]).between.some(
      ([own, their]) => ownTextCode(one.node, own!) !== ownTextCode(other.node, their!),
    );
    return differs && changeAt(one, base, "update") ? Depth.value : Depth.none;
  }
  const part = partIn(base, field);
  return part && !isAgreed(field, one, other) ? one.depthOf(part) : Depth.none;
}
