/** A blank line and a comment, such as `# Errors`, head the keys down to the next blank line. */
import { SIDES, type Side, type Sides } from "../../../conflict/sides";
import type { Entry } from "./mappings";

/** For each entry in a section, the comment that heads it. */
function headingsIn(entries: readonly Entry[]): Map<Entry, string> {
  const headings = new Map<Entry, string>();
  let heading: string | undefined;
  for (const entry of entries) {
    if (entry.gap.includes("\n")) heading = entry.comment?.trim();
    if (heading && entry.name !== undefined) headings.set(entry, heading);
  }
  return headings;
}

function hasComment(entries: readonly Entry[], heading: string): boolean {
  return entries.some(({ comment }) => comment?.includes(heading));
}

export function entriesInNewSections(lists: Sides<readonly Entry[]>): Set<Entry> {
  const headed = SIDES.flatMap((side) => [...headingsIn(lists[side])]);
  const headings = new Set(headed.map(([, heading]) => heading));
  const added = new Set([...headings].filter((heading) => !hasComment(lists.base, heading)));
  return new Set(headed.flatMap(([entry, heading]) => (added.has(heading) ? [entry] : [])));
}

/** The new key would seem to belong to the section above. */
export function sectionRemoved(
  lists: Sides<readonly Entry[]>,
  one: Side,
  other: Side,
): string | undefined {
  const [old, kept] = [lists.base, lists[one]].map((all) => new Set(all.map(({ key }) => key)));
  const headings = headingsIn(lists.base);
  // A section that still has a key was only given another comment.
  const gone = new Set(headings.values());
  for (const [{ key }, heading] of headings) if (kept!.has(key)) gone.delete(heading);
  for (const [{ key, label }, heading] of headingsIn(lists[other]))
    if (!old!.has(key) && gone.has(heading) && !hasComment(lists[one], heading))
      return `${one} removed \`${heading.split("\n")[0]}\`; ${other} added ${label} under it`;
  return undefined;
}
