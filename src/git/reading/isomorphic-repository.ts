import * as fs from "node:fs";
import { join, resolve } from "node:path";
import git, { type WalkerEntry } from "isomorphic-git";
import { Failure, messageOf } from "../../failure";
import { walkFiles } from "../../system/walk";
import { attributeReader } from "../attributes/attribute-files";
import type { Blob } from "./blobs";
import { INDEX, REPLAY_HEADS, type Entry, type Repository, type StagedChanges } from "./repository";

/** Reads a repository through isomorphic-git, for machines with no `git`. */
export function isomorphicRepository(root: string): Repository {
  const { own, common } = gitDirectories(root);
  const cache = {};
  const shared = { fs, dir: root, gitdir: common, cache };
  const trees = new Map<string, Promise<Map<string, Entry>>>();

  /** The regular files of a commit or of the index. */
  function filesOf(revision: string): Promise<Map<string, Entry>> {
    if (!trees.has(revision)) trees.set(revision, listFiles(revision));
    return trees.get(revision)!;
  }

  async function listFiles(revision: string): Promise<Map<string, Entry>> {
    const files = new Map<string, Entry>();
    const commit = revision === INDEX ? undefined : await commitOf(revision);
    if (revision !== INDEX && commit === undefined) return files;
    const map = async (path: string, [entry]: (WalkerEntry | null)[]): Promise<void> => {
      const mode = (await entry?.mode())?.toString(8) ?? "";
      if (entry && mode.startsWith("100"))
        files.set(path, { path, id: await entry.oid(), executable: mode === "100755" });
    };
    const source = commit
      ? { trees: [git.TREE({ ref: commit })] }
      : { trees: [git.STAGE()], gitdir: own };
    await git.walk({ ...shared, ...source, map }).catch((error: unknown) => {
      throw new Failure(
        `git is not on PATH, and ${own} cannot be read without it (${messageOf(error)}). Install Git.`,
      );
    });
    return files;
  }

  async function commitOf(revision: string): Promise<string | undefined> {
    const file = join(own, revision);
    if (!fs.existsSync(file)) return undefined;
    const ref = fs.readFileSync(file, "utf8").split("\n")[0]!.replace("ref: ", "");
    // A branch that has no commit yet does not resolve.
    return git.resolveRef({ ...shared, ref }).catch(() => undefined);
  }

  async function readBlob(oid: string): Promise<Buffer> {
    return Buffer.from((await git.readBlob({ ...shared, oid })).blob);
  }

  async function readFile(revision: string, path: string): Promise<Blob> {
    const entry = (await filesOf(revision)).get(path);
    return entry && readBlob(entry.id);
  }

  const isIgnored = (filepath: string): Promise<boolean> => git.isIgnored({ ...shared, filepath });

  return {
    root,
    async suspectFiles(folder) {
      const prefix = folder && `${folder}/`;
      const tracked = [...(await filesOf(INDEX)).keys()].filter((path) => path.startsWith(prefix));
      const skips = async (path: string): Promise<boolean> =>
        (path.endsWith("/") && fs.existsSync(join(root, prefix + path, ".git"))) ||
        isIgnored(prefix + path);
      return [
        ...tracked,
        ...(await walkFiles(join(root, folder), skips)).map((path) => prefix + path),
      ];
    },
    async ignored(paths) {
      const tracked = await filesOf(INDEX);
      // To Git, `dist/*` matches `dist/`. Here it takes a name after the slash.
      const probe = (path: string): string => path.replace(/\/$/, "/_");
      const verdicts = await Promise.all(
        paths.map((path) => !tracked.has(path) && isIgnored(probe(path))),
      );
      return new Set(paths.filter((_, index) => verdicts[index]));
    },
    staged: async (against = "HEAD") => compare(await filesOf(against), await filesOf(INDEX)),
    async sourceCommits() {
      const present = (names: readonly string[]): string[] =>
        names.filter((name) => fs.existsSync(join(own, name)));
      return { merged: present(["MERGE_HEAD"]), replayed: present(REPLAY_HEADS) };
    },
    isPartialClone: async () => false,
    async *readBlobs(ids) {
      for (const id of ids) yield readBlob(id);
    },
    async *readFiles(revision, paths) {
      for (const path of paths) yield readFile(revision, path);
    },
    attributes(paths, from) {
      const onDisk = async (file: string): Promise<Blob> =>
        fs.existsSync(file) ? fs.readFileSync(file) : undefined;
      const read = (path: string): Promise<Blob> =>
        from === "index" ? readFile(INDEX, path) : onDisk(join(root, path));
      return attributeReader(read, onDisk(join(common, "info/attributes")))(paths);
    },
    async autocrlf() {
      const value: unknown = await git.getConfig({ ...shared, path: "core.autocrlf" });
      return /^(?:true|input|yes|on|1)$/i.test(String(value));
    },
  };
}

/** A linked worktree has its own HEAD and index, and shares the rest. */
function gitDirectories(root: string): { readonly own: string; readonly common: string } {
  const follow = (folder: string, file: string): string =>
    resolve(folder, fs.readFileSync(file, "utf8").replace(/^gitdir: |\r?\n$/g, ""));
  const dotGit = join(root, ".git");
  const own = fs.statSync(dotGit).isFile() ? follow(root, dotGit) : dotGit;
  const pointer = join(own, "commondir");
  return { own, common: fs.existsSync(pointer) ? follow(own, pointer) : own };
}

function compare(
  head: ReadonlyMap<string, Entry>,
  index: ReadonlyMap<string, Entry>,
): StagedChanges {
  const differs = ({ path, id, executable }: Entry): boolean =>
    head.get(path)?.id !== id || head.get(path)?.executable !== executable;
  const changed = [...index.values()].filter(differs);
  const deleted = [...head.values()].filter(({ path }) => !index.has(path));
  const before = new Map([...changed, ...deleted].map(({ path }) => [path, head.get(path)]));
  return { changed, before, deleted };
}
