import { isSameValue, type Value } from "./fields";
import type { Entry, Memory } from "./lock";

export function emptyMemory(): Memory {
  return { paragraphs: new Map(), entries: new Map(), edges: new Map() };
}

export function recallEntry(memory: Memory, key: string, source: Value, make: () => Entry): Entry {
  const known = memory.entries.get(key);
  if (known && isSameValue(known.source, source)) return known.entry;
  const entry = make();
  memory.entries.set(key, { source, entry });
  return entry;
}
