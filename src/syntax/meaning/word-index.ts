import { append } from "../../multimap";
import { mentions } from "./names";

/** A few searches cost less than an index. A generated file can bring thousands. */
const MOST_SEARCHES = 32;

/** Returns a function from a name to those of `things` whose text has it as a whole word. */
export function wordIndex<T>(
  things: readonly T[],
  textOf: (thing: T) => string,
): (name: string) => readonly T[] {
  const found = new Map<string, readonly T[]>();
  let index: Map<string, T[]> | undefined;
  const indexed = (name: string): readonly T[] => {
    if (!index) {
      index = new Map();
      for (const thing of things)
        for (const word of new Set(textOf(thing).match(/[\w$]+/g))) append(index, word, thing);
    }
    return index.get(name) ?? [];
  };
  return (name) => {
    if (found.size >= MOST_SEARCHES && /^[\w$]+$/.test(name)) return indexed(name);
    if (!found.has(name))
      found.set(
        name,
        things.filter((thing) => mentions(textOf(thing), name)),
      );
    return found.get(name)!;
  };
}
