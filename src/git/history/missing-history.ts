/** What a merge needs, and a shallow or partial clone may lack. */
import { isPartialClone } from "../reading/partial-clone";
import { git, linesOf } from "../run";
import type { Based } from "./past-merges";

/**
 * Whether a shallow clone may hide the true merge base. It cannot where Git knows the parents of
 * every commit that only one side has, and those lead to a single base.
 */
export async function mayHideBase(
  cwd: string,
  { ours, theirs, bases }: Based,
  shallow: ReadonlySet<string>,
): Promise<boolean> {
  if (shallow.size === 0 || bases.includes(ours) || bases.includes(theirs)) return false;
  if (bases.length !== 1) return true;
  const apart = linesOf(await git(["rev-list", `${ours}...${theirs}`, "--"], { cwd }));
  return apart.some((id) => shallow.has(id));
}

/**
 * Has a partial clone fetch the files of both sides and of their bases. To count the lines of a
 * diff, Git asks for its files together, and not one at a time.
 */
export async function fetchFilesOf(cwd: string, merges: readonly Based[]): Promise<void> {
  if (!(await isPartialClone(cwd))) return;
  const pairs = merges.flatMap(({ ours, theirs, bases }) =>
    bases.flatMap((base) => [`${ours} ${base}\n`, `${theirs} ${base}\n`]),
  );
  const count = ["diff-tree", "-r", "--shortstat"];
  const [emptyTree = ""] = linesOf(await git(["hash-object", "-t", "tree", "--stdin"], { cwd }));
  for (const commit of new Set(merges.map(({ theirs }) => theirs)))
    await git([...count, emptyTree, commit, "--"], { cwd });
  await git([...count, "--stdin"], { cwd, input: pairs.join("") });
}
