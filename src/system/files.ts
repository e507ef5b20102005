import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { Failure, messageOf } from "../failure";
import { pathToBytes } from "./paths";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the name.",
  ENOTDIR: "there is no such file or folder. Check the name.",
  EISDIR: "it is a folder. Name a file.",
  EACCES: "permission is denied. Check the permissions of the file and its folder.",
  EPERM:
    "permission is denied. Check the permissions of the file and its folder, and close any program that has it open.",
  EBUSY: "another program has it open. Close that program and try again.",
  EROFS: "the file system is read-only. Work on a writable copy.",
  ENOSPC: "the disk is full. Free some space and try again.",
  EDQUOT: "the disk quota is used up. Free some space and try again.",
  EFBIG: "it would pass the limit on file size. Raise the limit and try again.",
};

const IN_USE_ON_WINDOWS = ["EPERM", "EACCES", "EBUSY"];
const RETRY_AFTER_MILLISECONDS = [10, 20, 50, 100, 200, 400, 800, 1500];

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Words a system error for the user. `action` is a verb: "read", "write". */
export function fileFailure(action: string, path: string, error: unknown): Failure {
  const cause = CAUSES[errorCode(error) ?? ""] ?? messageOf(error);
  return new Failure(`Cannot ${action} ${path}: ${cause}`, { cause: error });
}

export function readBytes(path: string): Buffer {
  try {
    return fs.readFileSync(pathToBytes(path));
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

/**
 * Replaces a file all at once, or leaves it as it was. It keeps the mode and, where allowed, the
 * owner. `mode` is for a new file. The usual package for this job does not notice a short write,
 * and so would put a cut-off file in place on a full disk.
 */
export function writeAtomically(path: string, content: Uint8Array | string, mode?: number): void {
  const target = pathToBytes(path);
  const temporary = pathToBytes(join(dirname(path), `.mergeward-${process.pid}-${Date.now()}.tmp`));
  try {
    const old = fs.statSync(target, { throwIfNoEntry: false });
    // A rename would get round the file's own permissions, and root is never refused.
    if (old && (old.mode & 0o222) === 0)
      throw new Error("it is read-only. Make it writable (chmod u+w).");
    const descriptor = fs.openSync(temporary, "wx", old ? 0o600 : (mode ?? 0o666));
    try {
      fs.writeFileSync(descriptor, content);
      if (old) keepOwnerAndMode(descriptor, old);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    renameFile(temporary, target);
  } catch (error) {
    if (fs.existsSync(temporary)) fs.unlinkSync(temporary);
    throw fileFailure("write", path, error);
  }
}

/** Windows refuses a rename while an editor or a virus scanner has either file open, mostly for moments. */
export function renameFile(from: fs.PathLike, to: fs.PathLike): void {
  for (const wait of process.platform === "win32" ? RETRY_AFTER_MILLISECONDS : []) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!IN_USE_ON_WINDOWS.includes(errorCode(error) ?? "")) throw error;
      pause(wait);
    }
  }
  fs.renameSync(from, to);
}

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function keepOwnerAndMode(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away.
  }
  fs.fchmodSync(descriptor, mode & 0o7777);
}
