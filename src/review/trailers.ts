/** A Git client hides what the driver prints. With `mergeward.trailer`, the commit itself says it. */
import { appendFileSync, existsSync, readFileSync, rmSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { git } from "../git/run";
import { printable } from "../text/printable";
import { aftermathOf } from "./aftermath";
import { openRecord } from "./entries";
import { trailersDueFile } from "./folder";

const MOST_NAMED = 20;

/** `messageFile` is the first argument of prepare-commit-msg, and lies in the Git directory. */
export async function addTrailers(root: string, messageFile: string): Promise<void> {
  const gitDir = resolve(root, dirname(messageFile));
  if (!existsSync(trailersDueFile(gitDir))) return;
  const { latest } = await openRecord(root, gitDir);
  const awaiting = latest.filter(({ position }) => !aftermathOf(root, gitDir, position).commit);
  const paths = [...new Set(awaiting.map(({ path }) => printable(path)))];
  // Only now, as the commit that they were added to may have been called off.
  if (paths.length === 0) return rmSync(trailersDueFile(gitDir), { force: true });
  const more = paths.length > MOST_NAMED ? [`${paths.length - MOST_NAMED} more files`] : [];
  const trailers = [...paths.slice(0, MOST_NAMED), ...more].map(
    (name) => `--trailer=Merged-by-mergeward: ${name}`,
  );
  // `git merge` leaves its message's last line open, and the trailers would join the subject.
  if (readFileSync(messageFile).at(-1) !== 0x0a) appendFileSync(messageFile, "\n");
  const flags = ["--in-place", "--no-divider", "--if-exists=addIfDifferent"];
  await git(["interpret-trailers", ...flags, ...trailers, messageFile], { cwd: root });
}
