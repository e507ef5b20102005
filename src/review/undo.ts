/** `review --undo`: puts Git's merge in the place of the driver's. */
import { lstatSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_MARKERS } from "../conflict/hunks";
import { Failure, messageOf } from "../failure";
import { gitLineMerge } from "../git/merging/merge-file";
import { fieldsOf, git, literalPathspec } from "../git/run";
import { setIndex, type IndexState } from "../git/operation/staging";
import { readAsCheckedOut, type Stage } from "../git/operation/unmerged";
import { commandName } from "../system/command-name";
import { readBytes, writeAtomically } from "../system/files";
import { pathToBytes } from "../system/paths";
import { shellWord } from "../text/printable";
import { aftermathOf } from "./aftermath";
import type { WorkTreeRecord } from "./entries";
import type { StoredEntry } from "./entry";
import { withLaterEdits } from "./later-edits";
import { headOf } from "./operation";
import { readVersions } from "./record";

export interface Undone {
  /** The index has the path as a conflict again. */
  readonly unmerged: boolean;
  /** The commit that holds the driver's result, if one does. */
  readonly commit: { readonly id: string; readonly isHead: boolean } | undefined;
  /** The file was edited after the merge, and those edits are still in it. */
  readonly keptEdits: boolean;
  /** Git's conflict has no markers: the file holds only our side. */
  readonly isUnmarked: boolean;
}

interface IndexEntry extends Stage {
  readonly stage: string;
}

/** Throws a `Failure`, having changed nothing, if that would lose a later edit. */
export async function undoEntry(
  { root, gitDir }: WorkTreeRecord,
  entry: StoredEntry,
): Promise<Undone> {
  const { path } = entry;
  const refuse = (cause: string, remedy: string): Failure =>
    new Failure(`Cannot undo the merge of ${path}: ${cause}. Nothing was changed. ${remedy}`);
  const report = `"${commandName()} review --report ${shellWord(path)} --entry ${entry.number}" writes Git's version to a folder.`;
  const file = join(root, path);
  const index = await indexEntries(root, path);
  if (!index[0]) throw refuse("it is no longer a tracked file here", report);
  if (!lstatSync(pathToBytes(file), { throwIfNoEntry: false })?.isFile())
    throw refuse("it is not in the work tree", `Check it out first, or: ${report}`);

  const versions = readVersions(entry);
  const store = async (input: Uint8Array): Promise<string> =>
    (await git(["hash-object", "-w", "--stdin", "--no-filters"], { cwd: root, input }))
      .toString()
      .trim();
  const [ours, theirs, gits, result] = await Promise.all([
    store(versions.ours),
    store(versions.theirs),
    store(versions.git),
    store(versions.result),
  ]);
  const { mode } = index[0];
  const isUnmerged = index[0].stage !== "0";
  if (isUnmerged && !index.some(({ stage, id }) => stage === "3" && id === theirs))
    throw refuse("it has a conflict from a later merge", "Resolve that one first.");

  const current = readBytes(file);
  const [before, after] = await Promise.all([
    readAsCheckedOut(root, path, { id: result, mode }),
    readAsCheckedOut(root, path, { id: gits, mode }),
  ]);
  const keptEdits = !current.equals(before) && !current.equals(after);
  const carried = keptEdits
    ? gitLineMerge({ base: before, ours: current, theirs: after }, DEFAULT_MARKERS)
    : { content: after, clean: true };
  if (!carried?.clean) throw refuse("the merged lines have been changed since", report);

  const { commit, inProgress } = aftermathOf(root, gitDir, entry.position);
  // Git takes UTF-16 for binary, and leaves our side. Only the index then shows that there is another.
  const isUnmarked = !entry.cleanInGit && gits === ours;
  if (isUnmarked && !inProgress && !isUnmerged)
    throw refuse("Git's version has no markers, so it would silently drop their side", report);
  const putInIndex = (state: IndexState): Promise<void> =>
    setIndex(root, new Map([[path, state]])).catch((error: unknown) => {
      throw new Failure(`Cannot change ${path} in the index: ${messageOf(error)}`);
    });
  const marksConflict = inProgress && !entry.cleanInGit && !isUnmerged;
  if (marksConflict) {
    // `stash pop` leaves our side in the index.
    const edited = await storeContent(root, path, current);
    const keptElsewhere = [result, ours, edited];
    const committed = await git(["ls-tree", "HEAD", "--", literalPathspec(path)], { cwd: root });
    if (!keptElsewhere.includes(index[0].id) && !committed.includes(index[0].id))
      throw refuse(
        "the index holds edits that differ from the file",
        "Stage the file, or unstage them.",
      );
    const sides = keptEdits
      ? withLaterEdits(
          versions,
          await git(["cat-file", "blob", edited], { cwd: root }),
          entry.markerSize,
        )
      : versions;
    if (!sides) throw refuse("the merged lines have been changed since", report);
    // Git gives the driver an empty base for a file that both sides added.
    const stages = {
      base: versions.base.length > 0 ? { mode, id: await store(sides.base) } : undefined,
      ours: { mode, id: await store(sides.ours) },
      theirs: { mode, id: await store(sides.theirs) },
    };
    await putInIndex({ stages });
  }
  try {
    writeAtomically(file, carried.content);
  } catch (error) {
    if (marksConflict) await putInIndex({ entry: index[0] });
    throw error;
  }
  return {
    unmerged: marksConflict || isUnmerged,
    commit: commit === undefined ? undefined : { id: commit, isHead: commit === headOf(root) },
    keptEdits,
    isUnmarked,
  };
}

/** As `git add` would store it, through the file's filters. Returns its id. */
async function storeContent(root: string, path: string, input: Uint8Array): Promise<string> {
  const id = await git(["hash-object", "-w", "--stdin", `--path=${path}`], { cwd: root, input });
  return id.toString().trim();
}

async function indexEntries(root: string, path: string): Promise<IndexEntry[]> {
  const listing = await git(["ls-files", "-z", "--stage"], { cwd: root });
  return fieldsOf(listing)
    .filter((field) => field.slice(field.indexOf("\t") + 1) === path)
    .map((field) => {
      const [mode = "", id = "", stage = ""] = field.split(/[ \t]/);
      return { mode, id, stage };
    });
}
