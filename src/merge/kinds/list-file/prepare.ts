/** What only all three versions of a list can tell about its entries. */
import { listSides, mapSides, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { entryOf, type Entry } from "../../lists/lines/entry";
import { COMMENT } from "./pieces";

type Lists<E> = Sides<readonly E[]>;

/** A key that may be repeated, as a selector may, does not say which copy a side edited. */
export function withoutRepeatedKeys<E extends Entry>(lists: Lists<E>): Lists<E> {
  const repeated = new Set(
    listSides(lists).flatMap((list) =>
      [...groupBy(list, ({ key }) => key)].flatMap(([key, { length }]) =>
        length > 1 ? [key] : [],
      ),
    ),
  );
  return mapSides(lists, (list) =>
    list.map((entry) => (repeated.has(entry.key) ? { ...entry, key: undefined } : entry)),
  );
}

/**
 * Where a side put a new first entry under `# Logs`, the comment is no part of the entry below it.
 * It then stands alone in each version, or two such sides would each bring a copy.
 */
export function withHeadingsApart<E extends Entry>(lists: Lists<E>): Lists<E> {
  const identityOf = ({ key, code }: E): string => key ?? code;
  const sides = [lists.ours, lists.theirs].map((list) => ({
    byIdentity: groupBy(list, identityOf),
    byFirstLine: groupBy(list, ({ comments }) => firstLineOf(comments)),
  }));
  const headings = lists.base.flatMap((entry) => {
    if (entry.comments === "") return [];
    const hasIt = ({ comments }: E): boolean => comments.startsWith(entry.comments);
    const hasLeft = sides.some(
      ({ byIdentity, byFirstLine }) =>
        !byIdentity.get(identityOf(entry))?.some(hasIt) &&
        byFirstLine.get(firstLineOf(entry.comments))?.some(hasIt) &&
        // A comment that the base has twice, such as `// @deprecated`, belongs to each of its entries.
        lists.base.filter(hasIt).length === 1,
    );
    return hasLeft ? [entry.comments] : [];
  });
  return mapSides(lists, (list) =>
    list.flatMap((entry) => {
      const heading = headings.find((comments) => entry.comments.startsWith(comments));
      if (heading === undefined || entry.body === "") return [entry];
      const { gap, comments, text } = entry;
      const [rest, restOfText] = [comments.slice(heading.length), text.slice(heading.length)];
      return [
        entryOf<Entry>({ ...COMMENT, gap, comments: heading, head: "" }) as E,
        { ...entry, gap: "", comments: rest, text: restOfText },
      ];
    }),
  );
}

function firstLineOf(text: string): string {
  return /.*/.exec(text)![0];
}
