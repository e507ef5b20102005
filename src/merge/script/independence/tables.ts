/** What counts as a table in code, for the list layer's rules about shapes and unique values. */
import { numberOf } from "../../../syntax/meaning/duplicates";
import { literalIn } from "../../../syntax/meaning/members";
import { nameOf } from "../../../syntax/meaning/names";
import { codeOf, isUntouched } from "../../../syntax/tree/code";
import { oncePerNode } from "../../../syntax/tree/node";
import { reshapedAndExtended } from "../../lists/rules/shapes";
import { cellOf, cellsIn, oneValueTwice, type Cell } from "../../lists/rules/unique-values";
import { dataOf, scalarOf, valueOfItem } from "../roles/data";
import type { ListRule } from "./clash";

export const reshapedInCode: ListRule = (list, one, other) =>
  /^(?:Array|Object)Expression$/.test(list.lists.ours.parent!.type)
    ? reshapedAndExtended(list, one, other)
    : undefined;

export const oneValueTwiceInCode: ListRule = (list, one, other) => {
  const holder = list.lists.ours.parent!;
  return oneValueTwice(list, one, other, {
    cellsOf: ({ node }) => (node && node.type !== "JSXAttribute" ? cellsOfNode(node) : []),
    isUntouched: ({ node }) => !node || isUntouched(node),
    isConstant: ({ node }) => /\b[A-Z][A-Z\d_]*\s*[:=]/.test(node!.text),
    // An enum, or an object that is frozen or `as const`.
    isOfCodes: holder.type === "TSEnumBody" || literalIn(holder.parent) === holder,
  });
};

const cellsOfNode = oncePerNode((node): readonly Cell[] => {
  const value = valueOfItem(node);
  const isComputed = value.type === "BinaryExpression" && Number.isNaN(numberOf(value));
  if (node.type === "TSEnumMember" && isComputed)
    return [{ column: "expression", value: codeOf(value) }];
  // `@Get("stats")` or `@Field(3)`, but not `@Input()`.
  const decorators = node
    .all("decorators")
    .flatMap(({ children: [call] }) =>
      cellOf(`@${nameOf(call!.child("callee"))}`, scalarOf(call!.child("arguments"))),
    );
  return [...decorators, ...cellsIn(dataOf({ node }))];
});
