/** The data of a lockfile as nested records, and their merge by key. */
import { mapSides, winner, type Side, type Sides } from "../../../conflict/sides";

export type Value = string | number | boolean | null | readonly Value[] | Fields;

export interface Fields {
  readonly [key: string]: Value | undefined;
}

export const NO_FIELDS: Fields = Object.freeze({});

export interface FieldRules {
  /** Called for a value that both sides changed differently. */
  readonly pick: (path: readonly string[], values: Sides<Value | undefined>) => Side;
  readonly compareNames: (a: string, b: string) => number;
}

export function isFields(value: Value | undefined): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function fieldsOf(value: Value | undefined): Fields {
  return isFields(value) ? value : NO_FIELDS;
}

export function stringOf(value: Value | undefined): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** There are packages named `constructor`. */
export function fieldAt(fields: Fields, key: string): Value | undefined {
  return Object.hasOwn(fields, key) ? fields[key] : undefined;
}

export function isSameValue(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  let unmatched = 0;
  for (const key in a) {
    if (!isSameValue((a as Fields)[key], (b as Fields)[key])) return false;
    unmatched++;
  }
  for (const _ in b) unmatched--;
  return unmatched === 0;
}

export function mergeFields(
  sides: Sides<Fields>,
  rules: FieldRules,
  path: readonly string[] = [],
): Fields {
  const side = winner(sides, isSameValue);
  if (side) return sides[side];
  const keys = [...new Set([...Object.keys(sides.ours), ...Object.keys(sides.theirs)])];
  // The outermost keys are field names, which each format puts in its own order.
  if (path.length > 0) keys.sort(rules.compareNames);
  const merged = keys.map((key) => {
    const values = mapSides(sides, (fields) => fieldAt(fields, key));
    return [key, mergeValue(values, rules, [...path, key])] as const;
  });
  return Object.fromEntries(merged.filter(([, value]) => value !== undefined));
}

function mergeValue(
  values: Sides<Value | undefined>,
  rules: FieldRules,
  path: readonly string[],
): Value | undefined {
  const side = winner(values, isSameValue);
  if (side) return values[side];
  // Managers leave an empty record out: who removes the last dependency removes `dependencies`.
  if (Object.values(values).some((value) => value !== undefined && !isFields(value)))
    return values[rules.pick(path, values)];
  const merged = mergeFields(mapSides(values, fieldsOf), rules, path);
  return Object.keys(merged).length > 0 ? merged : undefined;
}

export function sortedBy(fields: Fields, compare: (a: string, b: string) => number): Fields {
  return Object.fromEntries(Object.entries(fields).sort(([a], [b]) => compare(a, b)));
}

/** Fields that `order` does not name come last, in the order that they had. */
export function inOrder(fields: Fields, order: readonly string[]): Fields {
  const rank = (key: string): number => (order.includes(key) ? order.indexOf(key) : order.length);
  return sortedBy(fields, (a, b) => rank(a) - rank(b));
}

/** The fields that `keys` names, and the rest. */
export function splitFields(fields: Fields, keys: readonly string[]): [Fields, Fields] {
  if (!keys.some((key) => key in fields)) return [NO_FIELDS, fields];
  const named: Record<string, Value | undefined> = {};
  const rest: Record<string, Value | undefined> = {};
  for (const key in fields) (keys.includes(key) ? named : rest)[key] = fields[key];
  return [named, rest];
}

export function compareCodeUnits(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
