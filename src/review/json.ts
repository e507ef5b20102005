import type { StoredEntry } from "./entry";
import { explainRule } from "./lines";
import { placesOf } from "./places";
import { readVersions } from "./record";

/** Fields may be added within a version, but none is taken away or changed. */
const VERSION = 1;

export function reviewJson(entries: readonly StoredEntry[]): string {
  const files = entries.map((entry) => ({
    entry: entry.number,
    path: entry.path,
    command: entry.command || null,
    time: new Date(entry.time).toISOString(),
    labels: entry.labels,
    clean: entry.clean,
    cleanInGit: entry.cleanInGit,
    rules: entry.rules,
    remark: entry.remark ?? null,
    places: placesOf(entry, readVersions(entry)).map(({ line, git, result, rules }) => ({
      line,
      git,
      result,
      rules,
      explanation: rules.map(explainRule).join("; "),
    })),
  }));
  return `${JSON.stringify({ version: VERSION, files }, undefined, 2)}\n`;
}
