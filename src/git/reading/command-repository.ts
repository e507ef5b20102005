import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { suspectPattern } from "../../rules/suspect";
import { readBlobs } from "./blobs";
import { commitIds } from "../history/history";
import { commitsBeingMerged } from "../operation/being-merged";
import { isPartialClone } from "./partial-clone";
import { parseRawChange, RAW_DIFF_FLAGS } from "./raw-diff";
import {
  ATTRIBUTE_NAMES,
  REPLAY_HEADS,
  type SourceCommits,
  type Attributes,
  type Repository,
  type StagedChanges,
} from "./repository";
import {
  fieldsOf,
  git,
  gitFailure,
  gitPath,
  linesOf,
  literalPathspec,
  nulSeparated,
  tryGit,
} from "../run";

/** Reads a repository through the `git` command. `root` is the Git directory if it is bare. */
export function commandRepository(root: string): Repository {
  return {
    root,
    suspectFiles: (folder) => suspectFiles(root, folder),
    ignored: (paths) => ignored(root, paths),
    staged: (against) => staged(root, against),
    sourceCommits: () => sourceCommits(root),
    isPartialClone: () => isPartialClone(root),
    readBlobs: (ids) => readBlobs(root, ids),
    readFiles: (revision, paths) =>
      readBlobs(
        root,
        paths.map((path) => `${revision}:${path}`),
      ),
    attributes: (paths, from) => attributes(root, paths, from),
    async autocrlf() {
      const { stdout } = await tryGit(["config", "--type=bool-or-str", "core.autocrlf"], {
        cwd: root,
      });
      return ["true", "input"].includes(stdout.toString().trim().toLowerCase());
    },
  };
}

async function suspectFiles(cwd: string, folder: string): Promise<string[]> {
  const pathspec = ["--", literalPathspec(folder)];
  const list = async (...flags: string[]): Promise<string[]> =>
    fieldsOf(
      await git(["ls-files", "-z", "--cached", "--exclude-standard", ...flags, ...pathspec], {
        cwd,
      }),
    );
  // `git grep --untracked` passes over the tracked files that an ignore rule matches.
  // With one more such rule, the same list has the files that are suspect by their name.
  const [matching, unsearched] = await Promise.all([
    grep(cwd, pathspec),
    list("--ignored", "--exclude=.jjconflict-*"),
  ]);
  return matching ? [...matching, ...unsearched] : list("--others");
}

/** `undefined` if Git could not search every file, so that its list may hide a finding. */
async function grep(cwd: string, pathspec: readonly string[]): Promise<string[] | undefined> {
  // `--text` takes in UTF-16, and the files that attributes mark as binary or `-diff`.
  const flags = [
    "-lz",
    "--untracked",
    "--text",
    "--no-textconv",
    "--no-color",
    "--no-recurse-submodules",
  ];
  // Perl's dialect is much faster, but Git may be built without it.
  for (const dialect of ["perl", "extended"] as const) {
    const args = [
      "grep",
      ...flags,
      `--${dialect}-regexp`,
      "-e",
      `${suspectPattern(dialect)}|"bin"`,
      ...pathspec,
    ];
    const { status, stdout, stderr } = await tryGit(args, { cwd, env: { LC_ALL: "C" } });
    if (status <= 1) return /^error:/m.test(stderr) ? undefined : fieldsOf(stdout);
  }
  return undefined;
}

async function ignored(cwd: string, paths: readonly string[]): Promise<Set<string>> {
  if (paths.length === 0) return new Set();
  const args = ["check-ignore", "-z", "--stdin"];
  // The prefix keeps a leading colon from being read as pathspec magic.
  const result = await tryGit(args, { cwd, input: nulSeparated(paths.map((path) => `./${path}`)) });
  if (result.status > 1) throw gitFailure(args, result);
  return new Set(fieldsOf(result.stdout).map((path) => path.slice(2)));
}

async function staged(cwd: string, against: string | undefined): Promise<StagedChanges> {
  const fields = fieldsOf(
    await git(["diff", "--cached", ...RAW_DIFF_FLAGS, ...(against ? [against, "--"] : [])], {
      cwd,
    }),
  );
  const changes = fields.flatMap((header, index) =>
    index % 2 ? [] : [parseRawChange(header, fields[index + 1]!)],
  );
  return {
    changed: changes.flatMap(({ now }) => now ?? []),
    before: new Map(changes.map(({ path, before }) => [path, before[0]])),
    deleted: changes.flatMap(({ now, before }) => (now ? [] : (before[0] ?? []))),
  };
}

async function sourceCommits(cwd: string): Promise<SourceCommits> {
  const [mergeHead, replayed] = await Promise.all([
    gitPath(cwd, "MERGE_HEAD"),
    commitIds(cwd, REPLAY_HEADS),
  ]);
  // MERGE_HEAD is a file in every ref format, with a line for each commit of an octopus merge.
  const named = existsSync(mergeHead)
    ? linesOf(readFileSync(mergeHead))
    : commitsBeingMerged().map(({ commit }) => commit);
  // `merge --squash` leaves only a message, which starts with the tip of the branch.
  const squashMessage = join(dirname(mergeHead), "SQUASH_MSG");
  if (named.length === 0 && existsSync(squashMessage))
    named.push(...(/(?<=^commit )[0-9a-f]{40,}$/m.exec(readFileSync(squashMessage, "utf8")) ?? []));
  const found = (ids: readonly (string | undefined)[]): string[] => ids.flatMap((id) => id ?? []);
  return { merged: found(await commitIds(cwd, named)), replayed: found(replayed) };
}

async function attributes(
  cwd: string,
  paths: readonly string[],
  from: "index" | "work tree",
): Promise<Map<string, Attributes>> {
  const found = new Map<string, Attributes>();
  if (paths.length === 0) return found;
  const args = [
    "check-attr",
    "-z",
    "--stdin",
    ...(from === "index" ? ["--cached"] : []),
    ...ATTRIBUTE_NAMES,
  ];
  const options = { cwd, input: nulSeparated(paths) };
  // A push from inside .git has no work tree, and Git does without one only in a bare repository.
  const withAnyWorkTree = (): Promise<Buffer> =>
    git(args, { ...options, env: { GIT_WORK_TREE: cwd } });
  const fields = fieldsOf(await git(args, options).catch(withAnyWorkTree));
  paths.forEach((path, index) => {
    // Git prints the path, the name and the value of each attribute, in the order asked.
    const value = (name: number): string =>
      fields[(index * ATTRIBUTE_NAMES.length + name) * 3 + 2]!;
    found.set(path, { "conflict-marker-size": value(0), text: value(1), eol: value(2) });
  });
  return found;
}
