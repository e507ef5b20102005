/** Edits to different keys of one mapping, where one side's were written for what the other changed. */
import { isMap, isScalar } from "yaml";
import { mapSides, otherSide, SIDES, type Side, type Sides } from "../../../conflict/sides";
import { KIND_OF_THING } from "../../kind-keys";
import { indexByKey } from "../parts/slots";
import type { Entry } from "./mappings";
import { sectionRemoved } from "./sections";
import { keyName } from "./stream";

type Lists = Sides<readonly Entry[]>;
type ByKey = Sides<ReadonlyMap<string, Entry>>;
type Rule = (lists: Lists, one: Side, other: Side, entries: ByKey) => string | undefined;

const RULES: readonly Rule[] = [kindChanged, nameReused, sectionRemoved];

/** The reason why the two sides cannot be combined, if there is one. */
export function dependenceIn(lists: Lists): string | undefined {
  const inheritances = [lists.base, lists.ours, lists.theirs].map(
    (entries) => entries.find(({ name }) => name === "<<")?.value,
  );
  // Which of the other side's keys override, or uncover, an inherited one is no longer known.
  if (new Set(inheritances).size > 1 && inheritances[1] !== inheritances[2])
    return "one side changed what `<<` merges in; the other changed the keys beside it";
  if (isNestedAndExtended(lists))
    return "one side moved keys down a level; the other added a key beside them";
  const entries = mapSides(lists, indexByKey);
  return RULES.flatMap((rule) =>
    SIDES.flatMap((one) => rule(lists, one, otherSide(one), entries) ?? []),
  )[0];
}

/** The new key may have to go down with the others. */
function isNestedAndExtended(lists: Lists): boolean {
  const names = mapSides(lists, (entries) => new Set(entries.map(({ name }) => name)));
  const added = mapSides(lists, (entries) => entries.filter(({ name }) => !names.base.has(name)));
  const nests = (side: Side): boolean =>
    added[side].some(
      ({ node }) =>
        isMap(node) &&
        node.items
          .map(({ key }) => keyName(key))
          .some((name) => names.base.has(name) && !names[side].has(name)),
    );
  return added.ours.length > 0 && added.theirs.length > 0 && (nests("ours") || nests("theirs"));
}

/** What a key says that the mapping is. Another version of an action or an image is the same thing. */
function kindIn(entry: Entry | undefined): string | undefined {
  if (!isScalar(entry?.node)) return undefined;
  const [name, value] = [entry.name ?? "", String(entry.node.value)];
  if (name === "uses") return value.replace(/@.*/, "");
  if (name === "image") return value.replace(/[:@][^/]*$/, "").replace(/.*\//, "");
  // As a string, `test` is a command.
  return name !== "test" && KIND_OF_THING.test(name) ? value : undefined;
}

/** The `with` of one action does not suit another, nor the `enum` of a string an array. */
function kindChanged(lists: Lists, one: Side, other: Side, entries: ByKey): string | undefined {
  const kind = lists[one].find((entry) => {
    const [before, their] = [entries.base.get(entry.key), entries[other].get(entry.key)];
    // A step or a job that gains `uses` no longer runs its own commands.
    if (!kindIn(entry) || (!kindIn(before) && entry.name !== "uses")) return false;
    return kindIn(entry) !== kindIn(before) && kindIn(entry) !== kindIn(their);
  });
  const written =
    kind &&
    lists[other].find(
      ({ key, name, value }) =>
        name !== undefined &&
        key !== kind.key &&
        [entries.base, entries[one]].every((version) => version.get(key)?.value !== value),
    );
  return written && `${one} changed ${kind.label}; ${other} wrote ${written.label} for the old one`;
}

/** `db` becomes `old-db`, and a new `db` is added. By its key, an edit of the old one would go to the new. */
function nameReused(lists: Lists, one: Side, other: Side, entries: ByKey): string | undefined {
  const added = lists[one].filter(({ key, node }) => !entries.base.has(key) && isMap(node));
  const heirs = new Map(added.map((entry) => [entry.value, entry]));
  for (const { key, value, label } of lists.base) {
    const [heir, own, their] = [heirs.get(value), entries[one].get(key), entries[other].get(key)];
    if (heir && own && their && new Set([value, own.value, their.value]).size === 3)
      return `${one} moved the value of ${label} to ${heir.label}; ${other} changed it`;
  }
  return undefined;
}
