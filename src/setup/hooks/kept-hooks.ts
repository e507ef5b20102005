/** The user's hooks, while shims have their places. A hook is copied before it is replaced. */
import * as fs from "node:fs";
import { join } from "node:path";
import { HOOK_NAMES, type HookName } from "../../hook/hooks";
import { renameFile } from "../../system/files";
import {
  attempt,
  entryAt,
  isEmpty,
  makeFolder,
  namesIn,
  readText,
  remove,
  replaceFile,
} from "../plan/disk";
import type { Change } from "../plan/plan";
import { KEPT_FOLDER } from "./shim";
import { shown, type Site } from "../site";

export const ownHooksDir = (site: Site): string => join(site.commonDir, "hooks");
export const keptDir = (site: Site): string => join(site.commonDir, KEPT_FOLDER);

const isOurHook = (file: string): boolean => HOOK_NAMES.some((name) => name === file);

/** The hook that the shim runs, and then those that it replaced, the latest first. */
export function keptHooks(site: Site, name: HookName): string[] {
  const kept = join(keptDir(site), name);
  const replaced = namesIn(keptDir(site)).filter((file) => file.startsWith(`${name}.replaced-`));
  return entryAt(kept)
    ? [kept, ...replaced.reverse().map((file) => join(keptDir(site), file))]
    : [];
}

/** `slot` is where the user's hook is now. */
export function planKeeping(site: Site, name: HookName, slot: string): Change[] {
  const kept = join(keptDir(site), name);
  if (isSame(slot, kept)) return [];
  const keep: Change = {
    summary: `keep your ${shown(site, slot)} as ${shown(site, kept)}, where it still runs`,
    apply() {
      makeFolder(keptDir(site));
      attempt("write", keptDir(site), () => linkNeighbours(site));
      attempt("write", kept, () => duplicate(slot, kept));
    },
  };
  if (!entryAt(kept)) return [keep];
  // Something wrote over our shim, or renamed it. The older hook is still the user's, and a
  // renamed shim goes on running it.
  let number = 1;
  while (entryAt(`${kept}.replaced-${number}`)) number++;
  const older = `${kept}.replaced-${number}`;
  const retire: Change = {
    summary: `set your earlier ${name} hook, which was replaced, aside as ${shown(site, older)}`,
    apply: () => attempt("write", older, () => renameFile(kept, older)),
  };
  return [retire, keep];
}

/** The hook may be a symlink to one of them. The shim links those that come later. */
function linkNeighbours(site: Site): void {
  for (const file of namesIn(ownHooksDir(site))) {
    const [original, link] = [join(ownHooksDir(site), file), join(keptDir(site), file)];
    if (isOurHook(file) || /\.(?:sample|replaced-\d+)$/.test(file) || entryAt(link)) continue;
    if (entryAt(original)?.isSymbolicLink()) duplicate(original, link);
    else if (process.platform !== "win32") fs.symlinkSync(`../hooks/${file}`, link);
  }
}

function duplicate(from: string, to: string): void {
  const entry = fs.lstatSync(from);
  if (entry.isSymbolicLink()) return fs.symlinkSync(fs.readlinkSync(from), to);
  try {
    fs.linkSync(from, to);
  } catch {
    // Not every file system has hard links.
    replaceFile(to, fs.readFileSync(from), entry.mode);
    fs.chmodSync(to, entry.mode);
  }
}

function isSame(first: string, second: string): boolean {
  const [a, b] = [entryAt(first), entryAt(second)];
  if (!a || a.mode !== b?.mode) return false;
  // In Git for Windows, the shim copies a folder that it would link.
  if (a.isDirectory())
    return namesIn(first).every((name) => isSame(join(first, name), join(second, name)));
  return a.isSymbolicLink()
    ? fs.readlinkSync(first) === fs.readlinkSync(second)
    : readText(first) === readText(second);
}

/** Our links and copies are deleted. The rest is the user's, and goes to hooks/ if there is room. */
export function clearKeptFolder(site: Site): void {
  const [folder, hooks] = [keptDir(site), ownHooksDir(site)];
  if (namesIn(hooks).some((file) => readText(join(hooks, file)).includes(KEPT_FOLDER))) return;
  for (const file of namesIn(folder)) {
    const [path, home] = [join(folder, file), join(hooks, file)];
    const isUsers = isOurHook(file.replace(/\.replaced-\d+$/, ""));
    if ((entryAt(path)?.isSymbolicLink() && !isUsers) || isSame(path, home)) remove(path);
    else if (!entryAt(home)) {
      makeFolder(hooks);
      attempt("write", home, () => renameFile(path, home));
    }
  }
  if (isEmpty(folder)) remove(folder);
}
