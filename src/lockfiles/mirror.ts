import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";

/**
 * Fills `target` with links to all of a project but its `node_modules`. Each folder on the way to a
 * package.json is a real one, so that an install there writes nothing into the project.
 */
export function mirrorProject(folder: string, target: string): void {
  mkdirSync(target, { recursive: true });
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const [source, link] = [join(folder, entry.name), join(target, entry.name)];
    if (entry.name === "node_modules" || source === target) continue;
    if (entry.isDirectory() && holdsManifest(source, entry.name)) mirrorProject(source, link);
    else symlinkSync(source, link, "junction");
  }
}

function holdsManifest(folder: string, name: string): boolean {
  if (name === "node_modules" || name === ".git") return false;
  return readdirSync(folder, { withFileTypes: true }).some((entry) =>
    entry.isDirectory()
      ? holdsManifest(join(folder, entry.name), entry.name)
      : entry.name === "package.json",
  );
}
