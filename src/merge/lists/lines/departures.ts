/** A list sees only that an entry has left it. Where the entry went shows in the whole file. */
import { mapSides, type Side, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { askAll, type Probe, type Rules } from "../../probe";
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
  return clashOfDepartures(
    mapSides(files, (file) => locatedIn(file)),
    probe,
  );
}

function locatedIn({ children = [] }: Entry, list = ""): Located[] {
  return children.flatMap((child) => {
    const { key, label, code, body } = child;
    const holds = `${list}\0${key ?? ""}`;
    return body === "" ? [] : [{ list, holds, key, label, code }, ...locatedIn(child, holds)];
  });
}

interface Files {
  readonly entries: Sides<readonly Located[]>;
  /** Whether a version has an entry of that name in that list. */
  readonly has: Sides<(entry: Located) => boolean>;
}

type Rule = (files: Files, one: Side, other: Side) => string | undefined;

export function clashOfDepartures(
  entries: Files["entries"],
  probe: Probe | undefined,
): string | undefined {
  const placeOf = (entry: Located): string => `${entry.list}\0${nameOf(entry)}`;
  const has = mapSides(entries, (all) => {
    const places = new Set(all.map(placeOf));
    return (entry: Located): boolean => places.has(placeOf(entry));
  });
  return askAll(RULES, probe, (rule, one, other) => rule({ entries, has }, one, other))[0];
}

function nameOf({ key, code }: Located): string {
  return key ?? code;
}

/** Both sides took an entry out of its list, and one has it in another, where it would come back. */
const movedAndDeleted: Rule = ({ entries, has }, one, other) => {
  const gone = groupBy(
    entries.base.filter((old) => !has[one](old) && !has[other](old)),
    nameOf,
  );
  if (gone.size === 0) return undefined;
  const lists = mapSides(
    entries,
    (all) => new Set(all.flatMap(({ list, holds }) => [list, holds])),
  );
  const moved = entries[one].find((entry) => {
    // A new job has a `timeout` of its own, unless it has the very one that another job lost.
    const isOrigin = ({ code, list }: Located): boolean =>
      code === entry.code || (lists.base.has(entry.list) && lists[one].has(list));
    return !has.base(entry) && !has[other](entry) && gone.get(nameOf(entry))?.some(isOrigin);
  });
  return moved && `${one} moved ${moved.label}; ${other} deleted it, or moved it elsewhere`;
};

/** A new key may belong with the neighbour that the other side took to another list. */
const movedAndExtended: Rule = ({ entries, has }, one, other) => {
  const contentOf = ({ key, code }: Located): string => `${key}\0${code}`;
  const arrived = new Set(entries[one].filter((entry) => !has.base(entry)).map(contentOf));
  const isMoved = (entry: Located | undefined): boolean =>
    !!entry && has.base(entry) && !has[one](entry) && arrived.has(contentOf(entry));
  const keyed = entries[other].filter(({ key }) => key !== undefined);
  for (const list of groupBy(keyed, (entry) => entry.list).values())
    for (const [index, entry] of list.entries()) {
      const moved = [list[index - 1], list[index + 1]].find(isMoved);
      if (moved && !has.base(entry) && !has[one](entry))
        return `${one} moved ${moved.label}; ${other} added ${entry.label} beside it`;
    }
  return undefined;
};

const RULES: Rules<Rule> = { "moved-and-deleted": movedAndDeleted, "place-gone": movedAndExtended };
