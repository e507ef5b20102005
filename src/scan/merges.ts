/** Finds the merges that a scan takes in, and has src/merge-checks/ judge them. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { commitIds, subjectsOf, type Commit } from "../git/history/history";
import { withBases } from "../git/history/past-merges";
import { commitsBeingMerged } from "../git/operation/being-merged";
import { resolvedPaths } from "../git/operation/conflicted";
import { readOperation } from "../git/operation/operation";
import { readVerified } from "../git/operation/verified";
import { INDEX, type Repository } from "../git/reading/repository";
import { git, gitPath, linesOf, tryGit } from "../git/run";
import type { MergeCheckOptions, MergeFinding, MergeToCheck } from "../merge-checks/check-merge";
import type { MergeCheckId } from "../rules/merge-rules";
import type { Settings } from "../settings/settings";
import { hasGit } from "../system/programs";
import type { Progress } from "../system/terminal";
import type { FileFinding } from "./result";

/** Loaded late, from the driver's bundle: an ordinary commit needs no parser. */
async function check(
  { root, fetchesNothing }: Repository,
  merge: MergeToCheck,
  options: MergeCheckOptions,
): Promise<MergeFinding[]> {
  const { checkMerge } = await import("../merge-checks/check-merge");
  return checkMerge({ cwd: root, presentOnly: fetchesNothing }, merge, options);
}

/** What the caller knows of the next commit, beyond the state that Git keeps. */
export type Occasion = "clean merge" | "resolved step";

/** Judges the index, if the next commit ends a merge or a conflicted step. Paths are from the root. */
export async function scanPendingMerge(
  repository: Repository,
  options: Pick<MergeCheckOptions, "settings" | "includes">,
  occasion?: Occasion,
): Promise<FileFinding[]> {
  const merge = hasGit() ? await pendingMerge(repository, occasion) : undefined;
  // Where nobody took a side by hand, a strategy such as `-s ours` was asked to.
  const rules: MergeCheckId[] | undefined =
    occasion === "clean merge" ? ["broken-merge", "broken-import"] : undefined;
  return merge ? check(repository, merge, { ...options, rules }) : [];
}

async function pendingMerge(
  repository: Repository,
  occasion: Occasion | undefined,
): Promise<MergeToCheck | undefined> {
  const { root } = repository;
  const folder = dirname(await gitPath(root, "MERGE_MSG"));
  // REBASE_HEAD is also there at an `edit`, and outlasts the step's commit. The message does not.
  const has = (name: string): boolean => existsSync(join(folder, name));
  const isUnderWay =
    occasion ||
    has("MERGE_MSG") ||
    has("SQUASH_MSG") ||
    (has("rebase-apply/rebasing") && (await resolvedPaths(root)).size > 0);
  if (!isUnderWay) return undefined;
  const clean = occasion === "clean merge" && (await cleanMerge(root));
  if (clean) return { ...clean, result: INDEX, isVerified: readVerified(folder) };
  const [{ merged }, [head], { kind, ours, theirs }] = await Promise.all([
    repository.sourceCommits(),
    commitIds(root, ["HEAD"]),
    readOperation(root, folder, async () => new Map()),
  ]);
  if (!head) return undefined;
  const names = [
    ours.branch || "HEAD",
    ...(kind === "merge" && theirs.branch ? [theirs.branch] : []),
  ];
  if (merged.length > 0)
    return { parents: [head, ...merged], names, result: INDEX, isVerified: readVerified(folder) };
  if (!theirs.id) return undefined;
  const [applied = "", ...itsParents] = linesOf(
    await git(["rev-parse", `${theirs.id}^{commit}`, `${theirs.id}^@`], { cwd: root }),
  );
  const rebaseIn = kind === "rebase" ? folder : undefined;
  if (kind !== "revert")
    return { parents: [head, applied], names, bases: itsParents, rebaseIn, result: INDEX };
  return itsParents.length === 1
    ? {
        parents: [head, itsParents[0]!],
        names: [names[0]!, "the revert"],
        bases: [applied],
        result: INDEX,
      }
    : undefined;
}

