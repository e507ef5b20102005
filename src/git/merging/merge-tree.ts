/** Git's own merge of two commits. It writes objects, so it must run in a scratch repository. */
import { preferChanged } from "../../conflict/sides";
import type { Based, FileVersions, MergeParents } from "../history/past-merges";
import { fieldsOf, gitFailure, tryGit, type GitOptions } from "../run";

export interface TreeConflict extends FileVersions {
  /** The mode that the file gets once its content is merged. */
  readonly mode?: string | undefined;
  /** Why no driver can settle it: a deletion, a rename, a mode or a symlink. Absent if only the content conflicts. */
  readonly obstacle?: string | undefined;
}

export interface TreeMerge {
  /** With markers in the files whose content conflicts. */
  readonly tree: string;
  readonly conflicts: readonly TreeConflict[];
}

/** Each merge before Git 2.39, and one whose blobs a partial clone lacks. */
export interface FailedMerge {
  readonly failure: string;
  readonly isGitTooOld: boolean;
}

interface Stage {
  readonly mode: string;
  readonly id: string;
}

interface Message {
  readonly paths: readonly string[];
  readonly text: string;
}

const USAGE_ERROR = 129;
const STAGE = /^(\d+) (\w+) ([123])\t(.*)$/s;

export async function mergeTrees(
  scratch: GitOptions,
  merges: readonly MergeParents[],
  config: readonly string[] = [],
): Promise<(TreeMerge | FailedMerge)[]> {
  // Before Git 2.38, any three arguments are read as trees, and only a fourth gets the usage error.
  const args = ["merge-tree", "--write-tree", "--stdin", "-z", "--allow-unrelated-histories"];
  const flags = config.flatMap((setting) => ["-c", setting]);
  const results: (TreeMerge | FailedMerge)[] = [];
  while (results.length < merges.length) {
    const input = merges
      .slice(results.length)
      .map(({ ours, theirs }) => `${ours} ${theirs}\n`)
      .join("");
    const done = await tryGit([...flags, ...args], { ...scratch, input });
    const isGitTooOld = done.status === USAGE_ERROR;
    const failed = { failure: gitFailure(args, done).message, isGitTooOld };
    if (isGitTooOld) return merges.map(() => failed);
    results.push(...parseMerges(fieldsOf(done.stdout)));
    if (results.length < merges.length) results.push(failed);
  }
  return results;
}

/**
 * For each merge, the files for which Git would call a driver, under their names after any rename.
 * Git lists only conflicts, so here each such file is made one. `scratch` must have no attributes.
 */
export function mergeTreesWithoutContent(
  scratch: GitOptions,
  merges: readonly Based[],
): Promise<(TreeMerge | FailedMerge)[]> {
  // `binary` starts no process, but would also keep several bases from being merged into one.
  const config = merges.some(({ bases }) => bases.length > 1)
    ? ["merge.default=refuse", "merge.refuse.driver=exit 1", "merge.refuse.recursive=text"]
    : ["merge.default=binary"];
  return mergeTrees(scratch, merges, config);
}

/** Each is a status and a tree; if it is not clean, the stages, an empty field and the messages; then an empty field. */
function parseMerges(fields: readonly string[]): TreeMerge[] {
  const merges: TreeMerge[] = [];
  for (let at = 0; at < fields.length; at++) {
    const [isClean, tree] = [fields[at] === "1", fields[at + 1]!];
    const stages = new Map<string, Stage[]>();
    const messages: Message[] = [];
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
          messages.push({ paths, text: (fields[at + 1] ?? "").trim() });
      }
    if (fields[at] === undefined) break;
    const conflicts = conflictsOf(stages, messages);
    if (!isClean && conflicts.length === 0) conflicts.push(unstaged(".", "Git gives no reason"));
    merges.push({ tree, conflicts });
  }
  return merges;
}

function conflictsOf(
  stages: ReadonlyMap<string, readonly (Stage | undefined)[]>,
  messages: readonly Message[],
): TreeConflict[] {
  const said = new Map(messages.flatMap(({ paths, text }) => paths.map((path) => [path, text])));
  const staged = [...stages].map(([path, [, base, ours, theirs]]): TreeConflict => {
    const areFiles = [ours, theirs, base ?? ours].every((entry) => entry?.mode.startsWith("100"));
    const obstacle = !areFiles
      ? "both sides changed it, and it is no regular file"
      : !base && ours?.mode !== theirs?.mode
        ? "both sides added it, and only one made it executable"
        : undefined;
    return {
      path,
      base: base?.id,
      ours: ours?.id,
      theirs: theirs?.id,
      mode: preferChanged({ base: base?.mode, ours: ours?.mode, theirs: theirs?.mode }),
      obstacle: said.get(path) ?? obstacle,
    };
  });
  // The conflict of a directory that was split up has no stages.
  const others = messages.filter(({ paths }) => !paths.some((path) => stages.has(path)));
  return [...staged, ...others.map(({ paths, text }) => unstaged(paths[0] ?? ".", text))];
}

function unstaged(path: string, obstacle: string): TreeConflict {
  return { path, base: undefined, ours: undefined, theirs: undefined, obstacle };
}
