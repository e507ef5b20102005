/** Where no two items share their value, as in an enum or a table of codes, that is how it is meant. */
import type { Side } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { numberOf } from "../../../syntax/meaning/duplicates";
import { literalIn } from "../../../syntax/meaning/members";
import { assignmentIn, keyName, nameOf } from "../../../syntax/meaning/names";
import { codeOf, isUntouched } from "../../../syntax/tree/code";
import type { Item } from "../../../syntax/tree/items";
import { isString, oncePerNode, type Node } from "../../../syntax/tree/node";
import type { ListMerge } from "../gaps";
import { clash, quote, type ListRule } from "./clash";

/** A value, and the column of the table that it is in: the item's own value, a key of it, or a decorator. */
interface Cell {
  readonly column: string;
  readonly value: string;
}

export const oneValueTwice: ListRule = (list, one, other) => {
  const { lists, items, matchings } = list;
  const keyOf = ({ column, value }: Cell): string => `${column}\0${value}`;
  const theirs = groupBy(cellsWrittenBy(list, other), ([, cell]) => keyOf(cell));
  const repeating = new Set<string>();
  for (const [item, cell] of theirs.size > 0 ? cellsWrittenBy(list, one) : []) {
    const base = matchings[one].toBase.get(item);
    const [rival] =
      theirs
        .get(keyOf(cell))
        ?.find(([their]) => !base || base !== matchings[other].toBase.get(their)) ?? [];
    if (!rival || repeating.has(cell.column)) continue;
    const values = items[one]
      .flatMap(cellsOf)
      .filter(({ column }) => column === cell.column)
      .map(({ value }) => value);
    const areCodes =
      isTable(lists.ours.parent!) ||
      ((!base || !isOwnValue(cell)) && lookLikeCodes(item, cell, values));
    if (areCodes && new Set(values).size === values.length)
      return clash(`${quote(item.node)} and ${quote(rival.node)} would have the same value`);
    repeating.add(cell.column);
  }
  return undefined;
};

function cellsWrittenBy(
  { items, matchings, twins }: ListMerge,
  side: Side,
): (readonly [Item, Cell])[] {
  return items[side].flatMap((item) => {
    if (!item.node || isUntouched(item.node) || twins.has(item)) return [];
    const old = cellsOf(matchings[side].toBase.get(item));
    return cellsOf(item)
      .filter(
        (cell) => !old.some(({ column, value }) => column === cell.column && value === cell.value),
      )
      .map((cell) => [item, cell] as const);
  });
}

/** An enum, or an object that is frozen or `as const`. */
function isTable(holder: Node): boolean {
  return holder.type === "TSEnumBody" || literalIn(holder.parent) === holder;
}

function isOwnValue({ column }: Cell): boolean {
  return column.startsWith(" ");
}

/** Sizes, timeouts and words for people are equal by chance. Codes count upwards, or are single words. */
function lookLikeCodes(item: Item, cell: Cell, values: readonly string[]): boolean {
  if (!isOwnValue(cell)) return values.length > 1;
  const isConstant = /\b[A-Z][A-Z\d_]*\s*[:=]/.test(item.node!.text);
  if (values.length < (isConstant ? 2 : 3)) return false;
  if (cell.column === " string") return !values.some((value) => /\s|^\p{Lu}\p{Ll}+$/u.test(value));
  const [before, last] = values.slice(-2).map(Number) as [number, number];
  const rises = values.every((value, index) => index === 0 || +values[index - 1]! < +value);
  return last === before + 1 || last === before * 2 || (values.length > 2 && rises);
}

function cellsOf(item: Item | undefined): readonly Cell[] {
  return item?.node && item.node.type !== "JSXAttribute" ? cellsIn(item.node) : [];
}

const cellsIn = oncePerNode((node): readonly Cell[] => {
  const holder =
    node.type === "VariableDeclaration" ? node.children[0]! : (assignmentIn(node) ?? node);
  const value = valueIn(holder) ?? node;
  const isRecord = value.type === "ObjectExpression" || value.type === "TSTypeLiteral";
  // `@Get("stats")` or `@Field(3)`, but not `@Input()`.
  const decorators = node
    .all("decorators")
    .flatMap(({ children: [call] }) =>
      cellOf(`@${nameOf(call!.child("callee"))}`, call!.child("arguments")),
    );
  if (
    node.type === "TSEnumMember" &&
    value.type === "BinaryExpression" &&
    Number.isNaN(numberOf(value))
  )
    return [{ column: "expression", value: codeOf(value) }];
  return [
    ...decorators,
    ...(isRecord
      ? value.children.flatMap((entry) => cellOf(`.${keyName(entry)}`, valueIn(entry)))
      : value === node
        ? []
        : cellOf("", value)),
  ];
});

function valueIn(holder: Node): Node | undefined {
  const type = holder.type === "TSPropertySignature" ? holder.child("typeAnnotation") : undefined;
  return (
    type?.children[0]!.child("literal") ??
    ["value", "init", "initializer", "right"].map((field) => holder.child(field)).find(Boolean)
  );
}

/** Two packages have the same version range only by chance. */
const VERSION_RANGE = /^(?:$|[~^<>=*\d]|(?:workspace|catalog):|latest$)/;

function cellOf(column: string, literal: Node | undefined): Cell[] {
  if (!literal) return [];
  if (!isString(literal))
    return Number.isNaN(numberOf(literal))
      ? []
      : [{ column: `${column} number`, value: String(numberOf(literal)) }];
  const value = String(literal.data.value);
  return VERSION_RANGE.test(value) ? [] : [{ column: `${column} string`, value }];
}
