import { lstatSync, mkdirSync, readFileSync, readlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { Failure } from "../../failure";
import { checkSize } from "../../scan/content";
import { errorCode, fileFailure, writeAtomically } from "../../system/files";
import { pathToBytes } from "../../system/paths";
import { decode, type Decoded } from "../../text/encoding";
import type { Target } from "../file";

/** Someone else has written the file since it was read. */
export class ChangedOnDisk extends Failure {}

export function absolutePath({ place, path }: Target): string {
  return join(place.root, path);
}

/** A file's content or a symlink's target; `undefined` if the path is neither. */
export function readDisk(target: Target): Buffer | undefined {
  const path = pathToBytes(absolutePath(target));
  try {
    const stats = lstatSync(path);
    if (stats.isSymbolicLink()) return readlinkSync(path, "buffer");
    return stats.isFile() ? readFileSync(path) : undefined;
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw fileFailure("read", target.shown, error);
  }
}

export function sameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a && b ? Buffer.compare(a, b) === 0 : a === b;
}

export function expectOnDisk(target: Target, expected: Uint8Array | undefined): void {
  if (sameBytes(readDisk(target), expected)) return;
  throw new ChangedOnDisk(
    `${target.shown} has changed on disk since it was read, so it was not overwritten. Run the command again.`,
  );
}

/** Writes the file all at once, and only if it still is as it was last seen. */
export function replaceOnDisk(
  target: Target,
  expected: Uint8Array | undefined,
  content: Uint8Array,
): void {
  expectOnDisk(target, expected);
  if (sameBytes(expected, content)) return;
  const path = absolutePath(target);
  if (!expected) mkdirSync(pathToBytes(dirname(path)), { recursive: true });
  writeAtomically(path, content, target.stages?.ours?.mode === "100755" ? 0o777 : 0o666);
}

export function textOnDisk(target: Target): {
  onDisk: Buffer | undefined;
  content: Decoded | undefined;
} {
  const onDisk = readDisk(target);
  checkSize(target.shown, onDisk?.length ?? 0);
  return { onDisk, content: onDisk && decode(onDisk) };
}
