/** Asks Git, for many merges at once, which of their files need a look. */
import { filesOfMerge, type FoundFile, type SurveyedFile } from "../commit-merge/verdict";
import { isComplete } from "../conflict/sides";
import { mergeTrees } from "../git/merging/merge-tree";
import {
  changedByBoth,
  mergeAttributesOf,
  renamesOf,
  withBases,
  type BasedMerge,
  type FileVersions,
  type PastMerge,
} from "../git/history/past-merges";
import type { GitOptions } from "../git/run";
import { mergeSettingsFor, type Settings } from "../settings/settings";

export interface Survey {
  readonly merge: BasedMerge;
  /** By path, without regard to renames. Empty if there are several merge bases. */
  readonly changedByBoth: readonly FileVersions[];
  readonly files: readonly SurveyedFile[];
  /** Git could not redo it, so `files` comes from the diffs of its parents. */
  readonly isEstimate: boolean;
}

/** Leaves out a merge in which one parent has all of the other. */
export async function survey(
  root: string,
  scratch: GitOptions,
  merges: readonly PastMerge[],
  settings: Settings,
): Promise<Survey[]> {
  const real = (await withBases(root, merges)).filter(
    ({ bases, ours, theirs }) => !bases.includes(ours) && !bases.includes(theirs),
  );
  const related = real.filter(({ bases }) => bases.length > 0);
  const [changes, byGit] = await Promise.all([
    changedByBoth(root, related),
    mergeTrees(scratch, real),
  ]);
  const changesOf = (merge: BasedMerge): FileVersions[] => changes[related.indexOf(merge)] ?? [];
  const onlyBaseChanges = (merge: BasedMerge): FileVersions[] =>
    merge.bases.length === 1 ? changesOf(merge) : [];
  const found: FoundFile[][] = [];
  for (const [index, merge] of real.entries()) {
    const known = byGit[index]!;
    found.push(
      "conflicts" in known
        ? filesOfMerge(known.conflicts, onlyBaseChanges(merge).filter(isComplete))
        : await estimate(root, merge, changesOf(merge)),
    );
  }
  const attributes = await mergeAttributesOf({ cwd: root }, [
    ...new Set(found.flat().map(({ path }) => path)),
  ]);
  return real.map((merge, index) => ({
    merge,
    changedByBoth: onlyBaseChanges(merge),
    files: found[index]!.map((file) => ({
      ...file,
      attribute: attributes.get(file.path)!,
      givenKind: mergeSettingsFor(settings, file.path).kind,
    })),
    isEstimate: "failure" in byGit[index]!,
  }));
}

/** Follows a file that one side renamed. It knows nothing of renamed directories, symlinks or further merge bases. */
async function estimate(
  root: string,
  merge: BasedMerge,
  changes: readonly FileVersions[],
): Promise<FoundFile[]> {
  const renamesBy = (side: "ours" | "theirs"): ReturnType<typeof renamesOf> | undefined =>
    changes.some((file) => !file[side]) ? renamesOf(root, merge.bases[0]!, merge[side]) : undefined;
  const [byOurs, byTheirs] = await Promise.all([renamesBy("ours"), renamesBy("theirs")]);
  return changes.map((file) => {
    const [ours, theirs] = [byOurs?.get(file.path), byTheirs?.get(file.path)];
    const followed = {
      ...file,
      path: (ours ?? theirs ?? file).path,
      ours: ours?.id ?? file.ours,
      theirs: theirs?.id ?? file.theirs,
    };
    return { ...followed, inGit: followed.ours && followed.theirs ? "unknown" : "tree conflict" };
  });
}
