/** `install --global` and `uninstall --global`. */
import { dirname, isAbsolute } from "node:path";
import { version } from "../../package.json";
import { Failure } from "../failure";
import { print, printError } from "../system/output";
import { installCommand } from "./advice";
import { planGlobalAttributes } from "./attributes/attributes";
import { otherDriverNotes } from "./attributes/other-drivers";
import { hasConfigHooks, planConfig, planConfigRemoval } from "./config/config";
import { FIRST_GIT_WITH_CONFIG_HOOKS, gitRunsConfigHooks } from "./hooks/config-hooks";
import { dropBlock } from "./plan/block-file";
import { applyPlan, DRY_RUN_NOTICE, showPlan } from "./plan/carry-out";
import { entryAt, isEmpty, makeFolder, remove } from "./plan/disk";
import { withLock } from "./plan/lock";
import { combine, type Plan } from "./plan/plan";
import { foreignEntries, planRuntime } from "./runtime/runtime";
import { shown, type UserSite } from "./site";
import { creatablePlaces, findUserSite } from "./user-site";

/** What to tell a user about the hooks of a global install. */
export async function globalHooksAdvice(site: UserSite, withHooks: boolean): Promise<string> {
  const inOne = 'To add them to a repository, run "git mergeward install" in it.';
  if (!(await gitRunsConfigHooks(site.root))) {
    const reason = withHooks ? `that a Git before ${FIRST_GIT_WITH_CONFIG_HOOKS} runs` : "";
    return `${`The global install has no hooks ${reason}`.trim()}. ${inOne}`;
  }
  return withHooks
    ? `A Git before ${FIRST_GIT_WITH_CONFIG_HOOKS} does not run the global hooks. ${inOne}`
    : `The global install has no hooks. ${inOne}\nTo add them to all, run "${installCommand(site)} --hooks".`;
}

/** With `hooks` left undefined, the hooks stay as they are. */
export async function installGlobally(
  cwd: string,
  dryRun: boolean,
  hooks: boolean | undefined,
): Promise<void> {
  const site = await findUserSite(cwd);
  if (hooks && !(await gitRunsConfigHooks(cwd))) {
    throw new Failure(
      `--hooks needs Git ${FIRST_GIT_WITH_CONFIG_HOOKS} or later. Leave it out, and run "git mergeward install" in each repository that is to have hooks.`,
    );
  }
  const withHooks = hooks ?? (await hasConfigHooks(site));
  // The runtime's folder is emptied of what it does not need, and may be a clone of mergeward.
  const [foreign] = foreignEntries(site);
  if (foreign !== undefined) {
    throw new Failure(
      `${shown(site, site.runtime)} is in use: it holds ${foreign}. Move it away, or set XDG_DATA_HOME to another folder.`,
    );
  }
  const { attributesFile } = site;
  const attributes = planGlobalAttributes(site);
  const earlierFile = site.record?.attributesFile ?? attributesFile;
  const places = creatablePlaces(site);
  const created = [
    ...new Set([...(site.record?.created ?? []), ...places.filter((path) => !entryAt(path))]),
  ];
  const foundEmpty = site.record?.foundEmpty ?? [attributesFile].filter(isEmpty);
  const { changes, notes } = await carryOut(site, dryRun, async () =>
    combine(
      { changes: earlierFile === attributesFile ? [] : dropBlock(site, earlierFile) },
      await planRuntime(site, { shared: false, foundEmpty, created, attributesFile }),
      await planConfig(site, withHooks),
      { changes: attributes },
    ),
  );
  for (const note of [...notes, ...(await otherDriverNotes(site))])
    printError(`mergeward: ${note}\n`);
  if (dryRun) return print(DRY_RUN_NOTICE);
  const state = changes.length > 0 ? "" : " already; nothing was changed";
  print(
    `mergeward ${version} is installed for all your repositories${state}.\n${await globalHooksAdvice(site, withHooks)}\n`,
  );
}

export async function uninstallGlobally(cwd: string, dryRun: boolean): Promise<void> {
  const site = await findUserSite(cwd);
  if ((await planRemoval(site)).changes.length === 0)
    return print("mergeward is not installed globally.\n");
  const hadDataFolder = entryAt(dirname(site.runtime)) !== undefined;
  await carryOut(site, dryRun, () => planRemoval(site));
  if (dryRun) return print(DRY_RUN_NOTICE);
  // Not before now: the lock lay in one of these folders.
  const created = [
    ...(site.record?.created ?? []),
    ...(hadDataFolder ? [] : [dirname(site.runtime)]),
  ];
  for (const path of created.toSorted((a, b) => b.length - a.length))
    if (isEmpty(path)) remove(path);
  print("mergeward is uninstalled globally. A repository that has its own install keeps it.\n");
}

async function planRemoval(site: UserSite): Promise<Plan> {
  const isRuntime = entryAt(site.runtime) && foreignEntries(site).length === 0;
  const deletion = {
    summary: `delete ${shown(site, site.runtime)}`,
    async apply(): Promise<void> {
      // Git reads several global files, and the files that they include, but edits only one.
      if ((await planConfigRemoval(site)).length > 0) {
        throw new Failure(
          'Some of mergeward\'s entries are in a config file that Git does not edit. Find them with "git config --show-origin --get-regexp mergeward", delete them, and run this again.',
        );
      }
      remove(site.runtime);
    },
  };
  const files = new Set([site.record?.attributesFile ?? site.attributesFile, site.attributesFile]);
  return combine(
    { changes: [...files].filter(isAbsolute).flatMap((file) => dropBlock(site, file)) },
    { changes: await planConfigRemoval(site) },
    { changes: isRuntime ? [deletion] : [] },
  );
}

async function carryOut(
  site: UserSite,
  dryRun: boolean,
  makePlan: () => Promise<Plan>,
): Promise<Plan> {
  if (dryRun) return showPlan(await makePlan());
  makeFolder(dirname(site.runtime));
  return withLock(dirname(site.runtime), async () => applyPlan(await makePlan()));
}
