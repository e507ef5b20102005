/** `review --report`: an entry as a folder in the form of those in fixtures/merge/. */
import { existsSync, mkdirSync } from "node:fs";
import { join, posix } from "node:path";
import { version } from "../../package.json";
import { fileFailure, writeAtomically } from "../system/files";
import type { StoredEntry } from "./entry";
import { readVersions } from "./record";

/** Returns the name of the new folder in `cwd`. Adding `expected` to it makes it a test. */
export function writeReport(cwd: string, entry: StoredEntry): string {
  const { path, rules, remark, command } = entry;
  const { sharedBase, ...byGit } = readVersions(entry);
  // A test has no commits, so its base must be the one that gave the result.
  const versions = sharedBase ? { ...byGit, base: sharedBase, "git-base": byGit.base } : byGit;
  const stem = `mergeward-report-${posix.basename(path).replace(/[^\w-]+/g, "-")}`;
  let name = stem;
  for (let copy = 2; existsSync(join(cwd, name)); copy++) name = `${stem}-${copy}`;
  try {
    mkdirSync(join(cwd, name));
  } catch (error) {
    throw fileFailure("create", name, error);
  }
  const write = (file: string, content: Uint8Array | string): void =>
    writeAtomically(join(cwd, name, file), content);
  for (const [side, content] of Object.entries(versions) as [string, Uint8Array][])
    write(side + posix.extname(path), content);
  const options = { path, ...entry.settings };
  write("case.json", `${JSON.stringify(options, undefined, 2)}\n`);
  write("about.json", `${JSON.stringify({ version, command, rules, remark }, undefined, 2)}\n`);
  return name;
}
