/** `git add` ends a conflict for Git, with or without its markers. The hook's own scan finds those. */
import { Failure } from "../../failure";
import { commandRepository } from "../../git/reading/command-repository";
import { INDEX } from "../../git/reading/repository";
import { formerlyUnmergedPaths, stagedEntries } from "../../git/operation/unmerged";
import { groupBy } from "../../multimap";
import type { Finding } from "../../rules/check";
import { scanStaged } from "../../scan/staged";
import { DEFAULT_MARKER_SIZE } from "../../conflict/markers";
import { SETTINGS_FILE } from "../../settings/settings";
import { decode } from "../../text/encoding";
import type { Refusal } from "../file";
import { isMarkerRule, markerFindings } from "./blocks";
import type { Site } from "./site";

type Found = Pick<Finding, "line" | "rule" | "severity"> & { readonly path: string };

/** By path from the root. `only` limits the scan to one file. */
export async function findRefusals(
  { place, settings }: Site,
  only?: string,
): Promise<Map<string, Refusal>> {
  const { root } = place;
  // A warning is about an old block, unless the settings make warnings of them all.
  const found = (await stagedFindings(root, only)).filter(
    (one) =>
      isMarkerRule(one) &&
      (one.severity === "error" ||
        (one.rule === "conflict-marker" && settings.rules[one.rule] === "warning")),
  );
  const byPath = groupBy(found, ({ path }) => path);
  if (byPath.size === 0) return new Map();
  const [entries, former] = await Promise.all([
    stagedEntries(root, [...byPath.keys()]),
    formerlyUnmergedPaths(root),
  ]);
  return new Map(
    [...byPath].flatMap(([path, findings]): [string, Refusal][] => {
      const [entry, lines] = [entries.get(path), findings.map(({ line }) => line)];
      return entry ? [[path, { entry, lines, formerStages: former.get(path) }]] : [];
    }),
  );
}

async function stagedFindings(root: string, only: string | undefined): Promise<Found[]> {
  const repository = commandRepository(root);
  const includes = (path: string): boolean => only === undefined || path === only;
  try {
    return await scanStaged(repository, { cwd: root, includes });
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    // A scan needs the settings, and those may be one of the files to resolve.
    const found: Found[] = [];
    for await (const blob of repository.readFiles(INDEX, [SETTINGS_FILE].filter(includes))) {
      const content = blob && decode(blob);
      for (const one of content ? markerFindings(content, SETTINGS_FILE, DEFAULT_MARKER_SIZE) : [])
        found.push({ ...one, path: SETTINGS_FILE });
    }
    return found;
  }
}
