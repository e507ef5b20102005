/** `mergeward preview`. */
import { isPossible, withMergedCommits } from "../commit-merge/merge-commits";
import { readTrusted } from "../commit-merge/trusted";
import { Failure } from "../failure";
import { requireCommits } from "../git/history/history";
import { assess, type Assessment } from "./assess";

export interface Preview extends Assessment {
  readonly branch: string;
  readonly into: string;
}

export async function preview(root: string, branch: string, into: string): Promise<Preview> {
  const [ours = "", theirs = ""] = await requireCommits(root, [into, branch]);
  const trusted = await readTrusted(root, ours);
  return withMergedCommits(root, [{ ours, theirs }], trusted, async ([merge], scratch) => {
    if (!isPossible(merge!))
      throw new Failure(`Cannot merge ${branch} into ${into}. ${merge!.impossible}`);
    const names = { ours: into, theirs: branch };
    return { branch, into, ...(await assess(scratch, merge, names, trusted.settings)) };
  });
}
