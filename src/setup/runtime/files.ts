import { createHash } from "node:crypto";
import { join } from "node:path";
import { readBytes } from "../../system/files";
import { isExecutable, isFile } from "../plan/disk";
import type { InstallRecord } from "./record";

/** Contents by path in the runtime. */
export type Files = ReadonlyMap<string, Buffer>;

export function digest(bytes: Buffer): string {
  return createHash("sha256").update(bytes).digest("hex");
}

export function holds(runtime: string, path: string, expected: string): boolean {
  const file = join(runtime, path);
  return (isProgram(path) ? isExecutable : isFile)(file) && digest(readBytes(file)) === expected;
}

/** The files of a runtime that are not as they were installed. */
export function damagedFiles(runtime: string, { files }: InstallRecord): string[] {
  return Object.keys(files).filter((path) => !holds(runtime, path, files[path]!));
}

/** Told by name, because a package manager may drop the modes. */
export function isProgram(path: string): boolean {
  return /^hooks\/[^.]+$/.test(path);
}
