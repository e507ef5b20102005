import { isUtf8 } from "node:buffer";
import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { resolve } from "node:path";
import { Failure } from "../failure";
import { errorCode } from "../system/files";
import { pathFromBytes, pathToBytes } from "../system/paths";

export interface GitResult {
  readonly status: number;
  readonly stdout: Buffer;
  readonly stderr: string;
}

export interface GitOptions {
  readonly cwd: string;
  readonly input?: Uint8Array | string | undefined;
  readonly env?: Readonly<Record<string, string>>;
  readonly timeout?: number;
}

export class GitMissing extends Failure {
  constructor() {
    super("git is not on PATH. Install Git 2.34 or later.");
  }
}

/** A file-system monitor is a program that the repository's config names: never start one. */
const SAFE_FLAGS = ["-c", "core.fsmonitor=", "--no-optional-locks"];

/** Loaded late: most runs of the driver start no process, and this module is slow to load. */
function processes(): typeof import("node:child_process") {
  return process.getBuiltinModule("node:child_process");
}

/** The user's own pathspec mode would change the meaning of our `:(literal)` pathspecs. */
function environment(extra: GitOptions["env"]): NodeJS.ProcessEnv {
  return {
    ...process.env,
    GIT_LITERAL_PATHSPECS: "0",
    GIT_GLOB_PATHSPECS: "0",
    GIT_NOGLOB_PATHSPECS: "0",
    GIT_ICASE_PATHSPECS: "0",
    ...extra,
  };
}

export function startGit(
  args: readonly string[],
  { cwd, input, env, timeout }: GitOptions,
): ChildProcessWithoutNullStreams {
  const child = processes().spawn("git", [...SAFE_FLAGS, ...args], {
    cwd,
    env: environment(env),
    timeout,
  });
  // Git may exit without reading all of its input; its status tells whether that is a fault.
  child.stdin.on("error", () => {}).end(input);
  return child;
}

/** Collects the status and error output of a process whose output the caller reads. */
export function finished(
  child: ChildProcessWithoutNullStreams,
): Promise<Omit<GitResult, "stdout">> {
  let stderr = "";
  child.stderr.setEncoding("utf8").on("data", (chunk: string) => (stderr += chunk));
  return new Promise((done, reject) => {
    child.on("error", (error) => reject(errorCode(error) === "ENOENT" ? new GitMissing() : error));
    child.on("close", (status) => done({ status: status ?? 255, stderr }));
  });
}

/** Runs Git and leaves its status to the caller. */
export async function tryGit(args: readonly string[], options: GitOptions): Promise<GitResult> {
  const child = startGit(args, options);
  const chunks: Buffer[] = [];
  child.stdout.on("data", (chunk: Buffer) => chunks.push(chunk));
  return { ...(await finished(child)), stdout: Buffer.concat(chunks) };
}

export function tryGitSync(args: readonly string[], { cwd, input, env }: GitOptions): GitResult {
  const options = { cwd, input, env: environment(env), maxBuffer: Infinity };
  const { error, status, stdout, stderr } = processes().spawnSync(
    "git",
    [...SAFE_FLAGS, ...args],
    options,
  );
  // Git may exit without reading all of its input; its status tells whether that is a fault.
  if (error && errorCode(error) !== "EPIPE")
    throw errorCode(error) === "ENOENT" ? new GitMissing() : error;
  return { status: status ?? 255, stdout, stderr: stderr.toString() };
}

export async function git(args: readonly string[], options: GitOptions): Promise<Buffer> {
  const result = await tryGit(args, options);
  if (result.status !== 0) throw gitFailure(args, result);
  return result.stdout;
}

/** The path of a file under the Git directory of the current worktree. */
export async function gitPath(cwd: string, name: string): Promise<string> {
  return resolve(
    cwd,
    (await git(["rev-parse", "--git-path", name], { cwd })).toString().slice(0, -1),
  );
}

export function gitFailure(
  args: readonly string[],
  { status, stderr }: Omit<GitResult, "stdout">,
): Failure {
  return new Failure(`git ${args[0]} failed: ${stderr.trim() || `exit code ${status}`}`);
}

export function linesOf(output: Buffer): string[] {
  return output
    .toString()
    .split("\n")
    .filter((line) => line !== "");
}

/** Splits the output of a command that was given `-z`. */
export function fieldsOf(output: Buffer): string[] {
  if (isUtf8(output)) return output.toString().split("\0").slice(0, -1);
  const fields: string[] = [];
  for (let start = 0, end; (end = output.indexOf(0, start)) >= 0; start = end + 1) {
    fields.push(pathFromBytes(output.subarray(start, end)));
  }
  return fields;
}

export function nulSeparated(paths: readonly string[]): Buffer {
  return pathToBytes(paths.map((path) => `${path}\0`).join(""));
}

/** In C's quotes, as Git reads a path that may hold any byte. */
export function quotedPath(path: string): string {
  const octal = (byte: string): string => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `"${pathToBytes(path)
    .toString("latin1")
    .replace(/[^ -~]|["\\]/g, octal)}"`;
}

export function literalPathspec(path: string): string {
  return path === "" ? "." : `:(literal)${path}`;
}
