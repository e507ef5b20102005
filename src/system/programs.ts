import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export function hasGit(): boolean {
  const name = process.platform === "win32" ? "git.exe" : "git";
  return (process.env.PATH ?? "").split(delimiter).some((folder) => existsSync(join(folder, name)));
}
