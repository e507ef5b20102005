/** Finds the packages whose version both sides raised, and which now have the higher one. */
import { parseConflicts, takeSide } from "../../conflict/hunks";
import { listSides, mapSides, SIDES, type Sides } from "../../conflict/sides";
import type { Operation } from "../../git/operation/operation";
import { formerlyUnmergedPaths } from "../../git/operation/unmerged";
import { readBlobs } from "../../git/reading/blobs";
import { trackedFiles } from "../../git/reading/tracked-files";
import { linesOf, tryGit } from "../../git/run";
import { raiseIn, versionIn, type Raise } from "../../merge/kinds/manifest/copies";
import { baseName } from "../../syntax/language";
import { textOf } from "../../text/encoding";
import { readDisk } from "../read/disk";
import type { Site } from "../read/site";

export async function findRaises({ place, unmerged, target }: Site): Promise<Raise[]> {
  const { root, operation } = place;
  if (!operation) return [];
  const [tracked, former, commits] = await Promise.all([
    trackedFiles(root),
    formerlyUnmergedPaths(root),
    commitsOf(root, operation),
  ]);
  const manifests = tracked.flatMap(({ path }) => {
    if (baseName(path) !== "package.json") return [];
    const { base, ours, theirs } = unmerged.get(path) ?? former.get(path) ?? {};
    if (base && ours && theirs) return [{ path, names: [base.id, ours.id, theirs.id] }];
    // The index keeps no trace of a file that the driver has merged.
    return commits ? [{ path, names: listSides(commits).map((id) => `${id}:${path}`) }] : [];
  });
  const texts: string[] = [];
  const allNames = manifests.flatMap(({ names }) => names);
  for await (const blob of readBlobs(root, allNames)) texts.push(textOf(blob));
  return manifests.flatMap(({ path }, at) => {
    const raise = raiseIn(mapSides({ base: 0, ours: 1, theirs: 2 }, (nth) => texts[3 * at + nth]!));
    if (!raise) return [];
    // Where a person has chosen another version, the copies are that person's too.
    const { hunks } = parseConflicts(textOf(readDisk(target(path))));
    const stands = SIDES.every(
      (side) => versionIn(takeSide(hunks, side)) === raise.versions[raise.higher],
    );
    return stands ? [raise] : [];
  });
}

async function commitsOf(
  root: string,
  { kind, theirs: { id } }: Operation,
): Promise<Sides<string> | undefined> {
  if (!id) return undefined;
  if (kind === "revert") return { base: id, ours: "HEAD", theirs: `${id}^` };
  if (kind !== "merge") return { base: `${id}^`, ours: "HEAD", theirs: id };
  const [base] = linesOf((await tryGit(["merge-base", "HEAD", id], { cwd: root })).stdout);
  return base === undefined ? undefined : { base, ours: "HEAD", theirs: id };
}
