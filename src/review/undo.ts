/** `review --undo`: puts Git's merge in the place of the driver's. */
import { lstatSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_MARKERS } from "../conflict/hunks";
import { Failure } from "../failure";
import { gitLineMerge } from "../git/merge-file";
import { fieldsOf, git, literalPathspec, nulSeparated, tryGit } from "../git/run";
import { idOfContent, readAsCheckedOut } from "../git/unmerged";
import { commandName } from "../system/command-name";
import { readBytes, writeAtomically } from "../system/files";
import { pathToBytes } from "../system/paths";
import { shellWord } from "../text/printable";
import { aftermathOf } from "./aftermath";
import type { WorkTreeRecord } from "./entries";
import type { StoredEntry } from "./entry";
import { headOf } from "./operation";
import { readVersions } from "./record";

export interface Undone {
  /** The index has the path as a conflict again. */
  readonly unmerged: boolean;
  /** The commit that holds the driver's result, if one does. */
  readonly commit: { readonly id: string; readonly isHead: boolean } | undefined;
  /** The file was edited after the merge, and those edits are still in it. */
  readonly keptEdits: boolean;
}

interface IndexEntry {
  readonly mode: string;
  readonly id: string;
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
  if (!index[0] || !lstatSync(pathToBytes(file), { throwIfNoEntry: false })?.isFile())
    throw refuse("it is no longer a tracked file here", report);

  const versions = readVersions(entry);
  const store = async (input: Uint8Array): Promise<string> =>
    (await git(["hash-object", "-w", "--stdin", "--no-filters"], { cwd: root, input }))
      .toString()
      .trim();
  const [base, ours, theirs, gits, result] = await Promise.all([
    store(versions.base),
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
  const marksConflict = inProgress && !entry.cleanInGit && !isUnmerged;
  if (marksConflict) {
    // `stash pop` leaves our side in the index.
    const keptElsewhere = [result, ours, await idOfContent(root, path, current)];
    const committed = await git(["ls-tree", "HEAD", "--", literalPathspec(path)], { cwd: root });
    if (!keptElsewhere.includes(index[0].id) && !committed.includes(index[0].id))
      throw refuse(
        "the index holds edits that differ from the file",
        "Stage the file, or unstage them.",
      );
    // Git gives the driver an empty base for a file that both sides added.
    const stages = [versions.base.length > 0 && `${base} 1`, `${ours} 2`, `${theirs} 3`];
    await setIndex(root, path, [
      `0 ${"0".repeat(result.length)}`,
      ...stages.flatMap((stage) => (stage ? [`${mode} ${stage}`] : [])),
    ]);
  }
  try {
    writeAtomically(file, carried.content);
  } catch (error) {
    if (marksConflict) await setIndex(root, path, [`${mode} ${index[0].id} 0`]);
    throw error;
  }
  return {
    unmerged: marksConflict || isUnmerged,
    commit: commit === undefined ? undefined : { id: commit, isHead: commit === headOf(root) },
    keptEdits,
  };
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

async function setIndex(root: string, path: string, entries: readonly string[]): Promise<void> {
  const input = nulSeparated(entries.map((entry) => `${entry}\t${path}`));
  const { status, stderr } = await tryGit(["update-index", "-z", "--index-info"], {
    cwd: root,
    input,
  });
  if (status !== 0)
    throw new Failure(
      `Cannot change ${path} in the index (${stderr.split("\n")[0]}). Try again when no other Git command is running.`,
    );
}
