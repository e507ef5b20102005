/** An edit must not land on an item that the other side has made into another one. */
import { mapSides, winner, type Side } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { ownArrivals } from "../gaps";
import { clash, doubt, type Clash, type DataList, type List, type Listed } from "../list";

/** `db` becomes `oldDb`, and a new `db` is added. By its key, an edit of the old one would go to the new. */
export function nameReusedAndEdited<I>(
  base: I,
  list: DataList<I>,
  one: Side,
  other: Side,
): Clash | undefined {
  const { items, matchings, valueCodeOf, labelOf } = list;
  const value = valueCodeOf(base);
  if (value === undefined) return undefined;
  const [own, their] = [one, other].map((side) => matchings[side].toSide.get(base)!);
  if ([own!, their!].some((item) => valueCodeOf(item) === value)) return undefined;
  if (list.codeOf(own!) === list.codeOf(their!)) return undefined;
  const heir = items[one].find(
    (item) => !matchings[one].toBase.has(item) && valueCodeOf(item) === value,
  );
  return (
    heir &&
    doubt(`${one} moved the value of ${labelOf(base)} to ${labelOf(heir)}; ${other} changed it`)
  );
}

/** Keys that say what the others are for: the `options` of one `loader` do not suit another. */
export const KIND_OF_THING =
  /^(?:type|kind|test|loader|parser|preset|provider|adapter|driver|dialect|engine|strategy|algorithm)$/;

/** `isSetAnew` tells the edits that count. In code, one in the body of a callback does not. */
export function kindChangedAndExtended<I extends Listed>(
  list: DataList<I>,
  one: Side,
  other: Side,
  isSetAnew: (base: I) => boolean,
): Clash | undefined {
  const { items, matchings, gaps, twins, changesKind, codeOf, labelOf } = list;
  const kind = items[one].find((own) => {
    const base = matchings[one].toBase.get(own);
    if (!changesKind(base, own)) return false;
    const their = base ? matchings[other].toSide.get(base) : twins.get(own);
    return !their || changesKind(their, own);
  });
  if (!kind) return undefined;
  const old = matchings[one].toBase.get(kind);
  const isSetByOther = (base: I): boolean => {
    const [their, own] = [other, one].map((side) => matchings[side].toSide.get(base));
    return !!their && isSetAnew(base) && codeOf(their) !== (own && codeOf(own));
  };
  const written =
    gaps.flatMap((gap) => ownArrivals(list, gap, other)).find((item) => !list.isComment(item)) ??
    items.base.find((item) => item !== old && !list.isComment(item) && isSetByOther(item));
  return (
    written &&
    doubt(
      `${one} changed ${labelOf(old ?? kind)}; ${other} wrote ${labelOf(written)} for the old one`,
    )
  );
}

/** Of two copies of a key only one counts, so the other side's edit of that key may come to nothing. */
export function keyTwice<I extends Listed>(
  { items, matchings, roleOf, codeOf, labelOf }: List<I>,
  one: Side,
  other: Side,
  keyOf = (item: I): string | undefined => roleOf(item)?.key,
): Clash | undefined {
  const byKey = mapSides(items, (all) => groupBy(all, keyOf));
  for (const holder of [one, "base"] as const)
    for (const [key, copies] of byKey[holder]) {
      if (key === undefined || copies.length < 2) continue;
      // To move one copy past the other changes which of them counts.
      const isMoved = copies.some((copy) => {
        const base = matchings[one].toBase.get(copy);
        return base && matchings[other].moved.has(base);
      });
      const codes = mapSides(byKey, (version) => version.get(key)?.map(codeOf).join());
      if (winner(codes) && !(isMoved && codes.ours !== codes.theirs)) continue;
      const [has, changer] = holder === one ? [one, other] : ["the base", "both sides"];
      return clash(`${has} has ${labelOf(copies[0]!)} twice; ${changer} changed it`);
    }
  return undefined;
}

/** Keys that tell an item without a name from its like. */
export const IDENTIFYING =
  /^(?:id|key|name|path|href|to|url|src|type|kind|label|title|value|field|code|slug|repo)$/;
