/** The files of a commit, a tree or the index, read without a work tree. */
import { readBlobs, type Blob } from "../git/reading/blobs";
import { presentObjects } from "../git/reading/partial-clone";
import { RAW_DIFF_FLAGS } from "../git/reading/raw-diff";
import { INDEX } from "../git/reading/repository";
import { fieldsOf, git, type GitOptions } from "../git/run";
import { memoized } from "../memoized";
import { decode } from "../text/encoding";

export interface Store extends Pick<GitOptions, "cwd" | "env"> {
  /** It is a partial clone, in which content that was never fetched is to be left so. */
  readonly presentOnly?: boolean | undefined;
}

export interface Snapshot {
  readonly revision: string;
  /** The id of each regular file, by its path. */
  readonly files: ReadonlyMap<string, string>;
  /** Symlinks, submodules and unmerged paths: they are there, but have no content to judge. */
  readonly opaque: ReadonlySet<string>;
  read(path: string): Promise<Blob>;
  /** `undefined` for what is absent or binary. */
  text(path: string): Promise<string | undefined>;
}

/** Larger files are data, and pass for absent. The largest lockfiles are a fraction of this. */
const LARGEST_TEXT = 32 * 1024 * 1024;

/** The id of a regular file in a line of `ls-tree`, or of `ls-files --stage` at stage 0. */
const REGULAR_FILE = /^100\d+ (?:blob (\w+)|(\w+) 0)\t/;

/** Returns a function that opens snapshots, which share what they have read. */
export function snapshotsOf(store: Store): (revision: string) => Promise<Snapshot> {
  const readBlob = blobReader(store);
  return memoized(async (revision: string): Promise<Snapshot> => {
    const args =
      revision === INDEX
        ? ["ls-files", "-z", "--stage"]
        : ["ls-tree", "-r", "-z", "--full-tree", revision];
    const [files, opaque] = [new Map<string, string>(), new Set<string>()];
    for (const field of fieldsOf(await git(args, store))) {
      const path = field.slice(field.indexOf("\t") + 1);
      const ids = REGULAR_FILE.exec(field);
      if (ids) files.set(path, ids[1] ?? ids[2]!);
      else opaque.add(path);
    }
    const read = async (path: string): Promise<Blob> => {
      const id = files.get(path);
      return id === undefined ? undefined : readBlob(id);
    };
    const text = async (path: string): Promise<string | undefined> => {
      const blob = await read(path);
      return blob && decode(blob)?.text;
    };
    return { revision, files, opaque, read, text };
  });
}

/** The blobs that are asked for in one turn of the event loop are read by one process. */
function blobReader(store: Store): (id: string) => Promise<Blob> {
  const batches = new Map<string, Promise<Map<string, Blob>>>();
  let next: { readonly ids: string[]; readonly blobs: Promise<Map<string, Blob>> } | undefined;
  const readAll = async (wanted: readonly string[]): Promise<Map<string, Blob>> => {
    await new Promise(setImmediate);
    next = undefined;
    const present = store.presentOnly ? await presentObjects(store.cwd, wanted) : undefined;
    const ids = wanted.filter((id) => present?.has(id) ?? true);
    const blobs = new Map<string, Blob>();
    for await (const blob of readBlobs(store, ids))
      blobs.set(ids[blobs.size]!, blob && blob.length <= LARGEST_TEXT ? blob : undefined);
    return blobs;
  };
  return async (id) => {
    if (!batches.has(id)) {
      const ids = next?.ids ?? [];
      ids.push(id);
      next ??= { ids, blobs: readAll(ids) };
      batches.set(id, next.blobs);
    }
    return (await batches.get(id)!).get(id);
  };
}

/** The new path of each file that was renamed, by its old one. */
export async function renamesBetween(
  store: Store,
  from: string,
  to: string,
): Promise<Map<string, string>> {
  // To compare the content of files, Git would fetch it.
  const detection = [store.presentOnly ? "-M100%" : "-M", "--diff-filter=R"];
  const [command, ...operands] =
    to === INDEX ? ["diff-index", "--cached", from] : ["diff-tree", "-r", from, to];
  const args = [command, ...RAW_DIFF_FLAGS, ...detection, ...operands, "--"];
  const fields = fieldsOf(await git(args, store));
  const renames = new Map<string, string>();
  for (let index = 0; index < fields.length; index += 3)
    renames.set(fields[index + 1]!, fields[index + 2]!);
  return renames;
}
