import type { Side, Sides } from "../../conflict/sides";
import type { Entry } from "./entries";
import type { Match } from "./match";
import type { ListPolicy, Slot } from "./slots";

export type Matches = Readonly<Record<Side, readonly (Match | undefined)[]>>;

export interface Planning extends ListPolicy {
  readonly entries: Sides<readonly Entry[]>;
  readonly matches: Matches;
  /** For each side, the index in the base of each entry that came from there. */
  readonly origins: Readonly<Record<Side, ReadonlyMap<number, number>>>;
  /** Some entry has no name, and may override or depend on its neighbours: a spread, a statement. */
  readonly hasUnnamed: boolean;
}

export function isInPlace(match: Match | undefined): boolean {
  return match !== undefined && match.how !== "moved";
}

export function isOneSided(slot: Slot): boolean {
  return slot.kind !== "conflict" && !slot.ours !== !slot.theirs;
}

export function versionsOf(from: number, { entries, matches }: Planning): Sides<Entry | undefined> {
  const versionIn = (side: Side): Entry | undefined =>
    entries[side][matches[side][from]?.index ?? -1];
  return { base: entries.base[from], ours: versionIn("ours"), theirs: versionIn("theirs") };
}
