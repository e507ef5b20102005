/** Reads the versions of many files with one process. */
import { listSides, type Sides } from "../conflict/sides";
import type { FileVersions } from "../git/history/past-merges";
import { readBlobs, type Blob } from "../git/reading/blobs";
import { git, type GitOptions } from "../git/run";

export interface WantedFile extends FileVersions {
  /** The tree or commit that holds a result of their merge. */
  readonly mergedIn: string;
  /** Where its base is, if elsewhere: Git makes one from several merge bases in the scratch repository. */
  readonly baseIn?: GitOptions | undefined;
}

export interface LoadedFile<W> {
  readonly wanted: W;
  readonly path: string;
  readonly sides: Sides<Buffer>;
  /** Absent if that merge deleted or renamed the file. */
  readonly merged: Blob;
}

/** These bound the memory. */
const BATCH_BYTES = 16 * 1024 * 1024;
const BATCH_FILES = 50;

/** Yields the files in order, a few at a time. */
export async function* loadFiles<W extends WantedFile>(
  where: GitOptions,
  files: readonly W[],
): AsyncGenerator<LoadedFile<W>[]> {
  const names = files.flatMap(({ base, ours, theirs, mergedIn, path, baseIn }) => [
    ...(base && !baseIn ? [base] : []),
    ours!,
    theirs!,
    `${mergedIn}:${path}`,
  ]);
  const blobs = readBlobs(where, names);
  const next = async (): Promise<Blob> => (await blobs.next()).value as Blob;
  const baseOf = async ({ base, baseIn }: W): Promise<Buffer> => {
    // Git gives the driver an empty base for a file that both sides added.
    if (base === undefined) return Buffer.alloc(0);
    return baseIn ? git(["cat-file", "blob", base], baseIn) : (await next())!;
  };
  let batch: LoadedFile<W>[] = [];
  let bytes = 0;
  try {
    for (const wanted of files) {
      const sides: Sides<Buffer> = {
        base: await baseOf(wanted),
        ours: (await next())!,
        theirs: (await next())!,
      };
      batch.push({ wanted, path: wanted.path, sides, merged: await next() });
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
