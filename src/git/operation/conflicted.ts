import { existsSync, readFileSync } from "node:fs";
import { fieldsOf, git, gitPath } from "../run";

/** The paths that conflicted in the commit that a rebase has stopped at, and were since resolved. */
export async function resolvedPaths(root: string): Promise<Set<string>> {
  const undo = fieldsOf(await git(["ls-files", "-z", "--resolve-undo"], { cwd: root }));
  // `git reset` wipes the index's record; the list in the commit message outlasts it.
  const message = await gitPath(root, "rebase-merge/message");
  const listed = existsSync(message) ? readFileSync(message, "utf8").matchAll(/^\S\t(.+)$/gm) : [];
  return new Set([
    ...undo.map((field) => field.slice(field.indexOf("\t") + 1)),
    ...Array.from(listed, (line) => line[1]!),
  ]);
}
