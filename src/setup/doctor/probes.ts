/** Runs the installed pieces on samples, in a temporary folder. The user's own hooks never run. */
import { spawnSync } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../../failure";
import { sampleRepository, type SampleRepository } from "../../git/sample-repository";
import { runGitShell } from "../../git/shell";
import type { HookName } from "../../hook/hooks";
import { errorCode } from "../../system/files";
import { withSlashes } from "../../system/paths";
import { printable, shellWord } from "../../text/printable";
import { isOurs } from "../config/commands";
import { attempt, inTemporaryFolder, readText } from "../plan/disk";
import type { Installation } from "../site";

const TIMEOUT_MILLISECONDS = 30_000;

const HASHBANG = "#!/usr/bin/env node\n";
const LICENCE = "// MIT\n";
const BODY = "run();\n";

interface Place {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

/** Sides that Git conflicts on. */
interface Sample extends Readonly<Record<"base" | "ours" | "theirs" | "merged", string>> {
  readonly env?: NodeJS.ProcessEnv;
}

const HEADER_SAMPLE: Sample = {
  base: BODY,
  ours: LICENCE + BODY,
  theirs: HASHBANG + BODY,
  merged: HASHBANG + LICENCE + BODY,
};

/** It needs the parser, and so `auto`, which the user may have turned off. */
const SYNTAX_SAMPLE: Sample = {
  base: "const a = 1;\nconst b = 1;\n",
  ours: "const a = 2;\nconst b = 1;\n",
  theirs: "const a = 1;\nconst b = 2;\n",
  merged: "const a = 2;\nconst b = 2;\n",
  env: { GIT_CONFIG_PARAMETERS: "'mergeward.auto=safe'" },
};

/** The version that it reports, if it runs. Bun gives its own, with no "v". */
export function tryNode(path: string): string | undefined {
  const { stdout } = spawnSync(path, ["--version"], { timeout: TIMEOUT_MILLISECONDS });
  return /^v?\d+\.\d+\.\d+/.exec(String(stdout))?.[0];
}

/** Runs the command as Git would. Returns what went wrong, if anything. */
export function tryDriver(site: Installation, command: string): Promise<string | undefined> {
  return inSampleRepository(site, (folder, { env }) => {
    // A command of the user's may name a path in the repository, or a package that it has.
    const place =
      isOurs(command) || site.scope === "global"
        ? { cwd: folder, env }
        : { cwd: site.root, env: process.env };
    return (
      tryMerge(folder, place, command, HEADER_SAMPLE) ??
      tryMerge(folder, place, command, SYNTAX_SAMPLE)
    );
  });
}

function tryMerge(
  folder: string,
  place: Place,
  command: string,
  sample: Sample,
): string | undefined {
  const write = (side: "base" | "ours" | "theirs"): string => {
    attempt("write", folder, () => writeFileSync(join(folder, side), sample[side]));
    return shellWord(withSlashes(join(folder, side)));
  };
  const values: Readonly<Record<string, string>> = {
    O: write("base"),
    A: write("ours"),
    B: write("theirs"),
    L: "7",
    P: "merged.js",
    "%": "%",
  };
  const line = command.replace(/%(.)/g, (whole, letter: string) => values[letter] ?? whole);
  const { status, said } = runAsGit(line, [], { ...place, env: { ...place.env, ...sample.env } });
  if (status === 0 && readText(join(folder, "ours")) === sample.merged) return;
  return `It did not merge a sample: ${firstLine(said) || `exit code ${status}`}`;
}

/** Returns a line for each hook that does not refuse conflict markers. */
export function tryHooks(
  site: Installation,
  commands: ReadonlyMap<HookName, string>,
): Promise<string[]> {
  return inSampleRepository(site, (folder, { env, commit }) => {
    const none = "0".repeat(commit.length);
    const inputs: Partial<Record<HookName, string>> = {
      "pre-push": `${commit} ${commit} refs/heads/sample ${none}\n`,
      "pre-receive": `${none} ${commit} refs/heads/sample\n`,
    };
    const place = { cwd: folder, env: { ...env, GIT_REFLOG_ACTION: "rebase (continue)" } };
    return [...commands].flatMap(([name, command]) => {
      const args = name === "pre-push" ? [".", "."] : [];
      const { status, said } = runAsGit(command, args, place, inputs[name]);
      // A broken or reduced check refuses too, but names no rule.
      if (status !== 0 && said.includes("error conflict-marker")) return [];
      return [`${name} did not find sample markers: ${firstLine(said) || "it let them through"}`];
    });
  });
}

/** It has the site's runtime and staged markers, but not the user's settings, which may be at fault. */
function inSampleRepository<T>(
  site: Installation,
  work: (folder: string, sample: SampleRepository) => T,
): Promise<T> {
  return inTemporaryFolder((folder) => {
    const markers = ["<", "=", ">"].map((character) => `${character.repeat(7)}\n`).join(BODY);
    const sample = sampleRepository(folder, "sample.js", markers);
    const link = join(folder, ".git/mergeward");
    // Windows lets anyone make a junction. Elsewhere that is a symlink.
    attempt("write", link, () => symlinkSync(site.runtime, link, "junction"));
    return work(folder, sample);
  });
}

function runAsGit(
  command: string,
  args: readonly string[],
  { cwd, env }: Place,
  input = "",
): { readonly status: number | null; readonly said: string } {
  // The PATH that this was started with may lack the tools beside Git's shell, as well as the shell.
  const line = `PATH=$PATH:/usr/bin:/bin; ${command}${args.length > 0 ? ' "$@"' : ""}`;
  const { error, status, stderr } = runGitShell(["-c", line, "sh", ...args], {
    cwd,
    env: { ...env, MERGEWARD: "" },
    input,
    timeout: TIMEOUT_MILLISECONDS,
    // Under macOS's sh, the driver of an earlier release spins, and outlives any other signal.
    killSignal: "SIGKILL",
  });
  // That says nothing of the install, so it must not be told as one of its faults.
  if (error && status === null && errorCode(error) !== "ETIMEDOUT")
    throw new Failure(
      `This could not be tried, because Git's shell does not start: ${error.message}`,
    );
  return { status, said: String(stderr) };
}

/** Our own line says more than those of a stack trace before it. */
function firstLine(output: string): string {
  const lines = output.trim().split("\n");
  return printable(lines.find((line) => line.startsWith("mergeward")) ?? lines[0] ?? "");
}
