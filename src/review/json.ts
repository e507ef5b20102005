import { toJson } from "../report/json";
import type { StoredEntry } from "./entry";
import { explainRule } from "./lines";
import { placesOf, type Results, type ShownMerge } from "./places";
import { readVersions } from "./record";

/** Fields may be added within a version, but none is taken away or changed. */
const VERSION = 1;

export function reviewJson(entries: readonly StoredEntry[]): string {
  return filesAsJson(
    entries.map((entry) => ({
      entry: entry.number,
      path: entry.path,
      command: entry.command || null,
      time: new Date(entry.time).toISOString(),
      labels: entry.labels,
      ...fieldsOfMerge(entry, readVersions(entry)),
    })),
  );
}

export function filesAsJson(files: readonly object[]): string {
  return toJson({ version: VERSION, files });
}

export function fieldsOfMerge(merge: ShownMerge, results: Results): object {
  return {
    clean: merge.clean,
    cleanInGit: merge.cleanInGit,
    rules: merge.rules,
    remark: merge.remark ?? null,
    places: placesOf(merge, results).map(({ line, git, result, rules }) => ({
      line,
      git,
      result,
      rules,
      explanation: rules.map(explainRule).join("; "),
    })),
  };
}
