/** Where Git's own merge of two commits conflicts. */
import type { FileVersions, PastMerge } from "../history/past-merges";
import { fieldsOf, tryGit, type GitOptions } from "../run";

export interface TreeConflict extends FileVersions {
  /** Only the content is in conflict. No driver can settle a deletion, a rename, a mode or a symlink. */
  readonly isOfContent: boolean;
}

const USAGE_ERROR = 129;
const STAGE = /^(\d+) (\w+) ([123])\t(.*)$/s;

/**
 * Writes objects, so it must run in a scratch repository. `undefined` for a merge that Git cannot
 * redo there: each one before Git 2.39, and one whose blobs a partial clone lacks.
 */
export async function treeConflictsOf(
  scratch: GitOptions,
  merges: readonly PastMerge[],
): Promise<(TreeConflict[] | undefined)[]> {
  const results: (TreeConflict[] | undefined)[] = [];
  while (results.length < merges.length) {
    const input = merges
      .slice(results.length)
      .map(({ ours, theirs }) => `${ours} ${theirs}\n`)
      .join("");
    const args = ["merge-tree", "--write-tree", "--stdin", "--allow-unrelated-histories"];
    const { status, stdout } = await tryGit(args, { ...scratch, input });
    if (status === USAGE_ERROR) return merges.map(() => undefined);
    results.push(...parseMerges(fieldsOf(stdout)));
    if (results.length < merges.length) results.push(undefined);
  }
  return results;
}

/** Each is a status and a tree; if it is not clean, the stages, an empty field and the messages; then an empty field. */
function parseMerges(fields: readonly string[]): TreeConflict[][] {
  const merges: TreeConflict[][] = [];
  for (let at = 0; at < fields.length; at++) {
    const isClean = fields[at] === "1";
    const stages = new Map<string, { mode: string; id: string }[]>();
    const ofTree = new Set<string>();
    for (at += 2; fields[at]; at++) {
      const [, mode = "", id = "", stage, path = ""] = STAGE.exec(fields[at]!) ?? [];
      if (!stages.has(path)) stages.set(path, []);
      stages.get(path)![Number(stage)] = { mode, id };
    }
    // A message is a count, as many paths, its type and its text. Advice on submodules may follow in the last field.
    if (!isClean)
      for (at++; /^\d+$/.test(fields[at] ?? ""); at += 2) {
        const paths = fields.slice(at + 1, (at += 1 + Number(fields[at])));
        if (/^CONFLICT(?! ?\((?:contents|binary)\))/.test(fields[at] ?? ""))
          for (const path of paths) ofTree.add(path);
      }
    if (fields[at] === undefined) break;
    const conflicts = [...stages].map(([path, [, base, ours, theirs]]): TreeConflict => {
      const areFiles = [ours, theirs, base ?? ours].every((entry) => entry?.mode.startsWith("100"));
      const isOfContent =
        areFiles && !ofTree.has(path) && (base !== undefined || ours?.mode === theirs?.mode);
      return { path, base: base?.id, ours: ours?.id, theirs: theirs?.id, isOfContent };
    });
    // The conflict of a directory that was split up has no stages.
    const [unstaged] = conflicts.length === 0 && !isClean ? [...ofTree, "."] : [];
    merges.push(
      unstaged
        ? [
            {
              path: unstaged,
              base: undefined,
              ours: undefined,
              theirs: undefined,
              isOfContent: false,
            },
          ]
        : conflicts,
    );
  }
  return merges;
}
