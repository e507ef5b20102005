/** What belongs to a lockfile. Paths are Git's, from the root. Nothing heavy is loaded from here. */
import { managerOf, regenerateCommand } from "../merge/kinds/lockfile/managers";
import { baseName } from "../syntax/language";
import { foldersAbove } from "../system/paths";

export { isLockfile } from "../merge/kinds/lockfile/managers";

const MANIFESTS = new Set(["package.json", "package.json5", "package.yaml"]);
const MANAGER_SETTINGS = new Set([
  ".npm-extension.cjs",
  ".npm-extension.mjs",
  ".npmrc",
  ".pnpmfile.cjs",
  ".pnpmfile.mjs",
  ".yarnrc",
  ".yarnrc.yml",
  "bunfig.toml",
  "pnpm-workspace.yaml",
]);

/**
 * Whether the manager may read `path` to write the lockfile, so that `path` must be resolved first.
 * Any manifest below the lockfile's folder may be a workspace's, and any patch a package's.
 */
export function isManifestOf(lockfile: string, path: string): boolean {
  const folder = foldersAbove(lockfile)[0]!;
  if (!path.startsWith(folder)) return false;
  if (/\.(?:patch|diff)$/.test(path)) return true;
  return MANIFESTS.has(baseName(path)) || MANAGER_SETTINGS.has(path.slice(folder.length));
}

/** The command that writes a lockfile anew in its folder. `text` is our version, or any other. */
export function lockfileCommand(lockfile: string, text: string): string {
  return regenerateCommand(managerOf(lockfile, text)!);
}
