/** Runs the installed pieces on samples, in a temporary folder. The user's own hooks never run. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sampleRepository } from "../../git/sample-repository";
import type { HookName } from "../../hook/hooks";
import { printable, shellWord } from "../../text/printable";
import { attempt, readText } from "../plan/disk";
import type { Installation, Site } from "../site";

const TIMEOUT_MILLISECONDS = 30_000;

const HASHBANG = "#!/usr/bin/env node\n";
const LICENCE = "// MIT\n";
const BODY = "run();\n";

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
export function tryDriver(site: Installation, command: string): string | undefined {
  return tryMerge(site, command, HEADER_SAMPLE) ?? tryMerge(site, command, SYNTAX_SAMPLE);
}

function tryMerge(site: Installation, command: string, sample: Sample): string | undefined {
  return inTemporaryFolder((folder) => {
    const write = (side: "base" | "ours" | "theirs"): string => {
      attempt("write", folder, () => writeFileSync(join(folder, side), sample[side]));
      return shellWord(join(folder, side));
    };
    const values: Readonly<Record<string, string>> = {
      O: write("base"),
      A: write("ours"),
      B: write("theirs"),
      L: "7",
      P: "sample.js",
      "%": "%",
    };
    const line = command.replace(/%(.)/g, (whole, letter: string) => values[letter] ?? whole);
    const { status, stderr } = spawnSync("sh", ["-c", line], {
      cwd: site.scope === "local" ? site.root : folder,
      env: { ...process.env, MERGEWARD: "", ...sample.env },
      timeout: TIMEOUT_MILLISECONDS,
    });
    if (status === 0 && readText(join(folder, "ours")) === sample.merged) return;
    return `It did not merge a sample: ${firstLine(stderr) || `exit code ${status}`}`;
  });
}

/** Returns a line for each hook that does not refuse conflict markers. */
export function tryHooks(site: Site, names: readonly HookName[]): string[] {
  return inTemporaryFolder((folder) => {
    const markers = ["<", "=", ">"].map((character) => `${character.repeat(7)}\n`).join(BODY);
    const { env, commit } = sampleRepository(folder, "sample.js", markers);
    const none = "0".repeat(commit.length);
    const inputs: Partial<Record<HookName, string>> = {
      "pre-push": `${commit} ${commit} refs/heads/sample ${none}\n`,
      "pre-receive": `${none} ${commit} refs/heads/sample\n`,
    };
    return names.flatMap((name) => {
      const args = name === "pre-push" ? [folder, folder] : [];
      const { status, stderr } = spawnSync("sh", [join(site.runtime, "hooks", name), ...args], {
        cwd: folder,
        env: { ...env, MERGEWARD: "", GIT_REFLOG_ACTION: "rebase (continue)" },
        input: inputs[name] ?? "",
        timeout: TIMEOUT_MILLISECONDS,
      });
      // A broken or reduced check refuses too, but names no rule.
      if (status !== 0 && String(stderr).includes("error conflict-marker")) return [];
      return [`${name} did not find sample markers: ${firstLine(stderr) || "it let them through"}`];
    });
  });
}

function inTemporaryFolder<T>(work: (folder: string) => T): T {
  const folder = attempt("write", tmpdir(), () => mkdtempSync(join(tmpdir(), "mergeward-")));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Our own line says more than those of a stack trace before it. */
function firstLine(output: Buffer | null): string {
  const lines = (output?.toString() ?? "").trim().split("\n");
  return printable(lines.find((line) => line.startsWith("mergeward")) ?? lines[0] ?? "");
}
