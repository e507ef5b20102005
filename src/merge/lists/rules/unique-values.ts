/** Where no two items share their value, as in an enum or a table of codes, that is how it is meant. */
import type { Side } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { clash, type Clash, type Data, type List, type Listed, type Scalar } from "../list";

/** A value, and the column of the table that it is in: the item's own value, or a key of it. */
export interface Cell {
  readonly column: string;
  readonly value: string;
}

export interface Table<I> {
  cellsOf(item: I): readonly Cell[];
  /** Whether an item is known to be as the base has it, which saves reading it. */
  isUntouched(item: I): boolean;
  /** Whether it is named like `MAX_SIZE`. Of those, two are enough to show a table. */
  isConstant(item: I): boolean;
  /** It is declared to be one of codes, as an enum is. */
  readonly isOfCodes: boolean;
}

export function oneValueTwice<I extends Listed>(
  list: List<I>,
  one: Side,
  other: Side,
  table: Table<I>,
): Clash | undefined {
  const { items, matchings, labelOf } = list;
  const keyOf = ({ column, value }: Cell): string => `${column}\0${value}`;
  const theirs = groupBy(cellsWrittenBy(list, other, table), ([, cell]) => keyOf(cell));
  const repeating = new Set<string>();
  for (const [item, cell] of theirs.size > 0 ? cellsWrittenBy(list, one, table) : []) {
    const base = matchings[one].toBase.get(item);
    const [rival] =
      theirs
        .get(keyOf(cell))
        ?.find(([their]) => !base || base !== matchings[other].toBase.get(their)) ?? [];
    if (!rival || repeating.has(cell.column)) continue;
    const values = items[one]
      .flatMap(table.cellsOf)
      .filter(({ column }) => column === cell.column)
      .map(({ value }) => value);
    const isConstant = table.isConstant(item);
    const areCodes =
      table.isOfCodes || ((!base || !isOwnValue(cell)) && lookLikeCodes(cell, values, isConstant));
    if (areCodes && new Set(values).size === values.length)
      return clash(`${labelOf(item)} and ${labelOf(rival)} would have the same value`);
    repeating.add(cell.column);
  }
  return undefined;
}

function cellsWrittenBy<I>(
  { items, matchings, twins, codeOf }: List<I>,
  side: Side,
  { cellsOf, isUntouched }: Table<I>,
): (readonly [I, Cell])[] {
  return items[side].flatMap((item) => {
    if (isUntouched(item) || twins.has(item)) return [];
    const base = matchings[side].toBase.get(item);
    if (base && codeOf(base) === codeOf(item)) return [];
    const old = base ? cellsOf(base) : [];
    return cellsOf(item)
      .filter(
        (cell) => !old.some(({ column, value }) => column === cell.column && value === cell.value),
      )
      .map((cell) => [item, cell] as const);
  });
}

function isOwnValue({ column }: Cell): boolean {
  return column.startsWith(" ");
}

/** Sizes, timeouts and words for people are equal by chance. Codes count upwards, or are single words. */
function lookLikeCodes(cell: Cell, values: readonly string[], isConstant: boolean): boolean {
  if (!isOwnValue(cell)) return values.length > 1;
  if (values.length < (isConstant ? 2 : 3)) return false;
  if (cell.column === " string") return !values.some((value) => /\s|^\p{Lu}\p{Ll}+$/u.test(value));
  const [before, last] = values.slice(-2).map(Number) as [number, number];
  const rises = values.every((value, index) => index === 0 || +values[index - 1]! < +value);
  return last === before + 1 || last === before * 2 || (values.length > 2 && rises);
}

export function cellsIn(data: Data | undefined): Cell[] {
  if (data?.form === "mapping")
    return data.fields.flatMap(([name, value]) => cellOf(`.${name}`, value));
  return data?.form === "scalar" ? cellOf("", data.value) : [];
}

/** Two packages have the same version range only by chance. */
const VERSION_RANGE = /^(?:$|[~^<>=*\d]|(?:workspace|catalog):|latest$)/;

export function cellOf(column: string, value: Scalar): Cell[] {
  if (value === undefined || (typeof value === "string" && VERSION_RANGE.test(value))) return [];
  return [{ column: `${column} ${typeof value}`, value: String(value) }];
}
