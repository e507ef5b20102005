import { mapSides, type Side, type Sides } from "../../conflict/sides";
import { groupBy } from "../../multimap";
import { bodyOf, sameBody, sameEntry, type Entry } from "./entries";
import { interleave } from "./interleave";
import { LIKE_A_RENAME, likeness, type Match } from "./match";
import { entryOf, otherSide, SIDES, type EntrySlot, type ListPolicy, type Slot } from "./slots";

type Matches = Readonly<Record<Side, readonly (Match | undefined)[]>>;

/** What lies between two entries that both sides left in place, as indexes into each version. */
type Gap = Sides<readonly number[]>;

interface Planning extends ListPolicy {
  readonly entries: Sides<readonly Entry[]>;
  readonly matches: Matches;
  /** For each side, the index in the base of each entry that came from there. */
  readonly origins: Readonly<Record<Side, ReadonlyMap<number, number>>>;
  /** Some entry has no name, and may override or depend on its neighbours: a spread, a statement. */
  readonly hasUnnamed: boolean;
}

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

  if (policy.positional && SIDES.every(reshaped) && slots.some(isOneSided)) {
    if (!policy.loose) return undefined;
    return withoutRepeats(
      slots.map((slot) => (slot.kind === "conflict" ? slot : { ...slot, rule: "insertions" })),
      planning,
    );
  }
  return withoutRepeats(slots, planning);
}

function isInPlace(match: Match | undefined): boolean {
  return match !== undefined && match.how !== "moved";
}

function isOneSided(slot: Slot): boolean {
  return slot.kind !== "conflict" && !slot.ours !== !slot.theirs;
}

function versionsOf(from: number, { entries, matches }: Planning): Sides<Entry | undefined> {
  const versionIn = (side: Side): Entry | undefined =>
    entries[side][matches[side][from]?.index ?? -1];
  return { base: entries.base[from], ours: versionIn("ours"), theirs: versionIn("theirs") };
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

function planGap(gap: Gap, planning: Planning): EntrySlot[] | undefined {
  const arrivals = {
    ours: arrivalsIn(gap, "ours", planning),
    theirs: arrivalsIn(gap, "theirs", planning),
  };
  if (!gap.base.every((from) => mayLeave(from, planning))) return undefined;
  if (SIDES.some((side) => landsInDeletedRun(gap, side, planning))) return undefined;
  const kept = interleave(arrivals.ours, arrivals.theirs, {
    ...planning,
    theirsFirst: comesFirst(gap, planning),
  });
  const deletedByBoth = gap.base.filter((from) =>
    SIDES.every((side) => !planning.matches[side][from]),
  );
  if (
    !kept ||
    deletedByBoth.some((from) => wasReplaced(planning.entries.base[from]!, kept, planning))
  )
    return undefined;
  const dropped = gap.base.map((from): EntrySlot => {
    const { base, ...versions } = versionsOf(from, planning);
    const here = (side: Side): Entry | undefined =>
      isInPlace(planning.matches[side][from]) ? versions[side] : undefined;
    return { kind: "dropped", base, ours: here("ours"), theirs: here("theirs") };
  });
  return [...dropped, ...kept];
}

/** What a side has in a gap that the base does not have there. An entry that moved brings its versions. */
function arrivalsIn(gap: Gap, side: Side, planning: Planning): EntrySlot[] {
  return gap[side].flatMap((index): EntrySlot[] => {
    const from = planning.origins[side].get(index);
    const entry = planning.entries[side][index];
    if (from === undefined)
      return [{ kind: "kept", base: undefined, ours: undefined, theirs: undefined, [side]: entry }];
    if (isInPlace(planning.matches[side][from])) return [];
    const versions = versionsOf(from, planning);
    return versions[otherSide(side)] ? [{ kind: "kept", ...versions }] : [];
  });
}

/** Delete against edit is a conflict, and so is a move against either, where the place matters. */
function mayLeave(from: number, planning: Planning): boolean {
  const { base, ours, theirs } = versionsOf(from, planning);
  const movable =
    base!.name?.movable === true &&
    !(planning.hasUnnamed && /^(?:keys|attributes)$/.test(base!.name.rule));
  const moved = SIDES.some((side) => planning.matches[side][from]?.how === "moved");
  if (ours && theirs)
    return (
      movable || [ours, theirs].every((entry) => sameEntry(entry, base!)) || sameEntry(ours, theirs)
    );
  const survivor = ours ?? theirs;
  return !survivor || (sameEntry(survivor, base!) && (movable || !moved));
}

/** A statement put between two that the other side took away has lost its place. */
function landsInDeletedRun(gap: Gap, side: Side, planning: Planning): boolean {
  const isOld = gap[side].map((index) => planning.origins[side].has(index));
  const inner = gap[side].slice(isOld.indexOf(true), isOld.lastIndexOf(true) + 1);
  const isFree = ({ name }: Entry): boolean =>
    name !== undefined && (name.movable === true || name.rule !== "declarations");
  return (
    isOld.includes(true) &&
    inner.some(
      (index) => !planning.origins[side].has(index) && !isFree(planning.entries[side][index]!),
    )
  );
}

/** Whether theirs inserted above, or ours below, an entry that the other side replaced. */
function comesFirst(gap: Gap, { origins }: Planning): boolean {
  const isOld = (side: Side, at: number): boolean => origins[side].has(gap[side].at(at) ?? -1);
  return (isOld("theirs", -1) && !isOld("theirs", 0)) || (isOld("ours", 0) && !isOld("ours", -1));
}

/** An entry that one side deleted and the other turned into something else, or that both did. */
function wasReplaced(old: Entry, kept: readonly EntrySlot[], { loose }: Planning): boolean {
  const own = kept.filter((slot) => !slot.base && isOneSided(slot));
  if (own.length === 0 || !old.tree || (loose && own.length < kept.length)) return false;
  if (!old.name) return true;
  const byBoth = own.some(({ ours }) => ours) && own.some(({ theirs }) => theirs);
  const valueOf = (entry: Entry): string => bodyOf(entry).replace(entry.name?.key ?? "", "");
  const isRenamed = (entry: Entry): boolean =>
    valueOf(entry) === valueOf(old) || likeness(entry, old) >= LIKE_A_RENAME;
  return old.name.rule !== "imports" && (byBoth || own.map(entryOf).some(isRenamed));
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
