/** The `.snap` files of Jest and Vitest: snapshots by name. */
import type { Side } from "../../../conflict/sides";
import type { InList } from "../../lists/lines/entry";
import type { List } from "../../lists/list";
import type { MergeInput, Merger } from "../../merger";
import { objection } from "../../probe";
import { changesBy, findPair } from "../list-file/changes";
import { repeatedIn, thereTwice } from "../list-file/faults";
import { openListFile } from "../list-file/list-file";
import { fileOf, Unreadable, type Part, type Piece } from "../list-file/pieces";

/** A snapshot, a comment, or the start of something else. */
const STATEMENT =
  /exports\[`([^`\\]*(?:\\[^][^`\\]*)*)`\] = `[^`\\]*(?:\\[^][^`\\]*)*`;|(\/\/.*)|\S/g;

export function openSnapshots(input: MergeInput): Merger {
  return openListFile<Piece>(input, {
    rule: "entries",
    read,
    usualGap: () => input.lineEnd,
    objection: (list, one, other) =>
      objection(input.probe, "snapshots-renumbered", renumbered(list, one, other)),
    faultsOf: (file) => repeatedIn(file).map(thereTwice),
  });
}

function read(text: string): Piece {
  const parts = Array.from(text.matchAll(STATEMENT)).flatMap((match): Part[] => {
    const { 0: statement, 1: key, 2: comment, index: start } = match;
    if (comment) return [];
    if (key === undefined) throw new Unreadable("this is not a snapshot of Jest or Vitest", start);
    // They sort `2` before `10`.
    const name = key.replace(/\d+/g, (digits) => digits.padStart(9, "0"));
    const facts = { form: "snapshot", key, name, label: `the snapshot \`${key}\`` };
    return [{ start, end: start + statement.length, facts }];
  });
  return fileOf(text, parts);
}

/** A test's snapshots are numbered as it takes them, so one more or less can shift the others. */
function renumbered(list: List<InList<Piece>>, one: Side, other: Side): string | undefined {
  const [own, their] = [changesBy(list, one), changesBy(list, other)];
  const testOf = ({ key = "" }: Piece): string => key.replace(/ \d+$/, "");
  const pair = findPair(
    [...own.added, ...own.removed],
    [...their.added, ...their.removed, ...their.edited],
    (a, b) => a.key !== b.key && testOf(a) === testOf(b),
  );
  return (
    pair &&
    `${one} changed how many snapshots \`${testOf(pair[0])}\` takes; ${other} changed them too`
  );
}
