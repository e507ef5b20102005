/**
 * Before 2.44, Git passes a driver no labels for the markers. This works out the ones that it would
 * have written. What cannot be known stays `base`, `ours` and `theirs`. The commits behind them are
 * also where the search of history starts.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { mapSides, type Sides } from "../conflict/sides";
import type { MergedCommits } from "../git/history/file-history";
import { commitsBeingMerged } from "../git/operation/being-merged";
import { fieldsOf, linesOf, tryGitSync } from "../git/run";
import { memoized } from "../memoized";
import { readBytes } from "../system/files";
import { pathFromBytes, pathToBytes } from "../system/paths";
import { askGit, blobId, givenLabels, type Caller } from "./caller";
import type { Request } from "./protocol";

/** A side's label, and its commit where it has one. */
interface Origin {
  readonly label: string;
  readonly commit?: string | undefined;
}

type Origins = Partial<Sides<Origin | undefined>>;

const HEAD: Origin = { label: "HEAD", commit: "HEAD" };

/** They are worked out when one is first read, as that starts processes, and few clean merges need them. */
export function labelsFor(request: Request, caller: Caller): Sides<string> {
  const given = givenLabels(request);
  if (request.hasLabels) return given;
  let origins: Origins | undefined;
  const labelOf = (side: keyof Origins): string =>
    (origins ??= withFormerNames(originsOf(request, caller) ?? {}, request))[side]?.label ??
    given[side];
  return Object.defineProperties(
    { ...given },
    { ...mapSides(given, (_, side) => ({ get: () => labelOf(side) })) },
  );
}

/** A pick or a revert has none: it asks for its change now, whatever the branch once had. */
export function mergedCommits(request: Request, caller: Caller): MergedCommits | undefined {
  if (!["merge", "rebase", "merge-tree"].includes(caller.command)) return undefined;
  // In this style only a commit that is replayed has a base.
  const { base, ours, theirs } = originsOf({ ...request, style: "merge" }, caller) ?? {};
  if (!ours?.commit || !theirs?.commit) return undefined;
  return { ours: ours.commit, theirs: theirs.commit, rebaseIn: base && request.gitDir };
}

function originsOf(request: Request, { command, operands, role }: Caller): Origins | undefined {
  switch (command) {
    case "inner":
      return labelled("base", "Temporary merge branch 1", "Temporary merge branch 2");
    case "merge":
      return ofMerge(request);
    case "rebase":
      return ofRebaseStep(request);
    case "cherry-pick":
    case "revert":
      return ofPick(pickedCommit(request, operands), command === "revert");
    case "stash":
      return labelled("Stash base", "Updated upstream", "Stashed changes");
    case "am": {
      const [subject] = stateLines(request, "rebase-apply/final-commit");
      return subject ? labelled("constructed merge base", "HEAD", subject) : undefined;
    }
    case "checkout":
    case "switch":
      return role === "plain" ? undefined : ofSwitch(operands);
    case "merge-tree": {
      const [ours, theirs, more] = operands.map((name) => ({ label: name, commit: name }));
      return ours && theirs && !more ? withMergeBase(ours, theirs, request) : undefined;
    }
    case "log":
    case "show":
      return ofRemerge(request, command, operands);
    default:
      return undefined;
  }
}

function labelled(base: string, ours: string, theirs: string): Origins {
  return mapSides({ base, ours, theirs }, (label) => ({ label }));
}

function stateLines({ gitDir }: Request, name: string): string[] {
  const file = join(gitDir, name);
  return existsSync(file) ? pathFromBytes(readBytes(file)).trimEnd().split("\n") : [];
}

/** More than one commit is left over from a merge whose hook started this one. */
function ofMerge(request: Request): Origins | undefined {
  const [theirs, more] = commitsBeingMerged();
  return theirs && !more ? withMergeBase(HEAD, theirs, request) : undefined;
}

function withMergeBase(ours: Origin, theirs: Origin, { style }: Request): Origins {
  // Only the diff3 styles show it, so the others are spared the processes.
  if (!style.endsWith("diff3")) return { ours, theirs };
  const [commit, more] =
    askGit("merge-base", "--all", ours.commit!, theirs.commit!)?.split("\n") ?? [];
  if (!commit || more)
    return { base: { label: more ? "merged common ancestors" : "empty tree" }, ours, theirs };
  return {
    base: { label: askGit("rev-parse", "--short", commit) ?? commit, commit },
    ours,
    theirs,
  };
}

/** The step under way is the last line of `done`, such as `pick ID`, `fixup -C ID` or `merge -C ID NAME`. */
function ofRebaseStep(request: Request): Origins | undefined {
  const [action, ...words] = stateLines(request, "rebase-merge/done").at(-1)?.split(" ") ?? [];
  const hasFlag = /^-[cC]$/.test(words[0] ?? "");
  if (action !== "merge" && action !== "m") return ofPick(words[hasFlag ? 1 : 0], false);
  const name = words[hasFlag ? 2 : 0] ?? "";
  const rewritten = `refs/rewritten/${name}`;
  const label = askGit("rev-parse", "-q", "--verify", rewritten) ? rewritten : name;
  return withMergeBase(HEAD, { label, commit: label }, request);
}

