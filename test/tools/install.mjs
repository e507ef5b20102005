import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

/** The folder of the tools' commands. */
export const TOOLS = join(import.meta.dirname, "node_modules/.bin");

export default function installTools() {
  if (existsSync(TOOLS)) return;
  // The lockfile has prek for one platform only, which `npm ci` refuses.
  execSync("npm install --no-save --ignore-scripts --no-audit --no-fund", {
    cwd: import.meta.dirname,
    stdio: "inherit",
  });
}
