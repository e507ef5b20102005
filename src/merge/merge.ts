import { parseConflicts, type Hunk } from "../conflict/hunks";
import type { Sides } from "../conflict/sides";
import { align } from "./align";
import type { LineResult, MergeOptions } from "./options";
import { reasonByLines } from "./reasons";
import { runSteps, type Draft } from "./steps";

export interface MergeResult extends LineResult {
  /** The ids of what was applied beyond the line merge. Empty if the result is the line merge's. */
  readonly rules: readonly string[];
  /** Why a clean line merge became a conflict, or why the later steps did not run. */
  readonly remark?: string | undefined;
  /** The content as text, in clean stretches and conflicts with their reasons. Empty if binary. */
  readonly hunks: readonly Hunk[];
  /** The base that it was merged from, where history gave a better one than Git's. */
  readonly base?: Uint8Array | undefined;
}

/** Merges three versions of a file. A caller that has their line merge may pass it. */
export function mergeFile(
  sides: Sides<Uint8Array>,
  options: MergeOptions,
  lines: LineResult | undefined = options.lineMerge(sides, options.markers),
): MergeResult {
  const aligned = align(sides);
  const draft = aligned && runSteps(aligned, lines, options);
  const hunks = draft ? reasonedHunksOfDraft(draft, options.markers.size) : [];
  // Where no step did anything, the line merge's own bytes stand.
  if (lines && !draft?.rules.length) return { ...lines, rules: [], remark: draft?.remark, hunks };
  if (aligned && draft) {
    const { text, ...outcome } = draft;
    return { ...outcome, hunks, content: aligned.save(text) };
  }
  const { favor } = options;
  return favor
    ? { content: sides[favor], clean: true, rules: [`favor-${favor}`], hunks }
    : {
        content: sides.ours,
        clean: false,
        rules: [],
        hunks,
        remark: "it is binary, so it was left as ours",
      };
}

function reasonedHunksOfDraft({ hunks, clean, text }: Draft, markerSize: number): readonly Hunk[] {
  const all = hunks ?? (clean ? [{ kind: "clean", text }] : parseConflicts(text, markerSize).hunks);
  return all.map((hunk) =>
    hunk.kind === "clean" ? hunk : { ...hunk, reason: hunk.reason ?? reasonByLines(hunk) },
  );
}
