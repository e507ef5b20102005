import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

interface Process {
  readonly parent: number;
  readonly program: string;
}

/** A shell, npx and its own shell may stand between Git and this process. */
const MOST_GENERATIONS = 8;

/** The id of the nearest Git among this process's ancestors. Windows does not tell. */
export function callingGit(): number | undefined {
  if (process.platform === "win32") return undefined;
  let id = process.ppid;
  for (let generation = 0; id > 0 && generation < MOST_GENERATIONS; generation++) {
    const found = describeProcess(id);
    if (!found) break;
    if (/(?:^|\/)git(?:-[a-z-]+)?$/.test(found.program)) return id;
    id = found.parent;
  }
  return undefined;
}

function describeProcess(id: number): Process | undefined {
  const file = `/proc/${id}/stat`;
  const { parent, program } =
    (existsSync(file)
      ? /\((?<program>.*)\) \S (?<parent>\d+)/s.exec(readFileSync(file, "utf8"))
      : /(?<parent>\d+) +(?<program>.*)/.exec(askPs(id))
    )?.groups ?? {};
  return program === undefined ? undefined : { parent: Number(parent), program };
}

function askPs(id: number): string {
  const args = ["-o", "ppid=", "-o", "comm=", "-p", String(id)];
  return spawnSync("ps", args, { encoding: "utf8" }).stdout ?? "";
}

export const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
