/** The mode that a resolved file is to have, on disk and in the index. */
import { chmodSync, lstatSync } from "node:fs";
import type { Side } from "../../conflict/sides";
import { EXECUTABLE_MODE, type Stages } from "../../git/operation/unmerged";
import { fileFailure } from "../../system/files";
import { pathToBytes } from "../../system/paths";
import type { Target } from "../file";
import { absolutePath } from "../read/disk";

/** As in Git, a change of mode by one side counts. Where the sides disagree, `preferred` does. */
export function mergedMode(stages: Stages | undefined, preferred: Side): string | undefined {
  const { base, ours, theirs } = stages ?? {};
  if (!ours || !theirs) return (ours ?? theirs)?.mode;
  if (ours.mode === base?.mode) return theirs.mode;
  return theirs.mode === base?.mode || preferred === "ours" ? ours.mode : theirs.mode;
}

/** Whoever may read an executable file may run it. */
export function setModeOnDisk(target: Target, mode: string): void {
  const path = pathToBytes(absolutePath(target));
  try {
    const plain = lstatSync(path).mode & 0o7666;
    chmodSync(path, mode === EXECUTABLE_MODE ? plain | ((plain & 0o444) >> 2) : plain);
  } catch (error) {
    throw fileFailure("change the mode of", target.shown, error);
  }
}
