/** The commit that `update` makes. */
import { version } from "../../package.json";
import { copyTrees } from "../git/merging/write-trees";
import { git, tryGit, type GitOptions } from "../git/run";
import { printable } from "../text/printable";
import type { CommitMerge, MergedByRules, SideNames } from "./merge-commits";

const TRAILER = "Merged-with: mergeward";

export function messageFor(names: SideNames, merged: readonly MergedByRules[]): string {
  const lines = [
    `Merge ${names.theirs} into ${names.ours}`,
    "",
    "mergeward merged these files, by these rules:",
    "",
    ...merged.map(({ path, rules }) => `  ${path}: ${rules.join(", ")}`),
    "",
    `${TRAILER} ${version}`,
  ];
  return `${lines.map(printable).join("\n")}\n`;
}

export function isMadeByUpdate(message: string): boolean {
  return message.includes(`\n${TRAILER} `);
}

/** Returns their ids. They are signed if `git merge` would sign them, which `commit-tree` does only when told. */
export async function commitMerges(
  scratch: GitOptions,
  cwd: string,
  merges: readonly (CommitMerge & { readonly message: string })[],
): Promise<string[]> {
  const parents = merges.flatMap(({ ours, theirs }) => [ours, theirs]);
  await copyTrees(
    scratch,
    cwd,
    merges.map(({ tree }) => tree),
    parents,
  );
  const { stdout } = await tryGit(["config", "--type=bool", "commit.gpgSign"], { cwd });
  const sign = stdout.toString().trim() === "true" ? ["-S"] : [];
  const ids: string[] = [];
  for (const { tree, ours, theirs, message } of merges) {
    const args = ["commit-tree", ...sign, "-p", ours, "-p", theirs, tree];
    ids.push((await git(args, { cwd, input: message })).toString().trim());
  }
  return ids;
}
