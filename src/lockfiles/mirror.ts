import { constants, copyFileSync, mkdirSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";

/**
 * Fills `target` with all of a project but its `node_modules`. Each folder on the way to a
 * package.json is a real one, so that an install there writes nothing into the project. The other
 * folders are links. Files are copies, because Windows lets an ordinary user link only to folders.
 */
export function mirrorProject(folder: string, target: string): void {
  mkdirSync(target, { recursive: true });
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const [source, twin] = [join(folder, entry.name), join(target, entry.name)];
    if (entry.name === "node_modules" || source === target) continue;
    const stats = statSync(source, { throwIfNoEntry: false });
    if (entry.isDirectory() && holdsManifest(source, entry.name)) mirrorProject(source, twin);
    else if (stats?.isDirectory()) symlinkSync(source, twin, "junction");
    else if (stats?.isFile()) copyFileSync(source, twin, constants.COPYFILE_FICLONE);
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
