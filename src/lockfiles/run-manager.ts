import { spawn } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { Failure } from "../failure";
import { regenerateCommand, type Manager } from "../merge/kinds/lockfile/managers";
import { errorCode } from "../system/files";

export interface Invocation {
  readonly folder: string;
  /** A folder that the manager may fill, and that is deleted afterwards. */
  readonly scratch: string;
  readonly signal: AbortSignal;
}

const LINES_OF_OUTPUT_SHOWN = 12;

/** Runs the command that we name to users, with what it needs to run unattended. */
export async function runManager(manager: Manager, invocation: Invocation): Promise<void> {
  const [program = "", ...args] = regenerateCommand(manager).split(" ");
  if (program === "yarn") await checkYarnGeneration(manager, invocation);
  await run(program, [...args, ...extraFlags(manager, invocation)], invocation, {
    // With CI set, Yarn refuses to write the lockfile.
    ...(manager === "yarn-berry" && {
      YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
      YARN_ENABLE_SCRIPTS: "0",
    }),
  });
}

function extraFlags(manager: Manager, { scratch }: Invocation): string[] {
  switch (manager) {
    case "npm":
      return ["--no-audit", "--no-fund"];
    case "pnpm":
      return ["--no-frozen-lockfile"];
    // It always installs, so the packages go elsewhere, and node_modules stays as it is.
    case "yarn-classic":
      return [
        "--non-interactive",
        "--no-bin-links",
        "--ignore-engines",
        "--modules-folder",
        scratch,
      ];
    default:
      return [];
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
