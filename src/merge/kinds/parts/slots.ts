/** Lines up three versions of a list whose parts have keys: a YAML mapping, a changelog's sections. */
import type { Hunk } from "../../../conflict/hunks";
import {
  listSides,
  mapSides,
  preferChanged,
  winner,
  type Side,
  type Sides,
} from "../../../conflict/sides";
import { append } from "../../../multimap";

export interface Part {
  /** The same in each version of the part, and unique in its list. */
  readonly key: string;
  /** What a message calls it. */
  readonly label: string;
  /** Parts of one form are spaced alike. */
  readonly form: string;
  /** The spacing before it, which is no edit of the part. */
  readonly gap: string;
  readonly text: string;
  /** What stays the same if only the key is changed. */
  readonly value?: string | undefined;
}

/** A place in the merged list, with the versions of the part that stands there. */
export interface Slot<P extends Part> {
  readonly versions: Sides<P | undefined>;
  /** One of the versions, for what they have in common. */
  readonly part: P;
  readonly gap: string;
}

export interface Clash {
  readonly reason: string;
}

export interface ListRules<P extends Part> {
  /**
   * Which comes first of two parts that the sides put between the same neighbours. `undefined` is a
   * conflict. `usual` is ours, unless theirs stands above a part of the base that ours stands below.
   */
  firstOf(ours: P, theirs: P, usual: Side): Side | undefined;
  /** The spacing between two parts, where no version has two of their forms in a row. */
  usualGap(previous: P, part: P): string;
}

export function slotsByKey<P extends Part>(
  lists: Sides<readonly P[]>,
  rules: ListRules<P>,
): Slot<P>[] | Clash {
  const byKey = mapSides(lists, indexByKey);
  const replaced = replacedDifferently(lists);
  if (replaced) return { reason: `both sides replaced or removed ${replaced.label}, differently` };
  const isShared = ({ key }: P): boolean => listSides(byKey).every((parts) => parts.has(key));
  const orders = mapSides(lists, (parts) => parts.filter(isShared).map(({ key }) => key));
  const orderSide = winner(orders, sameKeys);
  if (!orderSide) return { reason: "both sides changed the order here" };
  // What is left out here was removed by the other side, and not changed by this one.
  const stays = (part: P): boolean =>
    isShared(part) || byKey.base.get(part.key)?.text !== part.text;
  const runs = mapSides(lists, (parts) => runsAfter(parts.filter(stays), isShared));
  const places = mapSides(lists, (parts) => placesInBase(parts, lists.base));
  const firstOf = (ours: P, theirs: P): Side | undefined =>
    rules.firstOf(
      ours,
      theirs,
      places.theirs.get(theirs)! < places.ours.get(ours)! ? "theirs" : "ours",
    );
  const keys = new Set<string>();
  for (const anchor of [undefined, ...orders[orderSide]]) {
    if (anchor !== undefined) keys.add(anchor);
    const run = interleave(runs.ours.get(anchor) ?? [], runs.theirs.get(anchor) ?? [], firstOf);
    if ("reason" in run) return run;
    for (const { key } of run) keys.add(key);
  }
  return slotsInOrder([...keys], lists, rules.usualGap);
}

export function slotsInOrder<P extends Part>(
  keys: readonly string[],
  lists: Sides<readonly P[]>,
  usualGap: ListRules<P>["usualGap"],
): Slot<P>[] {
  const places = mapSides(lists, (parts) => new Map(parts.map(({ key }, index) => [key, index])));
  let previous: P | undefined;
  return keys.map((key) => {
    const indexes = mapSides(places, (place) => place.get(key) ?? -1);
    const versions = mapSides(lists, (parts, side) => parts[indexes[side]]);
    const part = (versions.ours ?? versions.theirs)!;
    const fits = (parts: readonly P[], index: number): boolean =>
      parts[index]?.form === part.form && parts[index - 1]?.form === previous?.form;
    const gapAt = (
      indexOf: (parts: readonly P[], side: keyof Sides<P>) => number,
    ): string | undefined => {
      const gaps = mapSides(lists, (parts, side) => {
        const index = indexOf(parts, side);
        return fits(parts, index) ? parts[index]!.gap : undefined;
      });
      const { base, ours = base, theirs = base } = gaps;
      return preferChanged({ base, ours, theirs });
    };
    // A part that was first has the spacing of a first part, which does not suit it further down.
    const gap =
      gapAt((_, side) => indexes[side]) ??
      gapAt((_, side) => (indexes[side] < 0 ? -1 : indexes[side] + 1)) ??
      gapAt((parts) => parts.findIndex((_, index) => fits(parts, index))) ??
      (previous ? usualGap(previous, part) : (lists.ours[0] ?? part).gap);
    previous = part;
    return { versions, part, gap };
  });
}

