/** What stands between two commits and their merge. */
import type {
  CommitMerge,
  MergedByRules,
  NotableFile,
  SideNames,
} from "../commit-merge/merge-commits";
import { hasOwnAttribute } from "../commit-merge/verdict";
import type { GitOptions } from "../git/run";
import { checkMerge } from "../merge-checks/check-merge";
import { leftToGenerator } from "../merge/generated";
import { countErrors, type FileFinding } from "../scan/result";
import { mergeSettingsFor, type Settings } from "../settings/settings";
import { commandName } from "../system/command-name";

export interface Assessment {
  readonly conflictsInGit: boolean;
  /** No conflict is left, and no finding is an error. */
  readonly goesThrough: boolean;
  /** The files that only mergeward merges so. */
  readonly merged: readonly MergedByRules[];
  /** A file is there once for each reason. */
  readonly conflicts: readonly { readonly path: string; readonly reason: string }[];
  /** Their lines are those of the merged file. */
  readonly findings: readonly FileFinding[];
}

export async function assess(
  scratch: GitOptions,
  merge: CommitMerge,
  names: SideNames,
  settings: Settings,
): Promise<Assessment> {
  const { ours, theirs, bases, conflictsInGit, files } = merge;
  const stopped = files.filter(({ stoppedBy }) => stoppedBy);
  const marked = new Set(stopped.flatMap((file) => (file.conflictsInGit ? [file.path] : [])));
  const findings =
    bases.includes(ours) || bases.includes(theirs)
      ? []
      : await checkMerge(
          scratch,
          {
            parents: [ours, theirs],
            names: [names.ours, names.theirs],
            bases,
            // Where Git does not conflict, a host commits Git's result, with what the driver would have mended.
            result: conflictsInGit ? merge.tree : merge.gitTree,
          },
          {
            settings,
            rules: ["broken-merge", "broken-import"],
            includes: (path) => !marked.has(path),
          },
        );
  // The finding says what verify says, and where.
  const errors = new Set(
    findings.flatMap(({ path, rule, severity }) =>
      rule === "broken-merge" && severity === "error" ? [path] : [],
    ),
  );
  const conflicts = stopped
    .filter(({ path }) => !errors.has(path))
    .flatMap((file) =>
      reasonsFor(file, settings).map((reason) => ({
        path: file.path,
        reason: reason.replaceAll(ours, () => names.ours).replaceAll(theirs, () => names.theirs),
      })),
    );
  return {
    conflictsInGit,
    goesThrough: stopped.length === 0 && countErrors(findings) === 0,
    merged: files.flatMap(({ path, result }) =>
      result?.clean ? [{ path, rules: result.rules }] : [],
    ),
    conflicts,
    findings,
  };
}

function reasonsFor(file: NotableFile, settings: Settings): string[] {
  const { obstacle, attribute, result } = file;
  const { generatedBy } = mergeSettingsFor(settings, file.path);
  if (generatedBy) return [leftToGenerator(generatedBy, commandName())];
  if (obstacle)
    return [obstacle.replace(/^CONFLICT \(.*?\): |\s+Version \w+ of .* left in tree\.$/gs, "")];
  if (hasOwnAttribute(file)) {
    const written = { set: "merge", unset: "-merge" }[attribute] ?? `merge=${attribute}`;
    return [`both sides changed it, and its attribute ${written} keeps it from mergeward`];
  }
  if (!result) return ["Git cannot merge it, and mergeward does not know this kind of file"];
  const reasons = result.hunks.flatMap((hunk) => (hunk.kind === "conflict" && hunk.reason) || []);
  const all = new Set([...reasons, ...(result.remark ? [result.remark] : [])]);
  return all.size > 0 ? [...all] : ["both sides changed it"];
}
