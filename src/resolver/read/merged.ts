import { openRecord } from "../../review/entries";
import type { StoredEntry } from "../../review/entry";
import type { Target } from "../file";
import type { Site } from "./site";

export interface MergedFile {
  readonly target: Target;
  readonly entry: StoredEntry;
}

/** What the driver merged in the step that Git has stopped at. Earlier steps are committed. */
export async function findMerged({ place, target }: Site): Promise<MergedFile[]> {
  if (!place.operation) return [];
  const { latest } = await openRecord(place.root, place.gitFolder);
  const head = place.operation.ours.id;
  const current = latest.filter(({ position }) => position.head.startsWith(head));
  const byPath = new Map(current.map((entry) => [entry.path, entry]));
  return [...byPath]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([path, entry]) => ({ target: target(path), entry }));
}
