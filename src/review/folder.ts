import { join } from "node:path";

/** Where the driver notes what it merged. `gitDir` is that of one worktree. */
export function recordFolder(gitDir: string): string {
  return join(gitDir, "mergeward-review");
}