/** In a series, the step under way is the first line of `todo`. A single commit has no such list. */
function pickedCommit(request: Request, [only, more]: readonly string[]): string | undefined {
  if (only && !more && !/\.\.|\^\D/.test(only)) return only === "-" ? "@{-1}" : only;
  return stateLines(request, "sequencer/todo")[0]?.split(" ")[1];
}

function ofPick(revision: string | undefined, isRevert: boolean): Origins | undefined {
  const [ids, start] = (revision && describeCommit(revision, "%H %P%n%h (%B")?.split("\n")) || [];
  if (!ids) return undefined;
  const [commit, parent] = ids.split(" ");
  const picked = { label: `${start})`, commit };
  const before = { label: parent ? `parent of ${picked.label}` : "(empty tree)", commit: parent };
  return isRevert
    ? { base: picked, ours: HEAD, theirs: before }
    : { base: before, ours: HEAD, theirs: picked };
}

function describeCommit(revision: string, format: string): string | undefined {
  return askGit(
    "rev-list",
    "--no-walk",
    "--no-commit-header",
    `--format=${format}`,
    revision,
    "--",
  );
}

function ofSwitch([target = "ours"]: readonly string[]): Origins {
  const current =
    askGit("symbolic-ref", "-q", "--short", "HEAD") ?? askGit("rev-parse", "--short", "HEAD");
  const name = target === "-" ? askGit("rev-parse", "--abbrev-ref", "@{-1}") : target;
  return labelled(current ?? "base", name ?? target, "local");
}

/**
 * `--remerge-diff` labels the sides with the merge's parents. Of the merges that the command may
 * show, that is the one whose parents hold our two files, if only one does.
 */
function ofRemerge(
  request: Request,
  command: string,
  operands: readonly string[],
): Origins | undefined {
  const named = askGit("rev-parse", "--revs-only", ...operands)?.split("\n") ?? [];
  const revisions = named.filter((word) => !word.startsWith("-"));
  // Given no range, `show` shows only the commits that it is given.
  const walk = [
    ...(command === "show" ? ["--no-walk"] : []),
    ...(revisions[0] ? revisions : ["HEAD"]),
  ];
  const merges = askGit("rev-list", "--merges", "--parents", ...walk, "--")?.split("\n") ?? [];
  const pairs = [...new Set(merges.map((line) => line.split(" ").slice(1, 3).join(" ")))];
  const questions = pairs.flatMap((pair) => pair.split(" ")).map((id) => `${id}:${request.path}\n`);
  const input = pathToBytes(questions.join(""));
  const blobs = linesOf(
    tryGitSync(["cat-file", "--batch-check=%(objectname)"], { cwd: ".", input }).stdout,
  );
  const [ourBlob, theirBlob] = [request.original, request.theirs].map(blobId);
  const [pair, more] = pairs.filter(
    (_, index) => blobs[2 * index] === ourBlob && blobs[2 * index + 1] === theirBlob,
  );
  const [ours, theirs] = (more ? [] : (pair?.split(" ") ?? [])).map((commit) => ({
    label: describeCommit(commit, "%h (%s)") ?? commit,
    commit,
  }));
  return ours && theirs && withMergeBase(ours, theirs, request);
}

/** The paths that two commits both have, with other content. One process serves all files of a merge. */
const editedPaths = memoized((commits) => {
  const args = ["diff-tree", "-r", "-z", "--name-only", "--diff-filter=M", ...commits.split("\n")];
  return new Set(fieldsOf(tryGitSync([...args, "--"], { cwd: "." }).stdout));
});

/** Where a side renamed the file, Git adds each side's name for it to its label. */
function withFormerNames(origins: Origins, request: Request): Origins {
  const { path } = request;
  const commits = [origins.ours?.commit, origins.theirs?.commit];
  // An entry without `%P` has only the name of Git's temporary file to give.
  if (path === request.lines) return origins;
  if (!commits.every(Boolean) || editedPaths(commits.join("\n")).has(path)) return origins;
  const files = { base: request.base, ours: request.original, theirs: request.theirs };
  const { base, ours, theirs } = mapSides(files, (file, side) => {
    const { label, commit } = origins[side] ?? {};
    const name = commit && nameIn(commit, path, file);
    return name ? { label: `${label}:${name}`, name } : undefined;
  });
  const isRenamed = ours && theirs && [ours, theirs].some(({ name }) => name !== path);
  return isRenamed ? { base: base ?? origins.base, ours, theirs } : origins;
}

/** The path that the file has in a commit, unless several files there have its content. */
function nameIn(commit: string, path: string, file: string): string | undefined {
  if (askGit("rev-parse", `${commit}:${path}`, "--")) return path;
  const separator = ` ${blobId(file)}\t`;
  const entries = askGit("ls-tree", "-r", "-z", "--full-tree", commit)?.split("\0") ?? [];
  const [entry, more] = entries.filter((one) => one.includes(separator));
  return more ? undefined : entry?.split(separator)[1];
}
