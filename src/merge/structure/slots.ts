import type { Side, Sides } from "../../conflict/sides";
import type { Entry } from "./entries";

/** An entry of the merged list, in each version that has it. */
export interface EntrySlot extends Sides<Entry | undefined> {
  readonly kind: "kept" | "dropped";
  readonly rule?: string | undefined;
}

export interface ConflictSlot extends Sides<readonly Entry[]> {
  readonly kind: "conflict";
}

export type Slot = EntrySlot | ConflictSlot;

export interface ListPolicy {
  readonly positional: boolean;
  readonly loose: boolean;
}

export const SIDES: readonly Side[] = ["ours", "theirs"];

export function otherSide(side: Side): Side {
  return side === "ours" ? "theirs" : "ours";
}

/** Any version of the slot's entry. */
export function entryOf(slot: EntrySlot): Entry {
  return (slot.ours ?? slot.theirs ?? slot.base)!;
}
