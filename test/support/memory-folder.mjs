import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const FOLDER = "/dev/shm";
const ROOM = 4 * 1024 ** 3;

/**
 * A temporary folder in memory, where repositories take a third less time to make than on a disk.
 * `undefined` where there is none, or, as in most containers, it is small or runs no hooks.
 */
export function memoryFolder() {
  let trial;
  try {
    const { bavail, bsize } = statfsSync(FOLDER);
    trial = mkdtempSync(join(FOLDER, "mergeward-"));
    writeFileSync(join(trial, "hook"), "#!/bin/sh\n", { mode: 0o755 });
    const runsHooks = spawnSync(join(trial, "hook")).status === 0;
    return runsHooks && bavail * bsize >= ROOM ? FOLDER : undefined;
  } catch {
    return undefined;
  } finally {
    if (trial) rmSync(trial, { recursive: true });
  }
}
