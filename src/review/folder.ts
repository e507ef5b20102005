import { writeFileSync } from "node:fs";
import { join } from "node:path";

/** Where the driver notes what it merged. `gitDir` is that of one worktree. */
export function recordFolder(gitDir: string): string {
  return join(gitDir, "mergeward-review");
}

/** While this file is there, hooks/prepare-commit-msg starts Node.js to add the trailers. */
export function trailersDueFile(gitDir: string): string {
  return join(gitDir, "mergeward-trailers-due");
}

export function askForTrailers(gitDir: string): void {
  writeFileSync(trailersDueFile(gitDir), "");
}
