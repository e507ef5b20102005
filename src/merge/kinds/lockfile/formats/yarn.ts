/** What both Yarns share: a block for each package, under all the ranges that it is locked for. */
import { groupBy } from "../../../../multimap";
import { isSameValue, type Fields } from "../fields";
import { Unreadable, type Entries, type Entry } from "../lock";

export interface Block {
  /** Each is a name with a range, such as `axe@^1.0.0`. Sorted. */
  readonly descriptors: readonly string[];
  readonly body: Fields;
}

export function blocksOf(entries: Iterable<Entry>): Block[] {
  return [...groupBy(entries, ({ id }) => id)].map(([id, copies]) => {
    const body = copies[0]!.shared;
    if (copies.some(({ shared }) => !isSameValue(shared, body)))
      throw new Unreadable(`a side has two different entries for ${id}`);
    return { descriptors: copies.map(({ key }) => key).sort(), body };
  });
}

/** A descriptor that two blocks have is a duplicate, though their lines differ. */
export function indexByDescriptor(all: readonly Entry[]): { entries: Entries; repeated: string[] } {
  const entries = new Map<string, Entry>();
  const repeated: string[] = [];
  for (const entry of all) {
    if (entries.has(entry.key)) repeated.push(entry.key);
    entries.set(entry.key, entry);
  }
  return { entries, repeated };
}
