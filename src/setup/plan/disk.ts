/** Files that may be missing. Text is read as Latin-1, which gives back any bytes unchanged. */
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Failure } from "../../failure";
import { errorCode, fileFailure, readBytes, renameFile, writeAtomically } from "../../system/files";

/** Runs a file operation, and words its error for the user. `action` is a verb. */
export function attempt<T>(action: string, path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw error instanceof Failure ? error : fileFailure(action, path, error);
  }
}

/** Does not follow a symlink. */
export function entryAt(path: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(path);
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) return undefined;
    throw fileFailure("read", path, error);
  }
}

export function isFile(path: string): boolean {
  return fs.existsSync(path) && fs.statSync(path).isFile();
}

/** Asks as Git does before it runs a hook, so that a `noexec` mount counts. */
export function isExecutable(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}

/** Empty if there is no such file. */
export function readText(path: string): string {
  return isFile(path) ? readBytes(path).toString("latin1") : "";
}

export function namesIn(folder: string): string[] {
  if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory()) return [];
  return attempt("read", folder, () => fs.readdirSync(folder)).sort();
}

export function makeFolder(folder: string): void {
  attempt("create", folder, () => fs.mkdirSync(folder, { recursive: true }));
}

/** Writes through a symlink, and keeps the mode. */
export function editText(path: string, text: string): void {
  makeFolder(dirname(path));
  writeAtomically(fs.existsSync(path) ? fs.realpathSync(path) : path, Buffer.from(text, "latin1"));
}

/** Puts a new file in the place of whatever is there, a symlink too, all at once. */
export function replaceFile(path: string, content: Uint8Array, mode: number): void {
  makeFolder(dirname(path));
  const fresh = join(dirname(path), `.mergeward-${process.pid}-new.tmp`);
  remove(fresh);
  try {
    writeAtomically(fresh, content, mode);
    renameFile(fresh, path);
  } catch (error) {
    throw fileFailure("write", path, error instanceof Failure ? error.cause : error);
  }
}

export function remove(path: string): void {
  if (entryAt(path))
    attempt("delete", path, () => fs.rmSync(path, { recursive: true, maxRetries: 5 }));
}

export function isEmpty(path: string): boolean {
  const entry = entryAt(path);
  return entry?.isDirectory() ? namesIn(path).length === 0 : entry?.size === 0;
}

export async function inTemporaryFolder<T>(work: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = attempt("write", tmpdir(), () => fs.mkdtempSync(join(tmpdir(), "mergeward-")));
  try {
    return await work(folder);
  } finally {
    // Windows keeps a folder in which a process is still ending.
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  }
}

/** Deletes the half-written files that a killed run left in a folder. */
export function removeLeftovers(folder: string): void {
  for (const name of namesIn(folder))
    if (/^\.mergeward-\d+-\w+\.tmp$/.test(name)) remove(join(folder, name));
}
