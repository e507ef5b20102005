/** Hooks in the Git config. Every install writes them, and Git heeds them from 2.54. */
import { configValue, readConfig } from "../../git/config";
import { gitVersion } from "../../git/layout";
import { HOOK_NAMES, type HookName } from "../../hook/hooks";
import { isOlder, type Installation } from "../site";

export const FIRST_GIT_WITH_CONFIG_HOOKS = "2.54";

/** A global install leaves out pre-receive: what a server takes is for its own install to say. */
export function hooksFor(site: Installation): HookName[] {
  const isServer = site.scope === "local" && site.bare;
  return HOOK_NAMES.filter((name) => (name === "pre-receive") === isServer);
}

/** Both kinds of install use one name, so a repository's command replaces the global one. */
export function hookKey(name: HookName, variable: "command" | "event" | "enabled"): string {
  return `hook.mergeward-${name}.${variable}`;
}

export async function gitRunsConfigHooks(cwd: string): Promise<boolean> {
  return !isOlder(await gitVersion(cwd), FIRST_GIT_WITH_CONFIG_HOOKS);
}

/** A note for each setting by which the user has switched one of our entries off. */
export async function switchedOffNotes(site: Installation): Promise<string[]> {
  const config = await readConfig(site.root);
  return hooksFor(site).flatMap((name) =>
    [hookKey(name, "enabled"), `hook.${name}.enabled`]
      .filter((key) => /^(?:false|no|off|0)$/i.test(configValue(config, key) ?? ""))
      .map((key) => `${key} is false, so Git does not run the ${name} check from its config.`),
  );
}
