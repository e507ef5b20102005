import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The folder of the tools' commands. For the package managers, see managers.mjs. */
export const TOOLS = join(import.meta.dirname, "node_modules/.bin");

export default function installTools() {
  const manifest = JSON.parse(readFileSync(join(import.meta.dirname, "package.json"), "utf8"));
  const isInstalled = (name) => existsSync(join(TOOLS, "..", name, "package.json"));
  if (Object.keys(manifest.dependencies).every(isInstalled)) return;
  // The lockfile has prek for one platform only, which `npm ci` refuses.
  execSync("npm install --no-save --ignore-scripts --no-audit --no-fund", {
    cwd: import.meta.dirname,
    stdio: "inherit",
  });
}
