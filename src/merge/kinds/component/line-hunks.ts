import { DEFAULT_MARKERS, type Hunk } from "../../../conflict/hunks";
import { mapSides, winner, type Sides } from "../../../conflict/sides";
import type { MergeInput } from "../../merger";
import { reasonByLines } from "../../reasons";
import { mergeLines } from "../../sequence";
import { clean, isClean, wholeConflict } from "../../lists/lines/hunks";

/**
 * The line merge of a part of the file. Git's has the last word on whether it is clean: where both
 * sides add an element that ends like its neighbour, another diff may see two places and keep both.
 */
export function lineHunks(texts: Sides<string>, { lineMerge }: MergeInput): Hunk[] {
  const side = winner(texts);
  if (side) return [clean(texts[side])];
  const byGit = lineMerge?.(
    mapSides(texts, (text) => Buffer.from(text)),
    DEFAULT_MARKERS,
  );
  if (byGit?.clean) return [clean(Buffer.from(byGit.content).toString())];
  const hunks = mergeLines(texts);
  if (byGit && isClean(hunks))
    return wholeConflict(texts, reasonByLines({ kind: "conflict", ...texts }));
  return hunks.map((hunk) =>
    hunk.kind === "clean" ? hunk : { ...hunk, reason: reasonByLines(hunk) },
  );
}
