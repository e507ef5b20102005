import { join } from "node:path";
import { version } from "../../package.json";
import { GitMissing } from "../git/run";
import { HOOK_NAMES } from "../hook/hooks";
import { print, printError } from "../system/output";
import { localAttributes, planAttributes, sharedAttributes } from "./attributes/attributes";
import { carryOut } from "./plan/carry-out";
import { planConfig } from "./config/config";
import { isEmpty } from "./plan/disk";
import { huskyFolder, planHooks } from "./hooks/hooks";
import { ownHooksDir } from "./hooks/kept-hooks";
import { excludeFile } from "./hooks/lefthook";
import { localConfigFile } from "./hooks/lefthook-config";
import { combine, type Plan } from "./plan/plan";
import { planRuntime } from "./runtime/runtime";
import { findSite, NoRepository, recorded, type Site } from "./site";

export interface SetupRequest {
  readonly cwd: string;
  readonly shared: boolean;
  readonly dryRun: boolean;
}

export async function install({ cwd, shared, dryRun }: SetupRequest): Promise<void> {
  const automatic = /^(?:pre|post)?(?:prepare|install)$/.test(
    process.env.npm_lifecycle_event ?? "",
  );
  // A dependency's script runs inside the repository of someone who has not asked for this.
  if (automatic && /[\\/]node_modules[\\/]/.test(cwd)) return;
  const site = await findSite(cwd).catch((error: unknown) => {
    // An image or a tarball is built without a repository, and `npm ci` must pass there.
    if (automatic && (error instanceof NoRepository || error instanceof GitMissing)) return;
    throw error;
  });
  if (!site) return;
  const { changes, notes, tasks } = await carryOut(site, dryRun, (now) => planInstall(now, shared));
  for (const note of notes) printError(`mergeward: ${note}\n`);
  for (const task of tasks) print(`\n${task}\n\n`);
  if (dryRun) print("This was a dry run: nothing was changed.\n");
  else if (tasks.length > 0)
    print(`mergeward ${version} is installed, but the hooks above are not in force yet.\n`);
  else if (changes.length > 0)
    print(`mergeward ${version} is installed. "git mergeward doctor" checks it.\n`);
  else if (!automatic) print(`mergeward ${version} is installed already; nothing was changed.\n`);
}

/** Each part comes after those that it calls, so that a run may be cut off anywhere. */
async function planInstall(site: Site, shared: boolean): Promise<Plan> {
  const history = {
    shared: shared || (site.record?.shared ?? false),
    foundEmpty: site.record?.foundEmpty ?? emptyPlaces(site),
  };
  const [runtime, config, attributes, hooks] = await Promise.all([
    planRuntime(site, history),
    planConfig(site),
    planAttributes(site, shared),
    planHooks(site, shared),
  ]);
  return combine(runtime, config, { changes: attributes }, hooks);
}

/** `uninstall` deletes what it leaves empty, but for these. */
function emptyPlaces(site: Site): string[] {
  const husky = huskyFolder(site);
  const info = join(site.commonDir, "info");
  return [
    ownHooksDir(site),
    info,
    excludeFile(site),
    localAttributes(site),
    sharedAttributes(site),
    localConfigFile(site.root),
    ...(husky === undefined ? [] : HOOK_NAMES.map((name) => join(husky, name))),
  ]
    .filter(isEmpty)
    .map((path) => recorded(site, path));
}
