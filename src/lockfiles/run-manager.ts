import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { Failure } from "../failure";
import { regenerateCommand, type Manager } from "../merge/kinds/lockfile/managers";
import { errorCode } from "../system/files";
import { mirrorProject } from "./mirror";

export interface Invocation {
  readonly folder: string;
  readonly signal: AbortSignal;
}

const LINES_OF_OUTPUT_SHOWN = 12;

/** What each manager needs to write the file unattended, beyond the command that we name to users. */
const EXTRA_FLAGS: Readonly<Record<Manager, readonly string[]>> = {
  npm: ["--no-audit", "--no-fund"],
  // pnpm otherwise trusts a file whose ranges match the manifests, and keeps its outdated peers.
  pnpm: ["--no-frozen-lockfile", "--fix-lockfile"],
  "yarn-classic": ["--non-interactive", "--no-bin-links", "--ignore-engines"],
  "yarn-berry": [],
  bun: [],
};

/** With CI set, Yarn refuses to write the lockfile. */
const BERRY_VARIABLES = { YARN_ENABLE_IMMUTABLE_INSTALLS: "0", YARN_ENABLE_SCRIPTS: "0" };

export async function runManager(manager: Manager, invocation: Invocation): Promise<void> {
  const [program = "", ...words] = regenerateCommand(manager).split(" ");
  const args = [...words, ...EXTRA_FLAGS[manager]];
  if (program === "yarn") await checkYarnGeneration(manager, invocation);
  if (manager === "yarn-classic")
    await inMirror(invocation, (mirror) => run(program, args, mirror));
  else await run(program, args, invocation, manager === "yarn-berry" ? BERRY_VARIABLES : {});
}

/**
 * Yarn 1 always installs, and `--modules-folder` does not hold for workspaces. The mirror lies in
 * the project, so that the settings in the folders above still apply.
 */
async function inMirror(
  invocation: Invocation,
  work: (mirror: Invocation) => Promise<string>,
): Promise<void> {
  const folder = mkdtempSync(join(invocation.folder, ".mergeward-"));
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  process.once("exit", remove);
  try {
    mirrorProject(invocation.folder, folder);
    await work({ ...invocation, folder });
  } finally {
    process.off("exit", remove);
    remove();
  }
}

/** Yarn 1 skips `--mode` as unknown, so on a later Yarn's project it would install and run scripts. */
async function checkYarnGeneration(manager: Manager, invocation: Invocation): Promise<void> {
  const version = /^\d+\.\S+/m.exec(await run("yarn", ["--version"], invocation))?.[0] ?? "unknown";
  if (version.startsWith("1.") === (manager === "yarn-classic")) return;
  const needed = manager === "yarn-classic" ? "Yarn 1" : "Yarn 2 or later";
  throw new Failure(
    `it needs ${needed}, but yarn here is version ${version}. Switch to that Yarn.`,
  );
}

/** Resolves to the output. */
function run(
  program: string,
  args: readonly string[],
  { folder, signal }: Invocation,
  variables: Readonly<Record<string, string>> = {},
): Promise<string> {
  // On Windows the managers are batch files, which only a shell can start.
  const shell = process.platform === "win32";
  const child = spawn(program, shell ? args.map((arg) => `"${arg}"`) : args, {
    cwd: folder,
    env: { ...process.env, npm_config_ignore_scripts: "true", ...variables },
    stdio: ["ignore", "pipe", "pipe"],
    shell,
    signal,
    killSignal: "SIGKILL",
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (chunk: string) => (output += chunk));
  return new Promise((done, reject) => {
    child.on("error", (error) => {
      if (signal.aborted) reject(new Failure(`${program} was stopped.`));
      else if (errorCode(error) !== "ENOENT") reject(error);
      else reject(new Failure(`${program} is not on PATH. Install it and try again.`));
    });
    child.on("close", (status) => {
      const lines = stripVTControlCharacters(output).trim().split(/\r?\n/);
      if (status === 0) return done(lines.join("\n"));
      const last = lines.slice(-LINES_OF_OUTPUT_SHOWN).join("\n");
      reject(new Failure(`${program} failed. Mend what it reports and try again.\n${last}`));
    });
  });
}
