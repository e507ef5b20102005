/** Merges a changelog by its releases, headings and entries. */
import { takeSide, type Hunk } from "../../../conflict/hunks";
import { listSides, mapSides, preferChanged } from "../../../conflict/sides";
import { baseName } from "../../../syntax/language";
import type { Fault } from "../../../syntax/parsed";
import type { MergeInput, Merger } from "../../merger";
import { mergeLines } from "../../sequence";
import { clean, combinedOf, withLastLineEnded } from "../parts/hunks";
import { mergeFiles } from "./merge-pieces";
import { outlineOf, releasesOf } from "./outline";
import { newChangelogFaults } from "./released";

export function openChangelog(input: MergeInput): Merger | undefined {
  const texts = withLastLineEnded(input);
  const { releaseLevel } = outlineOf(texts.base);
  const outlines = mapSides(texts, (text) => outlineOf(text, releaseLevel));
  const files = mapSides(outlines, ({ root }) => root);
  // `history.md` may as well be the manual of a browser's history.
  if (
    !/changelog/i.test(baseName(input.path)) &&
    listSides(files).every((file) => releasesOf(file).length === 0)
  )
    return undefined;
  const faultsIn = (text: string): Fault[] =>
    newChangelogFaults(outlineOf(text, releaseLevel).root, files);
  const faultIn = (hunks: readonly Hunk[]): Fault | undefined =>
    faultsIn(takeSide(hunks, "ours"))[0] ?? faultsIn(takeSide(hunks, "theirs"))[0];
  return {
    faultsIn,
    combine() {
      const tail = preferChanged(mapSides(outlines, (outline) => outline.tail));
      const hunks = [...mergeFiles(files, input.lineEnd), clean(tail)];
      const fault = faultIn(hunks);
      if (fault) return { remark: `merged by lines only. Check the result: ${fault.message}` };
      const combined = combinedOf(hunks, input, "changelog");
      // Git may conflict on the links at the bottom, and slip an entry into a release at the top.
      return { ...combined, overrulesLines: faultIn(mergeLines(texts)) !== undefined };
    },
  };
}
