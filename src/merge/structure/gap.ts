import type { Side, Sides } from "../../conflict/sides";
import { bodyOf, sameEntry, type Entry } from "./entries";
import { interleave } from "./interleave";
import { LIKE_A_RENAME, likeness } from "./match";
import { isInPlace, isOneSided, versionsOf, type Planning } from "./planning";
import { entryOf, otherSide, SIDES, type EntrySlot } from "./slots";

/** What lies between two entries that both sides left in place, as indexes into each version. */
type Gap = Sides<readonly number[]>;

/** What the merged list has in a gap. `undefined` if the sides conflict there. */
export function planGap(gap: Gap, planning: Planning): EntrySlot[] | undefined {
  const arrivals = {
    ours: arrivalsIn(gap, "ours", planning),
    theirs: arrivalsIn(gap, "theirs", planning),
  };
  if (!gap.base.every((from) => mayLeave(from, planning))) return undefined;
  const isStranded = (side: Side): boolean =>
    arrivals[side].some((slot) => needsItsPlace(entryOf(slot))) &&
    lostItsPlace(gap, side, planning);
  if (SIDES.some(isStranded) || wasNested(gap, arrivals, planning)) return undefined;
  const kept = interleave(arrivals.ours, arrivals.theirs, {
    ...planning,
    theirsFirst: comesFirst(gap, planning),
  });
  const deletedByBoth = gap.base.filter((from) =>
    SIDES.every((side) => !planning.matches[side][from]),
  );
  // Of two equal statements, each side may have meant to delete another one.
  const isRepeated = (from: number): boolean => {
    const { base } = planning.entries;
    return base.some(
      (entry, index) =>
        !deletedByBoth.includes(index) && entry.tree && bodyOf(entry) === bodyOf(base[from]!),
    );
  };
  if (!planning.loose && deletedByBoth.some(isRepeated)) return undefined;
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

/** A statement, a variable or a comment, which may be there for the sake of its neighbours. */
function needsItsPlace({ name, tree }: Entry): boolean {
  return (
    !name ||
    tree?.node.type === "VariableDeclarator" ||
    (name.rule === "declarations" && !name.movable)
  );
}

/**
 * Whether the other side took away the entries that this side inserted among: those on both sides
 * of the insertion, or any that it put somewhere else, where the insertion may have to follow.
 */
function lostItsPlace(gap: Gap, side: Side, { origins, entries, loose }: Planning): boolean {
  const isOld = gap[side].map((index) => origins[side].has(index));
  if (isOld.slice(isOld.indexOf(true), isOld.lastIndexOf(true)).includes(false)) return true;
  const removed = gap[side].flatMap((index, at) =>
    isOld[at] && entries[side][index]!.tree ? [entries[side][index]!] : [],
  );
  if (loose || removed.length === 0) return false;
  const otherFile = entries[otherSide(side)].find(({ tree }) => tree)?.tree?.file.text;
  const isElsewhere = (entry: Entry): boolean =>
    otherFile?.includes(bodyOf(entry).split(/\r?\n/, 1)[0]!) ?? true;
  return removed.length > 1 || removed.some(isElsewhere);
}

/** One side put the keys here into an inner object. Is the other side's new key meant to be in it? */
function wasNested(
  gap: Gap,
  arrivals: Readonly<Record<Side, readonly EntrySlot[]>>,
  { entries, matches }: Planning,
): boolean {
  const nests = (side: Side): boolean =>
    gap.base.some((from) => {
      const old = entries.base[from]!;
      return (
        old.name?.rule === "keys" &&
        !matches[side][from] &&
        arrivals[side].some((slot) => bodyOf(entryOf(slot)).includes(bodyOf(old), 1))
      );
    });
  return SIDES.every((side) => arrivals[side].length > 0) && SIDES.some(nests);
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
