/** Merges pairs of commits as `git merge` does with the driver, but with no work tree and no install. */
import { listSides, type Side } from "../conflict/sides";
import { Failure } from "../failure";
import { withGeneratedAttribute } from "../git/attributes/generated";
import { historyReader } from "../git/history/file-history";
import { shallowCommits } from "../git/history/history";
import { fetchFilesOf, mayHideBase } from "../git/history/missing-history";
import {
  mergeAttributesOf,
  withBases,
  type Based,
  type MergeParents,
} from "../git/history/past-merges";
import { gitVersion } from "../git/layout";
import { mergeTrees, mergeTreesWithoutContent } from "../git/merging/merge-tree";
import { withScratchRepository } from "../git/merging/scratch-repository";
import { editTrees } from "../git/merging/write-trees";
import type { GitOptions } from "../git/run";
import { mergeSettingsFor, type Settings } from "../settings/settings";
import { isBinaryToGit } from "../text/encoding";
import { mergeAsDriver, type DriverResult } from "./as-driver";
import { loadFiles } from "./load-files";
import { withAttributes, type Trusted } from "./trusted";
import {
  conflictedPaths,
  filesOfMerge,
  judgeFile,
  needsMerging,
  ofDriver,
  type SurveyedFile,
  type Verdict,
} from "./verdict";

/** A file that Git conflicts on, or in which the driver does not leave Git's result. */
export interface NotableFile extends SurveyedFile, Verdict {
  /** Absent if the driver does not get the file. */
  readonly result: DriverResult | undefined;
}

export interface CommitMerge extends Based {
  readonly conflictsInGit: boolean;
  /** What Git alone makes. */
  readonly gitTree: string;
  /** The same, with each file that the driver merges whole. */
  readonly tree: string;
  readonly files: readonly NotableFile[];
}

export interface MergedByRules {
  readonly path: string;
  readonly rules: readonly string[];
}

export type SideNames = Readonly<Record<Side, string>>;

export interface ImpossibleMerge {
  /** The cause and the remedy, as sentences. */
  readonly impossible: string;
}

type Attempt = CommitMerge | ImpossibleMerge;

type ByGit = Based & { readonly gitTree: string; readonly found: readonly SurveyedFile[] };

/**
 * `use` gets a result for each pair, and the scratch repository that holds their trees until it
 * returns. The repository itself is not changed. Many pairs take as few processes as one.
 */
export async function withMergedCommits<T>(
  root: string,
  pairs: readonly MergeParents[],
  trusted: Trusted,
  use: (merges: readonly Attempt[], scratch: GitOptions) => Promise<T>,
): Promise<T> {
  const [based, shallow] = await Promise.all([withBases(root, pairs), shallowCommits(root)]);
  const attempts = new Map<Based, Attempt>();
  for (const merge of based) {
    if (await mayHideBase(root, merge, shallow))
      attempts.set(merge, {
        impossible:
          "This clone is too shallow to show where they diverged. Run: git fetch --unshallow",
      });
    else if (merge.bases.length === 0)
      attempts.set(merge, { impossible: "They have no history in common." });
  }
  const possible = based.filter((merge) => !attempts.has(merge));
  await fetchFilesOf(root, possible);
  return withScratchRepository(root, async (scratch) => {
    const attributed = withAttributes(scratch, trusted);
    const byGit = await mergeByGit(scratch, attributed, possible, trusted.settings);
    const done = await mergeByDriver(
      root,
      scratch,
      attributed,
      byGit.filter(isPossible),
      trusted.settings,
    );
    for (const [index, one] of byGit.entries())
      attempts.set(possible[index]!, isPossible(one) ? done.shift()! : one);
    return use(
      based.map((merge) => attempts.get(merge)!),
      scratch,
    );
  });
}

export function isPossible<M extends Based>(merge: M | ImpossibleMerge): merge is M {
  return !("impossible" in merge);
}

async function mergeByGit(
  scratch: GitOptions,
  attributed: GitOptions,
  merges: readonly Based[],
  settings: Settings,
): Promise<(ByGit | ImpossibleMerge)[]> {
  const [results, lists] = await Promise.all([
    mergeTrees(attributed, merges),
    mergeTreesWithoutContent(scratch, merges),
  ]);
  if (results.some((result) => "failure" in result && result.isGitTooOld))
    throw new Failure(
      `To merge without a work tree takes Git 2.39 or later, and this is ${await gitVersion(scratch.cwd)}. Install a later Git.`,
    );
  const paths = [...results, ...lists].flatMap((result) =>
    "conflicts" in result ? result.conflicts.map(({ path }) => path) : [],
  );
  const attributes = await mergeAttributesOf(attributed, [...new Set(paths)]);
  return merges.map((merge, index) => {
    const [result, list] = [results[index]!, lists[index]!];
    if ("failure" in result) return { impossible: result.failure };
    if ("failure" in list) return { impossible: list.failure };
    const merged = list.conflicts.filter(({ obstacle }) => !obstacle);
    const found = filesOfMerge(result.conflicts, merged).map((file) => ({
      ...file,
      attribute: attributes.get(file.path)!,
      givenKind: mergeSettingsFor(settings, file.path).kind,
    }));
    return { ...merge, gitTree: result.tree, found };
  });
}

async function mergeByDriver(
  root: string,
  scratch: GitOptions,
  attributed: GitOptions,
  merges: readonly ByGit[],
  settings: Settings,
): Promise<Attempt[]> {
  const wanted = merges.flatMap(({ found, gitTree, ours, theirs }) => {
    const history = historyReader(root, { ours, theirs, paths: conflictedPaths(found) });
    return found
      .filter(needsMerging)
      .map((file) => ({ ...file, file, history, mergedIn: gitTree }));
  });
  const results = new Map<SurveyedFile, DriverResult>();
  for await (const batch of loadFiles(scratch, wanted))
    for (const {
      wanted: { file, history },
      path,
      sides,
      merged,
    } of batch) {
      // Git's tree holds its merge of the lines, so no `git merge-file` has to stand in for it.
      const lines = listSides(sides).some(isBinaryToGit)
        ? undefined
        : { content: merged!, clean: file.inGit === "clean" };
      const own = withGeneratedAttribute(mergeSettingsFor(settings, path), attributed, path);
      const result = mergeAsDriver({ path, sides, lines, history }, own);
      if (file.inGit !== "clean" || result.rules.length > 0) results.set(file, result);
    }
  const judged = merges.map(({ found, ...merge }) => {
    const files = found
      .filter((file) => file.inGit !== "clean" || ofDriver(file, results.get(file)))
      .map((file) => ({
        ...file,
        ...judgeFile(file, results.get(file)),
        result: ofDriver(file, results.get(file)),
      }));
    const edits = files.flatMap(({ path, mode, result }) =>
      result?.clean ? [{ path, mode: mode!, content: result.content }] : [],
    );
    return { merge, files, edits };
  });
  const trees = await editTrees(
    scratch,
    judged.map(({ merge, edits }) => ({ tree: merge.gitTree, files: edits })),
  );
  return judged.map(({ merge, files }, index) => {
    const tree = trees[index]!;
    if (tree instanceof Failure) return { impossible: tree.message };
    return { ...merge, conflictsInGit: files.some((file) => file.conflictsInGit), tree, files };
  });
}
