import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode, fileFailure } from "../../system/files";
import { entryAt, readText } from "./disk";

const RETRY_MILLISECONDS = 50;
/** A lock is empty only between its creation and the first write. */
const EMPTY_LOCK_MILLISECONDS = 2_000;
/** No run takes this long, so the process id has been given to another program. */
const OLD_LOCK_MILLISECONDS = 60_000;

/** One run at a time: a second could take the first one's shim for the user's hook. */
export async function withLock<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const lock = join(folder, "mergeward.lock");
  while (!take(lock)) {
    if (isAbandoned(lock)) rmSync(lock, { force: true });
    else await sleep(RETRY_MILLISECONDS);
  }
  try {
    return await work();
  } finally {
    rmSync(lock, { force: true });
  }
}

function take(lock: string): boolean {
  try {
    writeFileSync(lock, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    // A full disk lets the file be created, and then refuses its content.
    if (entryAt(lock)?.size === 0) rmSync(lock, { force: true });
    throw fileFailure("write", lock, error);
  }
}

function isAbandoned(lock: string): boolean {
  let holder: number;
  try {
    holder = Number(readText(lock));
  } catch {
    // It was released in the meantime, or is another user's: its age decides.
    holder = 0;
  }
  const age = Math.abs(Date.now() - (entryAt(lock)?.mtimeMs ?? Date.now()));
  if (!(holder > 0)) return age > EMPTY_LOCK_MILLISECONDS;
  return age > OLD_LOCK_MILLISECONDS || holder === process.pid || !isRunning(holder);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
