/** How the user can call mergeward here, for the commands that messages suggest. */
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { shellWord } from "../text/printable";
import { isWithin } from "./paths";

const NAME = "mergeward";

/** Each tool fetches a package for one run into a folder that is named so. */
const ONE_OFF_RUNNERS: readonly (readonly [RegExp, string])[] = [
  [/[\\/]_npx[\\/]/, "npx"],
  [/[\\/]pnpm(?:-cache)?[\\/]dlx[\\/]/, "pnpm dlx"],
  [/[\\/]dlx-\d+\b/, "yarn dlx"],
  [/[\\/]bunx-\d+-/, "bunx"],
];

let known: string | undefined;

export function commandName(): string {
  // Set by the sh entry points, which run the copy that `install` keeps under the Git directory.
  return process.env.MERGEWARD_COMMAND || (known ??= nameOf(process.argv[1] ?? ""));
}

function nameOf(script: string): string {
  // Yarn's Plug'n'Play keeps packages in a cache, and names the project in NODE_OPTIONS.
  const project = process.versions.pnp
    ? (/[^\s"]*(?=[\\/]\.pnp\.c?js)/.exec(process.env.NODE_OPTIONS ?? "")?.[0] ?? "")
    : /^.*?(?=[\\/]node_modules[\\/])/.exec(script)?.[0];
  const runner = ONE_OFF_RUNNERS.find(([folder]) => folder.test(project ?? ""))?.[1];
  if (runner && project) return oneOffCommand(runner, project);
  if (process.versions.pnp) return `yarn ${NAME}`;
  if (isOnPath(script, project)) return NAME;
  const isDependency =
    project &&
    isWithin(project, process.cwd()) &&
    existsSync(join(project, "node_modules/.bin", NAME));
  return isDependency ? `npx ${NAME}` : `node ${shellWord(script.replaceAll("\\", "/"))}`;
}

/** The package may have come from a folder, a tarball or a Git address, where its name would not find it. */
function oneOffCommand(runner: string, folder: string): string {
  const source = sourceIn(folder);
  if (!source || !/[:/]/.test(source)) return `${runner} ${NAME}`;
  const path = /^(?:file|link):(.*)/.exec(source)?.[1];
  const from = path === undefined ? source : resolve(folder, path).replaceAll("\\", "/");
  return `${runner} --package ${shellWord(from)} ${NAME}`;
}

function sourceIn(folder: string): string | undefined {
  try {
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as {
      readonly dependencies?: Readonly<Record<string, string>>;
    };
    return manifest.dependencies?.[NAME];
  } catch {
    return undefined;
  }
}

/** Package scripts and the pre-commit framework add folders to PATH that the user's own shell lacks. */
function isOnPath(script: string, project: string | undefined): boolean {
  if (process.env.PRE_COMMIT || !existsSync(script)) return false;
  return (process.env.PATH ?? "").split(delimiter).some((folder) => {
    const command = join(folder, NAME);
    if (/node_modules[\\/]\.bin[\\/]?$/.test(folder) || !existsSync(command)) return false;
    // On Windows, npm puts a small script beside its node_modules in place of a link.
    return realpathSync(command) === realpathSync(script) || resolve(folder) === project;
  });
}
