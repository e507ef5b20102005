/** Which files are lockfiles, and what writes them. Nothing heavy is loaded from here. */
import { baseName } from "../../../syntax/language";

export type Manager = "npm" | "pnpm" | "yarn-classic" | "yarn-berry" | "bun";

const MANAGER_BY_NAME = new Map<string, Manager>([
  ["package-lock.json", "npm"],
  ["npm-shrinkwrap.json", "npm"],
  ["pnpm-lock.yaml", "pnpm"],
  ["yarn.lock", "yarn-classic"],
  ["bun.lock", "bun"],
]);

/** Each updates the lockfile and runs no script. Yarn 1 cannot do so without installing. */
const COMMANDS: Readonly<Record<Manager, string>> = {
  npm: "npm install --package-lock-only --ignore-scripts",
  pnpm: "pnpm install --lockfile-only --ignore-scripts",
  "yarn-classic": "yarn install --ignore-scripts",
  "yarn-berry": "yarn install --mode=update-lockfile",
  bun: "bun install --lockfile-only --ignore-scripts",
};

export function isLockfile(path: string): boolean {
  return MANAGER_BY_NAME.has(baseName(path));
}

/** `texts` are versions of the file. If any is a later Yarn's, the project has moved on from Yarn 1. */
export function managerOf(path: string, ...texts: readonly string[]): Manager | undefined {
  const manager = MANAGER_BY_NAME.get(baseName(path));
  const isBerry = (text: string): boolean =>
    text.includes("\n__metadata:") || text.startsWith("__metadata:");
  return manager === "yarn-classic" && texts.some(isBerry) ? "yarn-berry" : manager;
}

/** The command that writes the file anew, to be run in its folder. */
export function regenerateCommand(manager: Manager): string {
  return COMMANDS[manager];
}
