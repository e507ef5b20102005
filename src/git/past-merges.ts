import type { Sides } from "../conflict/sides";
import { groupBy } from "../multimap";
import { listCommits, resolveRange, type Commit } from "./history";
import { parseRawChange, RAW_DIFF_FLAGS, type RawChange } from "./raw-diff";
import { fieldsOf, git, linesOf, tryGit } from "./run";

/** A file that both parents of a merge changed, differently. The sides are blob ids. */
export interface FileMerge extends Sides<string> {
  readonly commit: string;
  readonly path: string;
}

/** The merges with two parents, newest first. */
export async function twoParentMerges(cwd: string, range: string): Promise<Commit[]> {
  const { tip, known } = await resolveRange(cwd, range);
  return (await listCommits(cwd, [tip], known))
    .filter(({ parents }) => parents.length === 2)
    .reverse();
}

/** Nothing, if the parents have no merge base or several. */
export async function fileMergesOf(cwd: string, { id, parents }: Commit): Promise<FileMerge[]> {
  const [base, ...others] = linesOf(
    (await tryGit(["merge-base", "--all", ...parents], { cwd })).stdout,
  );
  if (base === undefined || others.length > 0 || parents.includes(base)) return [];
  const input = parents.map((parent) => `${parent} ${base}\n`).join("");
  const args = [
    "diff-tree",
    "--stdin",
    "-r",
    "--no-commit-id",
    "--diff-filter=M",
    ...RAW_DIFF_FLAGS,
  ];
  const fields = fieldsOf(await git(args, { cwd, input }));
  const changes = fields.flatMap((header, index): RawChange[] =>
    index % 2 ? [] : [parseRawChange(header, fields[index + 1]!)],
  );
  return [...groupBy(changes, ({ path }) => path)].flatMap(([path, [first, second]]) => {
    const [old, ours, theirs] = [first?.before[0]?.id, first?.now?.id, second?.now?.id];
    const differ = old && ours && theirs && new Set([old, ours, theirs]).size === 3;
    return differ ? [{ commit: id, path, base: old, ours, theirs }] : [];
  });
}
