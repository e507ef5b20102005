/** Makes trees in a scratch repository, and carries them over to the real one. */
import { git, linesOf, quotedPath, type GitOptions } from "../run";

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
): Promise<string[]> {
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
  const listed = await git(["fast-import", "--quiet", "--force"], { ...scratch, input });
  return linesOf(listed).map((line) => line.split(/\s/)[2]!);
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