/** Every clean `git merge` waits for this, so it starts one process where the general way starts eight. */
async function cleanMerge(
  cwd: string,
): Promise<Pick<MergeToCheck, "parents" | "names"> | undefined> {
  const merged = commitsBeingMerged().map(({ commit }) => `${commit}^{commit}`);
  const args = ["rev-parse", "HEAD", ...merged, "--abbrev-ref", "HEAD"];
  const { status, stdout } = await tryGit(args, { cwd });
  const lines = linesOf(stdout);
  const isMerge = status === 0 && merged.length > 0;
  return isMerge ? { parents: lines.slice(0, -1), names: lines.slice(-1) } : undefined;
}

export interface MergeScan {
  /** Oldest first. */
  readonly commits: readonly Commit[];
  readonly settings: Settings;
  readonly includes?: ((path: string) => boolean) | undefined;
  readonly progress?: Progress | undefined;
  /** Only so many are checked, the newest. */
  readonly mostMerges?: number;
}

/** Judges the merges among some commits. Paths are from the root. */
export async function scanMerges(
  repository: Repository,
  { commits, settings, includes, progress, mostMerges = Infinity }: MergeScan,
  tipsWith: (commit: string) => readonly string[],
): Promise<FileFinding[]> {
  const merges = await mergesAmong(repository.root, commits, mostMerges);
  const findings: FileFinding[] = [];
  for (const [index, merge] of merges.entries()) {
    progress?.(index, merges.length);
    const id = merge.result;
    const found = await check(repository, merge, { settings, includes, tips: tipsWith(id) });
    if (found.length === 0) continue;
    const subject = (await subjectsOf(repository.root, [id])).get(id) ?? "";
    for (const { mended, ...finding } of found)
      findings.push({ ...finding, commit: { id, subject, mended } });
  }
  return findings;
}

/** So many fit on a command line of Windows. */
const MERGES_AT_ONCE = 150;

/** Leaves out those that only stand for a fast-forward, as many of a host's merges do. */
async function mergesAmong(
  cwd: string,
  commits: readonly Commit[],
  most: number,
): Promise<MergeToCheck[]> {
  const all = commits.filter(({ parents }) => parents.length > 1).toReversed();
  const merges: MergeToCheck[] = [];
  for (let at = 0; at < all.length && merges.length < most; at += MERGES_AT_ONCE) {
    const some = all.slice(at, at + MERGES_AT_ONCE);
    const pairs = some.map(({ id, parents }) => ({ id, ours: parents[0]!, theirs: parents[1]! }));
    const input = pairs.map(({ id, theirs }) => `${id}^{tree}\n${theirs}^{tree}\n`).join("");
    const [based, trees] = await Promise.all([
      withBases(cwd, pairs),
      git(["cat-file", "--batch-check"], { cwd, input }).then(linesOf),
    ]);
    some.forEach(({ id, parents }, index) => {
      const { bases, ours } = based[index]!;
      if (parents.length > 2) merges.push({ parents, result: id });
      else if (bases[0] !== ours || trees[2 * index] !== trees[2 * index + 1])
        merges.push({ parents, bases, result: id });
    });
  }
  return merges.slice(0, most).toReversed();
}

/** A marker or a stray hashbang is a syntax error too, and has been told better. */
export function withMergeFindings(
  ofFiles: readonly FileFinding[],
  ofMerges: readonly FileFinding[],
): FileFinding[] {
  const keyOf = ({ path, commit }: FileFinding): string => `${commit?.id} ${path}`;
  const told = new Set(ofFiles.filter(({ severity }) => severity === "error").map(keyOf));
  return [
    ...ofFiles,
    ...ofMerges.filter((one) => one.rule !== "broken-merge" || !told.has(keyOf(one))),
  ];
}
