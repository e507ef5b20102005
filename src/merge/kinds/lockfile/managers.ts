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

/** `text` is any version of the file, with markers or without. It tells the two Yarns apart. */
export function managerOf(path: string, text: string): Manager | undefined {
  const manager = MANAGER_BY_NAME.get(baseName(path));
  return manager === "yarn-classic" && /^__metadata:/m.test(text) ? "yarn-berry" : manager;
}

/** The command that writes the file anew, to be run in its folder. */
export function regenerateCommand(manager: Manager): string {
  return COMMANDS[manager];
}
