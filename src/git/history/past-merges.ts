/** A repository's past merges, and the files that both of their parents changed. */
import { mapSides, type Sides } from "../../conflict/sides";
import { resolveRange } from "./history";
import { parseRawChange, RAW_DIFF_FLAGS } from "../reading/raw-diff";
import { fieldsOf, git, linesOf, nulSeparated, type GitOptions } from "../run";

export interface MergeParents {
  readonly ours: string;
  readonly theirs: string;
}

export interface PastMerge extends MergeParents {
  readonly id: string;
}

export interface Based extends MergeParents {
  readonly bases: readonly string[];
}

export type BasedMerge = PastMerge & Based;

/** The sides are the ids of regular files. */
export interface FileVersions extends Sides<string | undefined> {
  readonly path: string;
}

export interface MergeSelection {
  readonly range: string;
  readonly since?: Date | undefined;
  readonly maxCount?: number | undefined;
}

/** The merges with two parents, newest first. */
export async function twoParentMerges(
  cwd: string,
  { range, since, maxCount }: MergeSelection,
): Promise<PastMerge[]> {
  const { tip, known } = await resolveRange(cwd, range);
  const args = [
    "rev-list",
    "--parents",
    "--min-parents=2",
    "--max-parents=2",
    ...(since ? [`--max-age=${Math.max(0, since.getTime() / 1000)}`] : []),
    // A count means the newest by date, which is Git's order unless it is told otherwise.
    maxCount === undefined ? "--topo-order" : `--max-count=${maxCount}`,
    tip,
    ...known.commits.map((id) => `^${id}`),
    "--",
  ];
  return linesOf(await git(args, { cwd })).map((line) => {
    const [id = "", ours = "", theirs = ""] = line.split(" ");
    return { id, ours, theirs };
  });
}

/** The ids of so many merges fit on one command line, which Windows limits to 32,000 characters. */
export const MERGES_AT_ONCE = 200;

/** For each `A...B`, `rev-parse` prints B, A and then each merge base with a `^`: one process for many merges. */
export async function withBases<M extends MergeParents>(
  cwd: string,
  merges: readonly M[],
): Promise<(M & Based)[]> {
  const lines = linesOf(
    await git(["rev-parse", ...merges.map(({ ours, theirs }) => `${ours}...${theirs}`)], { cwd }),
  );
  let at = 0;
  return merges.map((merge) => {
    const bases: string[] = [];
    for (at += 2; lines[at]?.startsWith("^"); at++) bases.push(lines[at]!.slice(1));
    return { ...merge, bases };
  });
}

/** For each merge, the paths in which both parents differ from its first merge base, and from each other. */
export async function changedByBoth(
  cwd: string,
  merges: readonly BasedMerge[],
): Promise<FileVersions[][]> {
  // A combined diff lists the paths in which a commit differs from all of its parents, and any may be given.
  const input = merges.map(({ bases, ours, theirs }) => `${bases[0]} ${ours} ${theirs}\n`).join("");
  const fields = fieldsOf(
    await git(["diff-tree", "--stdin", "--always", "-r", "-c", ...RAW_DIFF_FLAGS], { cwd, input }),
  );
  const lists: FileVersions[][] = [];
  for (let index = 0; index < fields.length; index++) {
    if (!fields[index]!.startsWith(":")) {
      lists.push([]);
      continue;
    }
    const { path, now, before } = parseRawChange(fields[index]!, fields[++index]!);
    const ids = mapSides({ base: now, ours: before[0], theirs: before[1] }, (entry) => entry?.id);
    if (ids.ours !== ids.theirs) lists.at(-1)!.push({ path, ...ids });
  }
  return lists;
}

/** By its old path, the new path and id of each file that `commit` renamed. */
export async function renamesOf(
  cwd: string,
  base: string,
  commit: string,
): Promise<Map<string, { readonly path: string; readonly id: string }>> {
  const fields = fieldsOf(
    await git(["diff-tree", "-r", ...RAW_DIFF_FLAGS, "-M", "--diff-filter=R", base, commit], {
      cwd,
    }),
  );
  const renames = new Map<string, { path: string; id: string }>();
  for (let index = 0; index < fields.length; index += 3) {
    const { now } = parseRawChange(fields[index]!, fields[index + 2]!);
    if (now) renames.set(fields[index + 1]!, now);
  }
  return renames;
}

/** As `git check-attr` gives them: `set`, `unset`, `unspecified` or the name of a driver. */
export async function mergeAttributesOf(
  where: GitOptions,
  paths: readonly string[],
): Promise<Map<string, string>> {
  const fields = fieldsOf(
    await git(["check-attr", "-z", "--stdin", "merge"], { ...where, input: nulSeparated(paths) }),
  );
  return new Map(paths.map((path, index) => [path, fields[3 * index + 2]!]));
}
