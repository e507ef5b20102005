import type { Side } from "../../../conflict/sides";
import type { Entry } from "../../lists/lines/entry";

/** A line stays above the other side's new blank line or comment, which would seem to be its heading. */
export function firstOfLines(ours: Entry, theirs: Entry): Side | undefined {
  const distanceOf = ({ gap, comments }: Entry): number =>
    2 * Number(gap !== "") + Number(comments !== "");
  const lead = distanceOf(theirs) - distanceOf(ours);
  return lead === 0 ? undefined : lead > 0 ? "ours" : "theirs";
}
