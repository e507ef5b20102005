/** The commit that `update` makes. */
import { version } from "../../package.json";
import { git, tryGit } from "../git/run";
import { printable } from "../text/printable";
import type { MergedByRules, SideNames } from "./merge-commits";

const TRAILER = "Merged-with: mergeward";

export interface MergeToCommit {
  readonly tree: string;
  readonly parents: readonly string[];
  readonly message: string;
}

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
  cwd: string,
  merges: readonly MergeToCommit[],
): Promise<string[]> {
  const { stdout } = await tryGit(["config", "--type=bool", "commit.gpgSign"], { cwd });
  const sign = stdout.toString().trim() === "true" ? ["-S"] : [];
  const ids: string[] = [];
  for (const { tree, parents, message } of merges) {
    const args = ["commit-tree", ...sign, ...parents.flatMap((id) => ["-p", id]), tree];
    ids.push((await git(args, { cwd, input: message })).toString().trim());
  }
  return ids;
}
