import { join } from "node:path";
import { version } from "../../package.json";
import { HOOK_NAMES } from "../hook/hooks";
import { print, printError } from "../system/output";
import { localAttributes, planAttributes, sharedAttributes } from "./attributes/attributes";
import { otherDriverNotes } from "./attributes/other-drivers";
import { carryOut, DRY_RUN_NOTICE } from "./plan/carry-out";
import { planConfig } from "./config/config";
import { isEmpty } from "./plan/disk";
import { huskyFolder, planHooks } from "./hooks/hooks";
import { ownHooksDir } from "./hooks/kept-hooks";
import { excludeFile } from "./hooks/lefthook";
import { localConfigFile } from "./hooks/lefthook-config";
import { asPackageScript, isPackageScript } from "./package-script";
import { combine, type Plan } from "./plan/plan";
import { planRuntime } from "./runtime/runtime";
import { findSite, recorded, type Site } from "./site";

export interface SetupRequest {
  readonly cwd: string;
  readonly shared: boolean;
  readonly dryRun: boolean;
}

export async function install(request: SetupRequest): Promise<void> {
  if (isPackageScript()) await asPackageScript(request.cwd, (site) => installAt(site, request));
  else await installAt(await findSite(request.cwd), request);
}

async function installAt(site: Site, { shared, dryRun }: SetupRequest): Promise<void> {
  const { changes, notes, tasks } = await carryOut(site, dryRun, (now) => planInstall(now, shared));
  // A package script runs with each install of the dependencies, and has said all this before.
  if (changes.length > 0 || !isPackageScript()) {
    for (const note of [...notes, ...(await otherDriverNotes(site))])
      printError(`mergeward: ${note}\n`);
  }
  for (const task of tasks) print(`\n${task}\n\n`);
  if (dryRun) print(DRY_RUN_NOTICE);
  else if (tasks.length > 0)
    print(`mergeward ${version} is installed, but the hooks above are not in force yet.\n`);
  else if (changes.length > 0)
    print(`mergeward ${version} is installed. "git mergeward doctor" checks it.\n`);
  else if (!isPackageScript())
    print(`mergeward ${version} is installed already; nothing was changed.\n`);
}

/** Each part comes after those that it calls, so that a run may be cut off anywhere. */
async function planInstall(site: Site, shared: boolean): Promise<Plan> {
  const history = {
    shared: shared || (site.record?.shared ?? false),
    foundEmpty: site.record?.foundEmpty ?? emptyPlaces(site),
  };
  const [runtime, config, attributes, hooks] = await Promise.all([
    planRuntime(site, history),
    planConfig(site, true),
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
