import { mapSides, type Sides } from "../../conflict/sides";
import { readBlobs } from "../reading/blobs";
import { fieldsOf, git, literalPathspec, nulSeparated } from "../run";

/** One version of an unmerged path in the index. */
export interface Stage {
  readonly id: string;
  /** In octal, as Git prints it. */
  readonly mode: string;
}

/** A version is absent where the path was deleted, or not yet added. */
export type Stages = Sides<Stage | undefined>;

export const PLAIN_MODE = "100644";
export const EXECUTABLE_MODE = "100755";
export const SYMLINK_MODE = "120000";
export const SUBMODULE_MODE = "160000";

const MOST_PATHSPECS = 50;

const STAGE_NAMES = { 1: "base", 2: "ours", 3: "theirs" } as const;

/** The paths that Git has as unmerged, relative to the root and in the index's order. */
export function unmergedPaths(root: string): Promise<Map<string, Stages>> {
  return listStages(root, "--unmerged");
}

/** The stages that paths had before `git add` ended their conflict. */
export function formerlyUnmergedPaths(root: string): Promise<Map<string, Stages>> {
  return listStages(root, "--resolve-undo");
}

async function listStages(root: string, which: string): Promise<Map<string, Stages>> {
  const paths = new Map<string, Stages>();
  for (const field of fieldsOf(await git(["ls-files", "-z", which], { cwd: root }))) {
    const [, mode, id, number, path] = /^(\d+) (\w+) ([123])\t(.*)$/s.exec(field)!;
    const known = paths.get(path!) ?? { base: undefined, ours: undefined, theirs: undefined };
    paths.set(path!, { ...known, [STAGE_NAMES[Number(number) as 1 | 2 | 3]]: { id, mode } });
  }
  return paths;
}

/** What the index has for a path that is not unmerged. */
export async function stagedEntries(
  root: string,
  paths: readonly string[],
): Promise<Map<string, Stage>> {
  const entries = new Map<string, Stage>();
  if (paths.length === 0) return entries;
  // A command line has room for only so many paths, and Node.js passes each as UTF-8.
  const fits = paths.length <= MOST_PATHSPECS && !paths.some((path) => /\p{Cs}/u.test(path));
  const pathspecs = fits ? paths.map(literalPathspec) : [];
  const args = ["ls-files", "-z", "--stage", "--", ...pathspecs];
  for (const field of fieldsOf(await git(args, { cwd: root }))) {
    const [, mode, id, path] = /^(\d+) (\w+) 0\t(.*)$/s.exec(field) ?? [];
    if (path !== undefined) entries.set(path, { id: id!, mode: mode! });
  }
  return entries;
}

/** The paths whose file differs from their entry in the index. Unmerged paths have no such entry. */
export async function pathsWithUnstagedEdits(root: string): Promise<Set<string>> {
  const flags = ["--name-only", "-z", "--no-renames", "--no-relative", "--ignore-submodules"];
  const [differing, unmerged] = await Promise.all([
    git(["-c", "diff.autoRefreshIndex=true", "diff", ...flags], { cwd: root }),
    unmergedPaths(root),
  ]);
  return new Set(fieldsOf(differing).filter((path) => !unmerged.has(path)));
}

export interface MergeAttributes {
  readonly markerSize: number | undefined;
  /** `-merge` or `binary`: the lines of this file are never to be merged. */
  readonly mergedWhole: boolean;
  /** A filter or an encoding makes the file on disk differ from its blob. */
  readonly converted: boolean;
}

export async function mergeAttributes(
  root: string,
  paths: readonly string[],
): Promise<MergeAttributes[]> {
  if (paths.length === 0) return [];
  const names = ["conflict-marker-size", "merge", "filter", "working-tree-encoding"];
  const fields = fieldsOf(
    await git(["check-attr", "-z", "--stdin", ...names], { cwd: root, input: nulSeparated(paths) }),
  );
  return paths.map((_, index) => {
    const [size, merge, ...conversions] = names.map(
      (_name, at) => fields[(index * names.length + at) * 3 + 2]!,
    );
    return {
      markerSize: Number(size) > 0 ? Number(size) : undefined,
      mergedWhole: merge === "unset" || merge === "binary",
      converted: conversions.some((value) => value !== "unspecified" && value !== "unset"),
    };
  });
}

/** The content of each path's stages, through one process. A submodule has none. */
export async function readStages(
  root: string,
  all: readonly Stages[],
): Promise<Sides<Buffer | undefined>[]> {
  const ids = all
    .flatMap(({ base, ours, theirs }) => [base, ours, theirs])
    .flatMap((stage) => (stage && stage.mode !== SUBMODULE_MODE ? [stage.id] : []));
  const contents = new Map<string, Buffer | undefined>();
  let index = 0;
  for await (const blob of readBlobs(root, ids)) contents.set(ids[index++]!, blob);
  return all.map((stages) => mapSides(stages, (stage) => stage && contents.get(stage.id)));
}

/** A stage as a checkout would write it: after filters, encoding and line ends. */
export function readAsCheckedOut(root: string, path: string, { id }: Stage): Promise<Buffer> {
  return git(["cat-file", "--filters", `--path=${path}`, id], { cwd: root });
}

/** The id that `git add` would give this content. Nothing is stored. */
export async function idOfContent(root: string, path: string, input: Uint8Array): Promise<string> {
  const id = await git(["hash-object", "--stdin", `--path=${path}`], { cwd: root, input });
  return id.toString().trim();
}
