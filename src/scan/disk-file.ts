import { closeSync, constants, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { Failure } from "../failure";
import { errorCode, fileFailure } from "../system/files";
import { pathToBytes } from "../system/paths";
import { isBinary, SNIFF_LENGTH } from "../text/encoding";
import { checkSize } from "./content";

export interface DiskFile {
  readonly bytes: Buffer;
  readonly executable: boolean;
}

/** What a listed file may have become, or have been all along: gone, a symlink, a folder. */
const NOT_A_FILE = ["ENOENT", "ENOTDIR", "ELOOP", "EISDIR", "ENXIO"];

/** `undefined` for anything but a regular file, and for a large binary, which is left unread. */
export function readDiskFile(path: string): DiskFile | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(
      pathToBytes(path),
      constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK,
    );
    const stats = fstatSync(descriptor);
    if (!stats.isFile() || (stats.size > 16 * SNIFF_LENGTH && startsBinary(descriptor)))
      return undefined;
    checkSize(path, stats.size);
    return { bytes: readFileSync(descriptor), executable: (stats.mode & 0o100) !== 0 };
  } catch (error) {
    if (NOT_A_FILE.includes(errorCode(error) ?? "")) return undefined;
    throw error instanceof Failure ? error : fileFailure("read", path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function startsBinary(descriptor: number): boolean {
  const head = Buffer.alloc(SNIFF_LENGTH);
  readSync(descriptor, head, 0, SNIFF_LENGTH, 0);
  return isBinary(head);
}
