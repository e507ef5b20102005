/** A list sees only that an entry has left it. Where the entry went shows in the whole file. */
import { mapSides, type Side, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { objection, type Probe } from "../../probe";
import type { Entry } from "./entry";

interface Located extends Pick<Entry, "key" | "label" | "code"> {
  /** The same for each version of the list that it is in. */
  readonly list: string;
  /** The list that it holds, which may be empty. */
  readonly holds: string;
}

export interface Departures {
  /** Whether a side has this very entry, which it took out of its list, in another, at any indentation. */
  hasArrived(entry: Entry, side: Side): boolean;
  /** Set if both sides took an entry out of its list, and one has it in another, where it would come back. */
  readonly reason: string | undefined;
}

export function departuresIn(files: Sides<Entry>, probe: Probe | undefined): Departures {
  const entries = mapSides(files, (file) => locatedIn(file));
  const nameOf = ({ key, code }: Located): string => key ?? code;
  const placeOf = (entry: Located): string => `${entry.list}\0${nameOf(entry)}`;
  const has = mapSides(entries, (all) => {
    const places = new Set(all.map(placeOf));
    return (entry: Located): boolean => places.has(placeOf(entry));
  });
  const arrived = mapSides(entries, (all) => all.filter((entry) => !has.base(entry)));
  const gone = groupBy(
    entries.base.filter((old) => !has.ours(old) && !has.theirs(old)),
    nameOf,
  );
  const lists = mapSides(
    entries,
    (all) => new Set(all.flatMap(({ list, holds }) => [list, holds])),
  );
  const movedAndDeleted = (one: Side, other: Side): string | undefined => {
    const moved = arrived[one].find((entry) => {
      // A new model has a field `id` of its own, unless it has the very one that another model lost.
      const isOrigin = ({ code, list }: Located): boolean =>
        code === entry.code || (lists.base.has(entry.list) && lists[one].has(list));
      return !has[other](entry) && gone.get(nameOf(entry))?.some(isOrigin);
    });
    return moved && `${one} moved ${moved.label}; ${other} deleted it, or moved it elsewhere`;
  };
  const found = movedAndDeleted("ours", "theirs") ?? movedAndDeleted("theirs", "ours");
  const contentOf = ({ key, code }: Pick<Entry, "key" | "code">): string =>
    `${key}\0${code.replace(/\s+/g, "")}`;
  let copies: Sides<Map<string, Located[]>> | undefined;
  return {
    hasArrived(entry, side) {
      copies ??= mapSides(entries, (all) => groupBy(all, contentOf));
      const counts = mapSides(copies, (all) => all.get(contentOf(entry))?.length ?? 0);
      return counts[side] >= Math.max(1, counts.base);
    },
    reason: objection(probe, "moved-and-deleted", found),
  };
}

function locatedIn({ children = [] }: Entry, list = "", found: Located[] = []): Located[] {
  for (const child of children) {
    const { key, label, code, body } = child;
    if (body === "") continue;
    const holds = `${list}\0${key ?? ""}`;
    found.push({ list, holds, key, label, code });
    locatedIn(child, holds, found);
  }
  return found;
}
