/** A list sees only that an entry has left it. Where the entry went shows in the whole file. */
import { mapSides, otherSide, SIDES, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { objection, type Probe } from "../../probe";
import type { Entry } from "./entry";

export interface Located extends Pick<Entry, "key" | "label" | "code"> {
  /** The same for each version of the list that it is in. */
  readonly list: string;
  /** The list that it holds, which may be empty. */
  readonly holds: string;
}

export function movedBetweenLists(
  files: Sides<Entry>,
  probe: Probe | undefined,
): string | undefined {
  const located = mapSides(files, (file) => locatedIn(file));
  return objection(probe, "moved-and-deleted", movedAndDeleted(located));
}

function locatedIn({ children = [] }: Entry, list = ""): Located[] {
  return children.flatMap((child) => {
    const { key, label, code, body } = child;
    const holds = `${list}\0${key ?? ""}`;
    return body === "" ? [] : [{ list, holds, key, label, code }, ...locatedIn(child, holds)];
  });
}

/** Both sides took an entry out of its list, and one has it in another, where it would come back. */
export function movedAndDeleted(files: Sides<readonly Located[]>): string | undefined {
  const nameOf = ({ key, code }: Located): string => key ?? code;
  const placeOf = (entry: Located): string => `${entry.list}\0${nameOf(entry)}`;
  const places = mapSides(files, (all) => new Set(all.map(placeOf)));
  const gone = groupBy(
    files.base.filter((entry) => SIDES.every((side) => !places[side].has(placeOf(entry)))),
    nameOf,
  );
  if (gone.size === 0) return undefined;
  const lists = mapSides(files, (all) => new Set(all.flatMap(({ list, holds }) => [list, holds])));
  for (const one of SIDES)
    for (const entry of files[one]) {
      if (places.base.has(placeOf(entry)) || places[otherSide(one)].has(placeOf(entry))) continue;
      // A new job has a `timeout` of its own, unless it has the very one that another job lost.
      const isMoved = ({ code, list }: Located): boolean =>
        code === entry.code || (lists.base.has(entry.list) && lists[one].has(list));
      if (gone.get(nameOf(entry))?.some(isMoved))
        return `${one} moved ${entry.label}; ${otherSide(one)} deleted it, or moved it elsewhere`;
    }
  return undefined;
}
