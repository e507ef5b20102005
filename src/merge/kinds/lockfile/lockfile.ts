import type { MergeInput, Merger } from "../../merger";

/** Leaves a lockfile to the line merge. */
export function openLockfile(_input: MergeInput): Merger | undefined {
  return undefined;
}
