/** `review --commit`: no record travels with a commit, so its parents are merged again. */
import { isMadeByUpdate } from "../commit-merge/commit";
import { isPossible, withMergedCommits, type CommitMerge } from "../commit-merge/merge-commits";
import { readTrusted } from "../commit-merge/trusted";
import { DEFAULT_MARKERS } from "../conflict/hunks";
import { Failure } from "../failure";
import { requireCommits } from "../git/history/history";
import { fetchFilesOf } from "../git/history/missing-history";
import { readBlobs, type Blob } from "../git/reading/blobs";
import { locateRoot } from "../git/reading/open";
import { fieldsOf, git, type GitOptions } from "../git/run";
import { print } from "../system/output";
import { printable } from "../text/printable";
import { fieldsOfMerge, filesAsJson } from "./json";
import { linesOfMerge, type ReviewLine } from "./lines";
import { stretchesOf } from "./note";
import { namedFiles, type PathRequest } from "./paths";
import type { Results, ShownMerge } from "./places";
import { show, type Display } from "./show";

export interface CommitRequest extends Display, PathRequest {
  readonly commit: string;
  readonly format: "text" | "json";
}

type CommittedFile = ShownMerge & Results & { readonly path: string };

/** Returns the exit code. */
export async function reviewCommit(request: CommitRequest): Promise<number> {
  const { cwd, commit: name, paths, format } = request;
  const root = await locateRoot(cwd);
  const [commit = ""] = await requireCommits(root, [name]);
  // The object itself names its parents even where a shallow clone has cut them off.
  const stored = (await git(["cat-file", "commit", commit], { cwd: root })).toString();
  const parents = stored.split("\n\n", 1)[0]!.match(/(?<=^parent )\w+$/gm) ?? [];
  if (parents.length !== 2)
    throw new Failure(`${name} is no merge of two commits. To list those, run: git log --merges`);
  const [ours = "", theirs = ""] = await requireCommits(root, parents);
  const trusted = await readTrusted(root, isMadeByUpdate(stored) ? theirs : ours);
  await fetchFilesOf(root, [{ ours, theirs: commit, bases: [theirs] }]);
  const all = await withMergedCommits(root, [{ ours, theirs }], trusted, ([merge], scratch) => {
    if (isPossible(merge!)) return filesOf(scratch, merge, commit);
    throw new Failure(`Cannot merge the parents of ${name} again. ${merge!.impossible}`);
  });
  const files = await namedFiles(root, all, request, commit);
  const short = commit.slice(0, 10);
  const fieldsOfFile = (file: CommittedFile): object => ({
    commit,
    path: file.path,
    ...fieldsOfMerge(file, file),
  });
  const linesOfFile = (file: CommittedFile): ReviewLine[] =>
    linesOfMerge(`${file.path}: commit ${short}`, file, file, file.rules.length > 0);
  const where = paths.length > 0 ? ` in ${printable(paths.join(", "))}` : "";
  if (format === "json") print(filesAsJson(files.map(fieldsOfFile)));
  else if (files.length > 0) await show(root, files.map(linesOfFile), request);
  else print(`Commit ${short} does not differ from Git's own merge${where}.\n`);
  return 0;
}

/** Every file in which Git conflicts or the commit differs from Git's merge, whatever its message says. */
async function filesOf(
  scratch: GitOptions,
  merge: CommitMerge,
  commit: string,
): Promise<CommittedFile[]> {
  const args = ["diff-tree", "-r", "-z", "--name-only", merge.gitTree, commit, "--"];
  const byPath = new Map(merge.files.map((file) => [file.path, file]));
  const conflicted = merge.files
    .filter(({ conflictsInGit }) => conflictsInGit)
    .map(({ path }) => path);
  const paths = [...new Set([...fieldsOf(await git(args, scratch)), ...conflicted])].sort();
  const blobs: Blob[] = [];
  const names = paths.flatMap((path) => [`${merge.gitTree}:${path}`, `${commit}:${path}`]);
  for await (const blob of readBlobs(scratch, names)) blobs.push(blob);
  return paths.map((path, index) => {
    const [byGit = Buffer.of(), result = Buffer.of()] = blobs.slice(2 * index, 2 * index + 2);
    const { conflictsInGit = false, result: own } = byPath.get(path) ?? {};
    const isOurs = own?.clean && result.equals(own.content);
    return {
      path,
      git: conflictsInGit ? withPlainLabels(byGit, merge) : byGit,
      result,
      clean: true,
      cleanInGit: !conflictsInGit,
      markerSize: DEFAULT_MARKERS.size,
      rules: isOurs ? own.rules : [],
      stretches: isOurs ? stretchesOf(own) : [],
      remark: isOurs
        ? own.remark
        : "this is not what this version of mergeward makes of the parents",
    };
  });
}

/** Git labels the markers with the parents' whole ids. */
function withPlainLabels(content: Buffer, { ours, theirs }: CommitMerge): Buffer {
  const text = content
    .toString("latin1")
    .replaceAll(`< ${ours}`, "< ours")
    .replaceAll(`> ${theirs}`, "> theirs");
  return Buffer.from(text, "latin1");
}
