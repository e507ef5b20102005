/** Reads and merges many files with few processes. */
import { listSides, type Sides } from "../conflict/sides";
import { readBlobs, type Blob } from "../git/reading/blobs";
import { mergeEachByLines } from "../git/merging/merge-files";
import type { FileVersions } from "../git/history/past-merges";
import { git, type GitOptions } from "../git/run";
import type { FileToRedo } from "./redo-file";

export interface WantedFile extends FileVersions {
  readonly commit: string;
  /** Git made the base from several merge bases, so only the scratch repository has it. */
  readonly hasVirtualBase?: boolean;
}

/** These bound the memory, and keep the line merges of one batch running while the last is merged by syntax. */
const BATCH_BYTES = 16 * 1024 * 1024;
const BATCH_FILES = 50;

type Loaded<W> = Omit<FileToRedo, "lines"> & { readonly wanted: W };

/** Yields each file with its contents and their line merge, in order. */
export async function* withLineMerges<W extends WantedFile>(
  root: string,
  scratch: GitOptions,
  files: readonly W[],
): AsyncGenerator<Loaded<W> & FileToRedo> {
  let running: Promise<(Loaded<W> & FileToRedo)[]> = Promise.resolve([]);
  for await (const batch of batchesOf(root, scratch, files)) {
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

async function* batchesOf<W extends WantedFile>(
  root: string,
  scratch: GitOptions,
  files: readonly W[],
): AsyncGenerator<Loaded<W>[]> {
  const names = files.flatMap(({ base, ours, theirs, commit, path, hasVirtualBase }) => [
    ...(base && !hasVirtualBase ? [base] : []),
    ours!,
    theirs!,
    `${commit}:${path}`,
  ]);
  const blobs = readBlobs(root, names);
  const next = async (): Promise<Blob> => (await blobs.next()).value as Blob;
  const baseOf = async ({ base, hasVirtualBase }: W): Promise<Buffer> =>
    // Git gives the driver an empty base for a file that both sides added.
    base === undefined
      ? Buffer.alloc(0)
      : hasVirtualBase
        ? git(["cat-file", "blob", base], scratch)
        : (await next())!;
  let batch: Loaded<W>[] = [];
  let bytes = 0;
  try {
    for (const wanted of files) {
      const sides: Sides<Buffer> = {
        base: await baseOf(wanted),
        ours: (await next())!,
        theirs: (await next())!,
      };
      batch.push({ wanted, path: wanted.path, sides, committed: await next() });
      for (const { length } of listSides(sides)) bytes += length;
      if (bytes < BATCH_BYTES && batch.length < BATCH_FILES) continue;
      yield batch;
      [batch, bytes] = [[], 0];
    }
    if (batch.length > 0) yield batch;
  } finally {
    await blobs.return(undefined);
  }
}
