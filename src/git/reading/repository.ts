import type { Blob } from "./blobs";

/** A regular file in the index or in a commit. Paths are relative to the root. */
export interface Entry {
  readonly path: string;
  readonly id: string;
  readonly executable: boolean;
}

/** How the index differs from a commit. */
export interface StagedChanges {
  /** As they are staged. */
  readonly changed: readonly Entry[];
  /** The commit's version of each path that differs or is unmerged; `undefined` where it has none. */
  readonly before: ReadonlyMap<string, Entry | undefined>;
  /** The commit's files that the index lacks. */
  readonly deleted: readonly Entry[];
}

/** The commits besides HEAD from which the next commit takes its content. */
export interface SourceCommits {
  /** Its other parents. */
  readonly merged: readonly string[];
  /** The commit that a cherry-pick or a rebase is applying. */
  readonly replayed: readonly string[];
}

/** As `git check-attr` gives them: `set`, `unset`, `unspecified` or a value. */
export type Attributes = Readonly<Record<(typeof ATTRIBUTE_NAMES)[number], string>>;

export const ATTRIBUTE_NAMES = ["conflict-marker-size", "text", "eol"] as const;

/** The revision that stands for the index. */
export const INDEX = ":0";

export const REPLAY_HEADS = ["CHERRY_PICK_HEAD", "REBASE_HEAD"] as const;

/** What a scan reads from a repository. Git provides it, or else isomorphic-git. */
export interface Repository {
  readonly root: string;
  /** Content that a partial clone never fetched reads as absent. */
  readonly fetchesNothing?: boolean;
  /**
   * Of the tracked and the untracked, not ignored files below `folder`: at least those that match
   * the suspect pattern, and each `package.json` with a `bin`. Symlinks may be among them.
   */
  suspectFiles(folder: string): Promise<string[]>;
  /** Those of the paths that are ignored and not tracked. A folder's path ends in a slash. */
  ignored(paths: readonly string[]): Promise<Set<string>>;
  /** Against HEAD, unless a commit is named. */
  staged(against?: string): Promise<StagedChanges>;
  sourceCommits(): Promise<SourceCommits>;
  /** Whether it may lack objects, which Git then fetches as they are asked for. */
  isPartialClone(): Promise<boolean>;
  readBlobs(ids: readonly string[]): AsyncIterable<Blob>;
  readFiles(revision: string, paths: readonly string[]): AsyncIterable<Blob>;
  attributes(
    paths: readonly string[],
    from: "index" | "work tree",
  ): Promise<Map<string, Attributes>>;
  /** Whether `core.autocrlf` makes Git store CRLF as LF. */
  autocrlf(): Promise<boolean>;
}
