import { listSides, type Side } from "../../conflict/sides";
import { Failure, messageOf } from "../../failure";
import { nulSeparated, tryGit } from "../run";
import { PLAIN_MODE, stagedEntries, SYMLINK_MODE, type Stage, type Stages } from "./unmerged";

export interface PathToStage {
  /** A name, never a pattern. */
  readonly path: string;
  /** It counts only where the disk cannot tell. */
  readonly mode: string | undefined;
}

/** Stages the paths as they are on disk, or their deletion. */
export async function stagePaths(root: string, files: readonly PathToStage[]): Promise<void> {
  if (files.length === 0) return;
  const paths = files.map(({ path }) => path);
  // simple-git waits 50 ms more for a command that has printed nothing.
  await change(root, ["update-index", "--verbose", "--add", "--remove", "-z", "--stdin"], paths);
  await restoreModes(root, files);
}

/**
 * With `core.fileMode` or `core.symlinks` off, as on Windows, `update-index` takes the mode from the
 * path's entry. An unmerged path has none, and so a script or a symlink would become a plain file.
 */
async function restoreModes(root: string, files: readonly PathToStage[]): Promise<void> {
  const special = files.filter(({ mode }) => mode !== undefined && mode !== PLAIN_MODE);
  if (special.length === 0) return;
  const isOff = async (key: string): Promise<boolean> =>
    String((await tryGit(["config", "--type=bool", key], { cwd: root })).stdout).trim() === "false";
  const [noModes, noSymlinks] = await Promise.all([isOff("core.fileMode"), isOff("core.symlinks")]);
  const lost = special.filter(({ mode }) => (mode === SYMLINK_MODE ? noSymlinks : noModes));
  const entries = await stagedEntries(
    root,
    lost.map(({ path }) => path),
  );
  const states = lost.flatMap(({ path, mode }): [string, IndexState][] => {
    const entry = entries.get(path);
    return entry?.mode === PLAIN_MODE ? [[path, { entry: { ...entry, mode: mode! } }]] : [];
  });
  await setIndex(root, new Map(states));
}

/** Stages one version of a path, for what has no content on disk: a submodule's commit. */
export async function stageVersion(root: string, path: string, stage?: Stage): Promise<void> {
  const entry = stage ? `${stage.mode} ${stage.id}` : undefined;
  await (entry
    ? change(root, ["update-index", "-z", "--index-info"], [`${entry}\t${path}`])
    : change(root, ["update-index", "--force-remove", "-z", "--stdin"], [path]));
}

/** What the index has for a path: the stages of a conflict, or one entry. */
export type IndexState = { readonly stages: Stages } | { readonly entry: Stage };

/** Replaces all that the index has for each path. The disk stays. */
export async function setIndex(
  root: string,
  states: ReadonlyMap<string, IndexState>,
): Promise<void> {
  const records = [...states].flatMap(([path, state]) => {
    const numbered = "entry" in state ? [state.entry] : [undefined, ...listSides(state.stages)];
    const noId = "0".repeat(numbered.find(Boolean)!.id.length);
    return [
      `0 ${noId}\t${path}`,
      ...numbered.flatMap((stage, at) =>
        stage ? [`${stage.mode} ${stage.id} ${at}\t${path}`] : [],
      ),
    ];
  });
  if (records.length > 0) await change(root, ["update-index", "-z", "--index-info"], records);
}

/** Puts one side's version on disk, with its mode and through its filters. The index stays. */
export async function checkOutSide(root: string, path: string, side: Side): Promise<void> {
  const stage = `--stage=${side === "ours" ? 2 : 3}`;
  await change(root, ["checkout-index", "--force", stage, "-z", "--stdin"], [path]);
}

/** Loads what staging needs, for a caller that has time now and will have none later. */
export async function prepareStaging(): Promise<void> {
  await import("simple-git");
}

async function change(root: string, args: string[], records: readonly string[]): Promise<void> {
  const { simpleGit } = await import("simple-git");
  try {
    await simpleGit({
      baseDir: root,
      input: () => nulSeparated(records),
      // A file-system monitor is a program that the repository's config names: never start one.
      config: ["core.fsmonitor="],
      // The environment is the user's own. It says which index and which config Git is to use.
      allowEnvironment: Object.keys(process.env).filter((name) => /^GIT_/i.test(name)),
      allowConfig: ["*"],
      unsafe: { allowUnsafeConfigEnvCount: true, allowUnsafeConfigPaths: true },
    }).raw(args);
  } catch (error) {
    const said = messageOf(error).trim();
    const lock = /'(.*\.lock)'/.exec(said)?.[1];
    throw new Failure(
      lock
        ? `another Git process holds ${lock}. Wait for it, or delete that file if none is running.`
        : `git ${args[0]} failed: ${said}`,
      { cause: error },
    );
  }
}
