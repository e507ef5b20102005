/** Starts and stops a program by its name on PATH, on Windows too. */
import { spawn, spawnSync, type ChildProcess, type SpawnOptions } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";

/** `undefined` if Windows has no such program. Elsewhere the child reports that as an error. */
export function startProgram(
  name: string,
  args: readonly string[],
  options: SpawnOptions,
): ChildProcess | undefined {
  if (process.platform !== "win32") return spawn(name, args, options);
  // Given a bare name, Windows would first try the project's own `yarn.cmd`, or even `yarn.js`.
  const file = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => folder.replaceAll('"', ""))
    .filter((folder) => isAbsolute(folder))
    .flatMap((folder) => [".exe", ".bat", ".cmd"].map((ending) => join(folder, name + ending)))
    .find((path) => existsSync(path));
  if (!file) return undefined;
  if (file.endsWith(".exe")) return spawn(file, args, options);
  // Only a shell can start a batch file. The arguments are our own words, which need no quotes.
  return spawn([`"${file}"`, ...args].join(" "), { ...options, shell: true });
}

export function stopProgram(child: ChildProcess): void {
  // Ending the shell of a batch file alone would leave the manager to write the lockfile later.
  if (process.platform === "win32")
    spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"], { stdio: "ignore" });
  child.kill("SIGKILL");
}
