/** Shims that another tool has renamed or moved, often to call them from a hook of its own. */
import { join } from "node:path";
import type { HookName } from "../../hook/hooks";
import { entryAt, namesIn, readText } from "../plan/disk";
import type { Site } from "../site";
import { isShimOf, KEPT_FOLDER } from "./shim";

/** Enough for hooks/NAME.d/FILE and hooks/TOOL/NAME/FILE. */
const DEEPEST_FOLDER = 3;
/** A hook may be a compiled program, which is not worth reading. */
const LARGEST_SHIM_BYTES = 100_000;

/** In hooks/, and in folders beside it such as hooks.old/. `slot` is the shim's proper place. */
export function movedShims(site: Site, name: HookName, slot: string): string[] {
  return namesIn(site.commonDir)
    .filter((folder) => /hook/i.test(folder) && folder !== KEPT_FOLDER)
    .flatMap((folder) => smallFiles(join(site.commonDir, folder), DEEPEST_FOLDER))
    .filter((path) => path !== slot && isShimOf(readText(path), name));
}

function smallFiles(path: string, depth: number): string[] {
  const entry = entryAt(path);
  if (entry?.isFile()) return entry.size <= LARGEST_SHIM_BYTES ? [path] : [];
  if (!entry?.isDirectory() || depth === 0) return [];
  return namesIn(path).flatMap((name) => smallFiles(join(path, name), depth - 1));
}
