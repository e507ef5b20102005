/** Makes trees in a scratch repository, and carries them over to the real one. */
import type { Failure } from "../../failure";
import { git, gitFailure, linesOf, quotedPath, tryGit, type GitOptions } from "../run";

export interface TreeEdit {
  readonly tree: string;
  readonly files: readonly {
    readonly path: string;
    readonly mode: string;
    readonly content: Uint8Array;
  }[];
}

/** The id of each tree once its files are replaced. One process makes them all. */
export async function editTrees(
  scratch: GitOptions,
  edits: readonly TreeEdit[],
): Promise<(string | Failure)[]> {
  if (edits.length === 0) return [];
  // `fast-import` makes a tree only as that of a commit, and `ls` prints its id.
  const parts = edits.flatMap(({ tree, files }) => [
    `reset refs/edited\ncommit refs/edited\ncommitter m <m> 0 +0000\ndata 0\nM 040000 ${tree} ""\n`,
    ...files.flatMap(({ path, mode, content }) => [
      `M ${mode} inline ${quotedPath(path)}\ndata ${content.length}\n`,
      content,
      "\n",
    ]),
    'ls ""\n\n',
  ]);
  const input = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const args = ["fast-import", "--quiet", "--force"];
  const done = await tryGit(args, { ...scratch, input });
  if (done.status === 0) return linesOf(done.stdout).map((line) => line.split(/\s/)[2]!);
  if (edits.length === 1)
    return [gitFailure(args, { ...done, stderr: done.stderr.split("\n")[0]! })];
  // A path that Git refuses, such as `.git/a.js`, must not hold up the other trees.
  const trees: (string | Failure)[] = [];
  for (const edit of edits) trees.push(...(await editTrees(scratch, [edit])));
  return trees;
}

/** Copies what the trees hold and the commits' own trees do not. */
export async function copyTrees(
  scratch: GitOptions,
  root: string,
  trees: readonly string[],
  knownCommits: readonly string[],
): Promise<void> {
  const input = [...trees, ...knownCommits.map((id) => `^${id}^{tree}`), ""].join("\n");
  const pack = await git(["pack-objects", "--revs", "--stdout", "--quiet", "--window=0"], {
    ...scratch,
    input,
  });
  await git(["unpack-objects", "-q"], { cwd: root, input: pack });
}
