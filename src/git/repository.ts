import type { Blob } from "./blobs";

/** A regular file in the index or in a commit. Paths are relative to the root. */
export interface Entry {
  readonly path: string;
  readonly id: string;
  readonly executable: boolean;
}

export interface StagedChanges {
  readonly changed: readonly Entry[];
  readonly deleted: readonly string[];
}

/** As `git check-attr` gives them: `set`, `unset`, `unspecified` or a value. */
export type Attributes = Readonly<Record<(typeof ATTRIBUTE_NAMES)[number], string>>;

export const ATTRIBUTE_NAMES = ["conflict-marker-size", "text", "eol"] as const;

/** The revision that stands for the index. */
export const INDEX = ":0";

/** What the next commit takes its content from: its parents, and a commit that is being replayed. */
export const SOURCE_HEADS = ["MERGE_HEAD", "CHERRY_PICK_HEAD", "REBASE_HEAD"] as const;

/** What a scan reads from a repository. Git provides it, or else isomorphic-git. */
export interface Repository {
  readonly root: string;
  /**
   * Of the tracked and the untracked, not ignored files below `folder`: at least those that match
   * the suspect pattern, and each `package.json` with a `bin`. Symlinks may be among them.
   */
  suspectFiles(folder: string): Promise<string[]>;
  /** Those of the paths that are ignored and not tracked. A folder's path ends in a slash. */
  ignored(paths: readonly string[]): Promise<Set<string>>;
  staged(): Promise<StagedChanges>;
  /** The revisions whose content the next commit does not bring in anew. */
  sourceRevisions(): Promise<string[]>;
  readBlobs(ids: readonly string[]): AsyncIterable<Blob>;
  readFiles(revision: string, paths: readonly string[]): AsyncIterable<Blob>;
  attributes(
    paths: readonly string[],
    from: "index" | "work tree",
  ): Promise<Map<string, Attributes>>;
  /** Whether `core.autocrlf` makes Git store CRLF as LF. */
  autocrlf(): Promise<boolean>;
}
