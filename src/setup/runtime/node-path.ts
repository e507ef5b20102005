/** The file that tells the sh entry points where Node.js is. hooks/common.sh reads it. */
import { realpathSync } from "node:fs";
import { basename, delimiter, isAbsolute, join } from "node:path";
import satisfies from "semver/functions/satisfies";
import { engines } from "../../../package.json";
import { withSlashes } from "../../system/paths";
import { isExecutable, readText } from "../plan/disk";

export const NODE_PATH_FILE = "node-path";

export const SUPPORTED_NODE = "Node.js 20.19, or 22.12 or later";

/** Each upgrade under a version manager leaves a path behind that looks like another machine's. */
const MOST_MACHINES = 4;

export function isSupportedNode(version: string): boolean {
  return satisfies(version, engines.node, { includePrerelease: true });
}

/** One for each machine that has run `install` here. The first that exists is used. */
export function notedNodes(runtime: string): string[] {
  const text = Buffer.from(readText(join(runtime, NODE_PATH_FILE)), "latin1").toString();
  return text.split("\n").filter((line) => line !== "");
}

export function nodePathContent(runtime: string): Buffer {
  const [own, noted] = [withSlashes(ownNode()), notedNodes(runtime)];
  const paths =
    noted.find(isExecutable) === own
      ? noted
      : [own, ...noted.filter((path) => !isExecutable(path))].slice(0, MOST_MACHINES);
  return Buffer.from(paths.map((path) => `${path}\n`).join(""));
}

/** Bun would load the repository's .env and bunfig.toml in every hook, so it is the last resort. */
function ownNode(): string {
  if (!process.versions.bun) return process.execPath;
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .filter(isAbsolute)
    .map((folder) => join(folder, process.platform === "win32" ? "node.exe" : "node"))
    // `bun --bun` puts a link to itself first on PATH, under that name.
    .find((path) => isExecutable(path) && !basename(realpathSync(path)).startsWith("bun"));
  return onPath ?? process.execPath;
}
