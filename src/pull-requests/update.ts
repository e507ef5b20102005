/** `mergeward update`. */
import { commitMerges, messageFor } from "../commit-merge/commit";
import { isPossible, withMergedCommits, type CommitMerge } from "../commit-merge/merge-commits";
import { readTrusted, type Trusted } from "../commit-merge/trusted";
import { messageOf } from "../failure";
import {
  askBranchTips,
  branchesInUse,
  branchName,
  branchTips,
  moveBranches,
  pushBranches,
} from "../git/history/branches";
import { commitIds, requireCommits } from "../git/history/history";
import { MERGES_AT_ONCE } from "../git/history/past-merges";
import type { GitOptions } from "../git/run";
import type { Progress } from "../system/terminal";
import { shellWord } from "../text/printable";
import { assess, type Assessment } from "./assess";

export interface UpdateRequest {
  readonly branches: readonly string[];
  readonly from: string;
  /** The branches are this remote's. */
  readonly remote?: string | undefined;
  readonly dryRun: boolean;
}

/** The exit code that each status of a branch leads to. */
export const UPDATE_STATUSES = {
  updated: 0,
  "would-update": 0,
  "up-to-date": 0,
  clean: 0,
  conflicts: 1,
  broken: 1,
  "checked-out": 1,
  moved: 1,
  refused: 1,
  failed: 2,
} as const;

export type UpdateStatus = keyof typeof UPDATE_STATUSES;

export interface BranchUpdate extends Partial<Assessment> {
  readonly branch: string;
  readonly status: UpdateStatus;
  /** The merge commit, if it is `updated`. */
  readonly commit?: string;
  /** The cause, if it is `refused` or `failed`. */
  readonly reason?: string;
}

export interface Update {
  readonly from: string;
  readonly branches: readonly BranchUpdate[];
}

interface Job extends UpdateRequest {
  readonly root: string;
  readonly trusted: Trusted;
}

/** A merge that is fit to commit. */
interface Ready {
  readonly branch: string;
  readonly merge: CommitMerge;
  readonly assessment: Assessment;
}

export async function update(
  root: string,
  request: UpdateRequest,
  progress: Progress,
): Promise<Update> {
  const { from, remote } = request;
  const [base = ""] = await requireCommits(root, [from]);
  const job = { ...request, root, trusted: await readTrusted(root, base) };
  const names = [...new Set(request.branches.map(branchName))];
  const tips = await tipsOf(root, names, remote);
  const found = names.filter((name) => tips.has(name));
  const results = new Map<string, BranchUpdate>();
  for (let done = 0; done < found.length; done += MERGES_AT_ONCE) {
    const batch = found.slice(done, done + MERGES_AT_ONCE);
    const pairs = batch.map((name) => ({ ours: tips.get(name)!, theirs: base }));
    await withMergedCommits(root, pairs, job.trusted, async (merges, scratch) => {
      const ready: Ready[] = [];
      for (const [index, branch] of batch.entries()) {
        progress(done + index, found.length);
        const merge = merges[index]!;
        const verdict = isPossible(merge)
          ? await judge(job, scratch, branch, merge).catch((error) =>
              failed(branch, messageOf(error)),
            )
          : failed(branch, merge.impossible);
        if ("merge" in verdict) ready.push(verdict);
        else results.set(branch, verdict);
      }
      for (const result of await carryOut(job, scratch, ready)) results.set(result.branch, result);
    });
  }
  return { from, branches: names.map((name) => results.get(name) ?? notFound(name, remote)) };
}

/** A bare clone, or one of a single branch, keeps no note of where the remote's branches are. */
async function tipsOf(
  root: string,
  names: readonly string[],
  remote: string | undefined,
): Promise<Map<string, string>> {
  const known = await branchTips(root, remote);
  if (remote === undefined || names.every((name) => known.has(name))) return known;
  const asked = [...(await askBranchTips(root, remote))].filter(([name]) => names.includes(name));
  const present = await commitIds(
    root,
    asked.map(([, id]) => id),
  );
  return new Map([...asked.filter((_, index) => present[index]), ...known]);
}

function notFound(branch: string, remote: string | undefined): BranchUpdate {
  const reason =
    remote === undefined
      ? "There is no such branch here. For a remote's branch, give its name there, and --push."
      : `No such branch of ${remote} is here. Check the name, or run: git fetch ${shellWord(remote)} ${shellWord(`refs/heads/${branch}`)}`;
  return failed(branch, reason);
}

function failed(branch: string, reason: string): BranchUpdate {
  return { branch, status: "failed", reason };
}

async function judge(
  { from, trusted }: Job,
  scratch: GitOptions,
  branch: string,
  merge: CommitMerge,
): Promise<BranchUpdate | Ready> {
  if (merge.bases.includes(merge.theirs)) return { branch, status: "up-to-date" };
  const assessment = await assess(scratch, merge, { ours: branch, theirs: from }, trusted.settings);
  const { conflictsInGit, goesThrough, findings } = assessment;
  const left = (status: UpdateStatus): BranchUpdate => ({ branch, status, ...assessment });
  if (merge.files.some((file) => file.conflictsInGit && file.stoppedBy)) return left("conflicts");
  if (!conflictsInGit) return left(goesThrough ? "clean" : "broken");
  // Nobody is there to weigh a warning.
  return goesThrough && findings.length === 0 ? { branch, merge, assessment } : left("broken");
}

async function carryOut(
  job: Job,
  scratch: GitOptions,
  ready: readonly Ready[],
): Promise<BranchUpdate[]> {
  const { root, from, remote, dryRun } = job;
  const inUse = remote === undefined && ready.length > 0 ? await branchesInUse(root) : new Set();
  const free = dryRun ? [] : ready.filter(({ branch }) => !inUse.has(branch));
  const left = ready
    .filter((one) => !free.includes(one))
    .map(({ branch, assessment }): BranchUpdate => ({
      branch,
      status: inUse.has(branch) ? "checked-out" : "would-update",
      ...assessment,
    }));
  if (free.length === 0) return left;

  const commits = await commitMerges(
    scratch,
    root,
    free.map(({ branch, merge, assessment }) => ({
      ...merge,
      message: messageFor({ ours: branch, theirs: from }, assessment.merged),
    })),
  );
  const moves = free.map(({ branch, merge }, index) => ({
    branch,
    from: merge.ours,
    to: commits[index]!,
  }));
  const results = await (remote === undefined
    ? moveBranches(root, moves, `mergeward update: merge ${from}`)
    : pushBranches(root, remote, moves));
  const tried = free.map(({ branch, assessment }, index): BranchUpdate => {
    const result = results[index]!;
    return result.status === "updated"
      ? { branch, ...result, commit: commits[index]!, ...assessment }
      : { branch, ...result, ...assessment };
  });
  return [...left, ...tried];
}

export function exitCodeOf({ branches }: Update): number {
  return Math.max(0, ...branches.map(({ status }) => UPDATE_STATUSES[status]));
}
