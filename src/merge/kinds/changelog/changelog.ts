/** Merges a changelog by its releases, headings and entries. */
import { listSides, mapSides, preferChanged } from "../../../conflict/sides";
import { memoized } from "../../../memoized";
import { baseName } from "../../../syntax/language";
import type { Fault } from "../../../syntax/parsed";
import { commonEnd } from "../../../text/lines";
import type { MergeInput, Merger } from "../../merger";
import { objection } from "../../probe";
import { mergeLines } from "../../sequence";
import type { StopRule } from "../../stop-rules";
import { clean, combinedOf, isClean, resultsOf, withLastLineEnded } from "../../lists/lines/hunks";
import { markdownCode } from "../markdown/code";
import { brokenLink } from "./links";
import { mergeFiles } from "./merge-outlines";
import { misplacedLine } from "./misplaced";
import { outlineOf, releasesOf, type Outline } from "./outline";
import { doubledEntry, newChangelogFaults } from "./released";

/** Of the end that all versions share, so much is read, which shows how the file is laid out. */
const SHARED_TEXT_READ = 20_000;

/** Most of a long changelog is `old`: releases at its end that no side touched. */
export function openChangelog(
  input: MergeInput,
  old = listSides(withLastLineEnded(input)).reduce(commonEnd).slice(SHARED_TEXT_READ),
): Merger | undefined {
  const texts = withLastLineEnded(input);
  const base = outlineOf(texts.base, old.length);
  const read = memoized((text): Outline => outlineOf(text, old.length, base.releaseLevel));
  const outlines = { base, ours: read(texts.ours), theirs: read(texts.theirs) };
  const files = mapSides(outlines, ({ root }) => root);
  const hasReleases = listSides(files).some((file) => releasesOf(file).length > 0);
  // `history.md` may as well be the manual of a browser's history.
  if (!hasReleases && !/change|release.?notes/i.test(baseName(input.path))) return undefined;
  // A person who merges may also edit an old release.
  const faultsIn = (text: string): readonly Fault[] =>
    text.endsWith(old)
      ? newChangelogFaults(read(text).root, files)
      : openChangelog(input, "")!.faultsIn(text);
  return {
    faultsIn,
    codeOf: /\.(?:md|markdown)$/i.test(input.path) ? markdownCode : undefined,
    combine() {
      const tail = preferChanged(mapSides(outlines, (outline) => outline.tail));
      const merged = mergeFiles(files, input);
      const hunks = [...merged.hunks, clean(tail)];
      const results = resultsOf(hunks).map((text) => read(text).root);
      const ask = (rule: StopRule, check: typeof brokenLink): string | undefined =>
        objection(input.probe, rule, results.flatMap((result) => check(result, files) ?? [])[0]);
      const fault =
        ask("broken-file", (result) => newChangelogFaults(result, files)[0]?.message) ??
        ask("entry-misplaced", misplacedLine) ??
        ask("broken-file", brokenLink) ??
        ask("entry-misplaced", doubledEntry) ??
        merged.moved;
      if (fault) return { remark: `combining the entries would go wrong: ${fault}` };
      // Git may conflict on the links at the bottom, and slip an entry into a release at the top.
      const slip = isClean(hunks) ? undefined : resultsOf(mergeLines(texts)).flatMap(faultsIn)[0];
      const overrulesLines = objection(
        input.probe,
        "broken-file",
        slip && `by lines, ${slip.message}`,
      );
      return {
        ...combinedOf(hunks, input, overrulesLines ? "verify" : "changelog"),
        overrulesLines,
      };
    },
  };
}