export function indexByKey<P extends Part>(parts: readonly P[]): Map<string, P> {
  return new Map(parts.map((part) => [part.key, part]));
}

function sameKeys(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((key, index) => key === b[index]);
}

/** For each part, the index in `base` of the nearest old part at or above it. */
function placesInBase<P extends Part>(parts: readonly P[], base: readonly P[]): Map<P, number> {
  const indexes = new Map(base.map(({ key }, index) => [key, index]));
  let place = -1;
  return new Map(parts.map((part) => [part, (place = indexes.get(part.key) ?? place)]));
}

/** The parts that are no anchors, under the key of the anchor above them. */
function runsAfter<P extends Part>(
  parts: readonly P[],
  isAnchor: (part: P) => boolean,
): Map<string | undefined, P[]> {
  const runs = new Map<string | undefined, P[]>();
  let anchor: string | undefined;
  for (const part of parts) {
    if (isAnchor(part)) anchor = part.key;
    else append(runs, anchor, part);
  }
  return runs;
}

/** By keys alone, `a` renamed to `b` and to `c` would look like one removal and two additions. */
function replacedDifferently<P extends Part>(lists: Sides<readonly P[]>): P | undefined {
  const byKey = mapSides(lists, indexByKey);
  const isOld = ({ key }: P): boolean => byKey.base.has(key);
  const added = mapSides(lists, (parts) => parts.filter((part) => !isOld(part)));
  const runs = mapSides(lists, (parts) => runsAfter(parts, isOld));
  const above: Record<Side, string | undefined> = { ours: undefined, theirs: undefined };
  return lists.base.find(({ key, value }) => {
    if (byKey.ours.has(key)) above.ours = key;
    if (byKey.theirs.has(key)) above.theirs = key;
    if (above.ours === key || above.theirs === key) return false;
    const successors = (side: Side): string[] =>
      [
        ...(runs[side].get(above[side]) ?? []),
        ...added[side].filter((part) => value !== undefined && part.value === value),
      ].map((part) => part.key);
    return !sameKeys(successors("ours"), successors("theirs"));
  });
}

/** Keeps each side's own order. A part that both runs have may come twice. */
function interleave<P extends Part>(
  ours: readonly P[],
  theirs: readonly P[],
  firstOf: (ours: P, theirs: P) => Side | undefined,
): P[] | Clash {
  const [ourKeys, theirKeys] = [indexByKey(ours), indexByKey(theirs)];
  const merged: P[] = [];
  let [ourIndex, theirIndex] = [0, 0];
  while (ourIndex < ours.length && theirIndex < theirs.length) {
    const [our, their] = [ours[ourIndex]!, theirs[theirIndex]!];
    if (our.key === their.key) theirIndex++;
    const first = ourKeys.has(their.key)
      ? "ours"
      : theirKeys.has(our.key)
        ? "theirs"
        : firstOf(our, their);
    if (!first)
      return { reason: `ours added ${our.label} and theirs ${their.label}, in no known order` };
    merged.push(first === "ours" ? ours[ourIndex++]! : theirs[theirIndex++]!);
  }
  return [...merged, ...ours.slice(ourIndex), ...theirs.slice(theirIndex)];
}

/** The version that stands as it is, because the other side left the part alone or did the same. */
export function standingVersion<P extends Part>({ versions }: Slot<P>): P | undefined {
  // The value too: blank lines after a YAML scalar with `|+` are part of it.
  const side = winner(versions, (a, b) => a?.text === b?.text && a?.value === b?.value);
  return side && versions[side];
}

/** For a part that one side removed and the other changed. */
export function removalConflict({ versions, part, gap }: Slot<Part>): Hunk {
  const [remover, changer] = versions.ours ? ["theirs", "ours"] : ["ours", "theirs"];
  return {
    kind: "conflict",
    ...mapSides(versions, (version) => (version ? gap + version.text : "")),
    reason: `${remover} removed ${part.label}; ${changer} changed it`,
  };
}
