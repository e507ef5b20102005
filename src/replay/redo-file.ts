/** Merges files again, as the driver would, and compares the results with what was committed. */
import { createTwoFilesPatch } from "diff";
import { mergeAsDriver, type FileToMerge, type Outcome } from "../commit-merge/as-driver";
import type { LoadedFile } from "../commit-merge/load-files";
import { listSides, mapSides } from "../conflict/sides";
import { mergeEachByLines } from "../git/merging/merge-files";
import type { GitOptions } from "../git/run";
import type { MergeSettings } from "../merge/options";
import { decode } from "../text/encoding";
import { compare } from "./agreement";

export interface Redone {
  readonly rules: readonly string[];
  readonly remark?: string | undefined;
  readonly outcome: Outcome;
  /** These are for a resolved file. */
  readonly agrees?: boolean;
  readonly equal?: boolean;
  /** From the driver's result to the committed file, if asked for and they disagree. */
  readonly diff?: string | undefined;
}

export interface FileResult extends Redone {
  readonly isScript: boolean;
  readonly largestSide: number;
}

type FileToRedo<W> = LoadedFile<W> & Omit<FileToMerge, "history">;

/** The line merges of one batch run while the last is merged by syntax. */
export async function* withLineMerges<W>(
  scratch: GitOptions,
  batches: AsyncIterable<LoadedFile<W>[]>,
): AsyncGenerator<FileToRedo<W>> {
  let running: Promise<FileToRedo<W>[]> = Promise.resolve([]);
  for await (const batch of batches) {
    const done = await running;
    running = mergeEachByLines(
      scratch,
      batch.map(({ sides }) => sides),
    ).then((results) => batch.map((file, index) => ({ ...file, lines: results[index] })));
    // It is awaited in the next round, which then throws.
    running.catch(() => {});
    yield* done;
  }
  yield* await running;
}

export function redoFile(
  file: FileToRedo<Pick<FileToMerge, "history">>,
  settings: MergeSettings,
  withDiff: boolean,
): FileResult {
  const { sides, lines, merged } = file;
  const { content, rules, remark, outcome, isScript } = mergeAsDriver(
    { ...file, history: file.wanted.history },
    settings,
  );
  const largestSide = Math.max(...listSides(sides).map(({ length }) => length));
  const facts = { rules, remark, outcome, isScript, largestSide };
  if (outcome !== "resolved") return facts;
  const textOf = (bytes: Uint8Array | undefined): string => (bytes && decode(bytes)?.text) ?? "";
  const [result, wanted] = [textOf(content), textOf(merged)];
  const agreement = compare(mapSides(sides, textOf), textOf(lines?.content), result, wanted);
  const diff =
    withDiff && !agreement.agrees
      ? createTwoFilesPatch("mergeward", "committed", result, wanted).replace(/^=+\n/, "")
      : undefined;
  return { ...facts, ...agreement, diff };
}
