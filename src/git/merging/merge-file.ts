import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { MarkerOptions } from "../../conflict/hunks";
import { listSides, mapSides, type Side, type Sides } from "../../conflict/sides";
import type { LineMerge, LineResult } from "../../merge/options";
import { isBinaryToGit } from "../../text/encoding";
import { gitFailure, tryGitSync, type GitResult } from "../run";

const USAGE_ERROR = 129;
/** `git merge-file` exits with the number of conflicts, up to this; more means that it failed. */
export const MOST_CONFLICTS = 127;

/** `git merge` diffs with histogram, and `merge-file` can from Git 2.44. */
let hasHistogram = true;

/** Step 1: `git merge-file`. */
export const gitLineMerge: LineMerge = (sides, markers, favor) => {
  if (listSides(sides).some(isBinaryToGit)) return undefined;
  const folder = mkdtempSync(join(tmpdir(), "mergeward-"));
  try {
    const files = mapSides(sides, (content, name) => {
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    });
    return mergeFilesByLines(files, markers, favor);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
};

/** Changes none of the files. */
export function mergeFilesByLines(
  files: Sides<string>,
  { size, style, labels }: MarkerOptions,
  favor?: Side,
): LineResult {
  // The style is a flag, because outside a repository `merge-file` may read no config.
  const command = ["-c", "merge.conflictStyle=merge", "merge-file", "--stdout"];
  const flags = [
    `--marker-size=${size}`,
    ...(style === "merge" ? [] : [`--${style}`]),
    ...(favor ? [`--${favor}`] : []),
  ];
  const names = [labels.ours, labels.base, labels.theirs].flatMap((label) => ["-L", label]);
  const operands = ["--", files.ours, files.base, files.theirs];
  const run = (...algorithm: string[]): GitResult =>
    tryGitSync([...command, ...flags, ...algorithm, ...names, ...operands], { cwd: "." });
  let result = hasHistogram ? run("--diff-algorithm=histogram") : run();
  if (hasHistogram && result.status === USAGE_ERROR) [hasHistogram, result] = [false, run()];
  if (result.status > MOST_CONFLICTS) throw gitFailure(["merge-file"], result);
  return { content: result.stdout, clean: result.status === 0 };
}
