import { mapSides, type Side, type Sides } from "../../conflict/sides";
import { groupBy } from "../../multimap";
import { bodyOf, sameBody, sameEntry, type Entry } from "./entries";
import { planGap } from "./gap";
import { isInPlace, isOneSided, versionsOf, type Matches, type Planning } from "./planning";
import { entryOf, otherSide, SIDES, type EntrySlot, type ListPolicy, type Slot } from "./slots";

/** Decides which entries the merged list has, and in what order. `undefined` if that cannot be told. */
export function planList(
  entries: Sides<readonly Entry[]>,
  matches: Matches,
  policy: ListPolicy,
): Slot[] | undefined {
  const originsOf = (side: Side): Map<number, number> =>
    new Map(matches[side].flatMap((match, from) => (match ? [[match.index, from] as const] : [])));
  const hasUnnamed = SIDES.some((side) => entries[side].some(({ tree, name }) => tree && !name));
  const planning = {
    ...policy,
    entries,
    matches,
    origins: { ours: originsOf("ours"), theirs: originsOf("theirs") },
    hasUnnamed,
  };
  const reshaped = (side: Side): boolean =>
    entries[side].length !== entries.base.length || !matches[side].every(isInPlace);

  if (!policy.loose && SIDES.some((side) => movesPastEdit(side, planning))) return undefined;

  const slots: Slot[] = [];
  let previous: Sides<number> = { base: -1, ours: -1, theirs: -1 };
  for (let from = 0; from <= entries.base.length; from++) {
    const [ours, theirs] = [matches.ours[from], matches.theirs[from]];
    const isEnd = from === entries.base.length;
    if (!isEnd && !(isInPlace(ours) && isInPlace(theirs))) continue;
    const next = isEnd
      ? mapSides(entries, ({ length }) => length)
      : { base: from, ours: ours!.index, theirs: theirs!.index };
    const gap = mapSides(next, (end, side) =>
      Array.from({ length: end - previous[side] - 1 }, (_, offset) => previous[side] + 1 + offset),
    );
    const open: Slot = {
      kind: "conflict",
      ...mapSides(gap, (indexes, side) => indexes.map((index) => entries[side][index]!)),
    };
    for (const slot of planGap(gap, planning) ?? [open]) slots.push(slot);
    if (!isEnd) slots.push(planInPlace(from, planning));
    previous = next;
  }

  if (
    (policy.positional && SIDES.every(reshaped) && slots.some(isOneSided)) ||
    addsAcrossSpread(slots)
  ) {
    if (!policy.loose) return undefined;
    return withoutRepeats(
      slots.map((slot) => (slot.kind === "conflict" ? slot : { ...slot, rule: "insertions" })),
      planning,
    );
  }
  return withoutRepeats(slots, planning);
}

/** One side's new key is a default that a spread overrides, and the other's overrides the spread. */
function addsAcrossSpread(slots: readonly Slot[]): boolean {
  const segments = { ours: new Set<number>(), theirs: new Set<number>() };
  let spreads = 0;
  for (const slot of slots) {
    if (slot.kind !== "kept") continue;
    if (entryOf(slot).tree?.node.type.includes("Spread")) spreads++;
    else if (!slot.base && isOneSided(slot)) segments[slot.ours ? "ours" : "theirs"].add(spreads);
  }
  return (
    segments.ours.size > 0 &&
    segments.theirs.size > 0 &&
    new Set([...segments.ours, ...segments.theirs]).size > 1
  );
}

/** Where order matters, an edit may lean on what stood above it, and the other side has moved below. */
function movesPastEdit(side: Side, planning: Planning): boolean {
  const { entries, matches } = planning;
  return matches[side].some((moved, from) => {
    if (moved?.how !== "moved" || !entries.base[from]!.tree || entries.base[from]!.name?.movable)
      return false;
    return matches[side].some((passed, at) => {
      const edited = versionsOf(at, planning)[otherSide(side)];
      return (
        passed &&
        edited &&
        at < from !== passed.index < moved.index &&
        !sameBody(edited, entries.base[at]!)
      );
    });
  });
}

/** An edit cannot be carried into something that replaced what was edited. */
function planInPlace(from: number, planning: Planning): Slot {
  const versions = versionsOf(from, planning) as Sides<Entry>;
  const { base, ours, theirs } = versions;
  const rewritten = SIDES.some((side) => planning.matches[side][from]!.how === "rewritten");
  const clashes =
    rewritten &&
    !planning.loose &&
    !sameBody(ours, base) &&
    !sameBody(theirs, base) &&
    !sameBody(ours, theirs);
  return clashes
    ? { kind: "conflict", ...mapSides(versions, (entry) => [entry]) }
    : { kind: "kept", ...versions };
}

/** Both sides may have put one entry in, or moved it, at different places. */
function withoutRepeats(slots: readonly Slot[], planning: Planning): Slot[] | undefined {
  const kept = slots.filter((slot): slot is EntrySlot => slot.kind === "kept");
  const repeats = new Set<Slot>();
  const identityOf = (slot: EntrySlot): Entry | string =>
    slot.base ?? entryOf(slot).name?.key ?? bodyOf(entryOf(slot));
  for (const [first, ...others] of groupBy(kept, identityOf).values()) {
    const rival = others.find(
      (other) => first!.base || (!other.ours !== !first!.ours && !other.theirs !== !first!.theirs),
    );
    if (!rival) continue;
    const { name, tree } = entryOf(first!);
    const same = sameEntry(entryOf(first!), entryOf(rival));
    if (!tree || (!same && !first!.base && name?.rule === "imports")) continue;
    if (
      !name ||
      others.length > 1 ||
      !same ||
      (planning.hasUnnamed && /^(?:keys|attributes)$/.test(name.rule))
    )
      return undefined;
    repeats.add(rival);
  }
  // What moved into or out of a conflict would be there twice, or not at all.
  const anyMoved = SIDES.some((side) =>
    planning.matches[side].some((match) => match?.how === "moved"),
  );
  if (anyMoved && slots.some(({ kind }) => kind === "conflict")) return undefined;
  return slots.filter((slot) => !repeats.has(slot));
}
