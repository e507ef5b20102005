/** The sh that Git runs editors, pagers and hooks with. PowerShell has none on its PATH. */
import type { SpawnSyncOptions, SpawnSyncReturns } from "node:child_process";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";

/** The path of that sh, or its bare name if it cannot be found. */
export function gitShell(): string {
  const candidates = process.platform === "win32" ? shellsOfGitForWindows() : ["/bin/sh"];
  return candidates.find(existsSync) ?? "sh";
}

/** Runs `sh ARGS` as Git would, with the tools that come with Git, such as `less` and `vi`, on PATH. */
export function runGitShell(
  args: readonly string[],
  options: SpawnSyncOptions,
): SpawnSyncReturns<string | Buffer> {
  const shell = gitShell();
  if (process.platform !== "win32") return spawnSync(shell, args, options);
  const env = options.env ?? process.env;
  const pathKey = Object.keys(env).find((key) => key.toUpperCase() === "PATH") ?? "PATH";
  return spawnSync(shell, args.map(quoteForMsys), {
    ...options,
    env: { ...env, [pathKey]: `${dirname(shell)}${delimiter}${env[pathKey] ?? ""}` },
    argv0: quoteForMsys(shell.replaceAll("\\", "/")),
    windowsVerbatimArguments: true,
  });
}

/** Git's own programs are in `ROOT/mingw64/libexec/git-core`. */
function shellsOfGitForWindows(): string[] {
  const programs = spawnSync("git", ["--exec-path"], { encoding: "utf8" }).stdout?.trim();
  return programs ? [join(programs, "../../../usr/bin/sh.exe")] : [];
}

/** That sh expands `*` and `{a,b}` in an argument without quotes, and reads backslashes its own way. */
function quoteForMsys(argument: string): string {
  return `"${argument.replace(/["\\]/g, "\\$&")}"`;
}
