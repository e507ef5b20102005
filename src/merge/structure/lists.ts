import { mapSides, type Side, type Sides } from "../../conflict/sides";
import type { List } from "../../syntax/parts";
import type { Context } from "./context";
import { entriesOf, isPositional, type Entries } from "./entries";
import { matchEntries, type Match } from "./match";
import { openSize, type Piece } from "./pieces";
import { planList } from "./plan";
import { printList } from "./print-list";
import { SIDES } from "./slots";

type Lists = Readonly<Record<Side, List>> & { readonly base: List | undefined };

/** Merges a list that both sides changed, or both added. `undefined` if no order can be found. */
export function mergeLists(lists: Lists, context: Context): Piece[] | undefined {
  const positional = isPositional(lists.ours) || isPositional(lists.theirs);
  const read = (
    alone?: ReadonlySet<string>,
  ): [Sides<Entries>, Record<Side, (Match | undefined)[]>] => {
    const ours = entriesOf(lists.ours, context.path, alone);
    const theirs = entriesOf(lists.theirs, context.path, alone);
    const base = lists.base ? entriesOf(lists.base, context.path, alone) : { ...ours, entries: [] };
    const match = ({ entries }: Entries): (Match | undefined)[] =>
      matchEntries(base.entries, entries, positional);
    return [
      { base, ours, theirs },
      { ours: match(ours), theirs: match(theirs) },
    ];
  };
  let [versions, matches] = read();
  const headings = headingsOf(versions, matches);
  if (headings.size > 0) [versions, matches] = read(headings);

  const entries = mapSides(versions, (version) => version.entries);
  const slots = planList(entries, matches, { positional, loose: context.loose });
  // `import {} from "x"` is what neither side meant.
  const emptied =
    slots?.every(({ kind }) => kind === "dropped") &&
    entries.ours.length > 0 &&
    entries.theirs.length > 0;
  if (emptied && lists.ours.id.endsWith(".specifiers")) return undefined;
  const pieces = slots && printList(slots, versions, lists.ours.id, context);
  return pieces && (lists.base || openSize(pieces) === 0) ? pieces : undefined;
}

/** A comment that stayed where it was when a side put another entry below it belongs to neither. */
function headingsOf(
  versions: Sides<Entries>,
  matches: Record<Side, readonly (Match | undefined)[]>,
): Set<string> {
  const headings = new Set<string>();
  for (const side of SIDES) {
    const { entries } = versions[side];
    const present = new Set(entries.map(({ comments }) => comments.trim()));
    versions.base.entries.forEach(({ comments, tree }, from) => {
      const [comment, now] = [comments.trim(), entries[matches[side][from]?.index ?? -1]];
      const wasUnique = (): boolean =>
        versions.base.entries.filter((entry) => entry.comments.trim() === comment).length === 1;
      if (
        tree &&
        comment !== "" &&
        present.has(comment) &&
        now?.comments.trim() !== comment &&
        wasUnique()
      )
        headings.add(comment);
    });
  }
  return headings;
}
