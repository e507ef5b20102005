/** The entries in the Git config. */
import { configValue, readConfig, writeConfig, type ConfigEntry } from "../../git/config";
import { printable } from "../../text/printable";
import { combine, type Change, type Plan } from "../plan/plan";
import type { Installation } from "../site";
import { RUNTIME_KEY } from "../user-site";
import { commandsFor, isOurs } from "./commands";

export const DRIVER_KEY = "merge.mergeward.driver";
export const RECURSIVE_KEY = "merge.mergeward.recursive";
export const ALIAS_KEY = "alias.mergeward";
const MERGETOOL_KEY = "mergetool.mergeward.cmd";

/**
 * A command, and the entries that go with it. Git dies on a driver that has entries but no command,
 * so the companions are written after the command and removed before it.
 */
interface Setting {
  readonly key: string;
  readonly value: string;
  readonly companions?: readonly { readonly key: string; readonly value: string }[];
}

function settingsFor(site: Installation): Setting[] {
  const commands = commandsFor(site);
  const alias = { key: ALIAS_KEY, value: commands.alias };
  if (site.scope === "local" && site.bare) return [alias];
  return [
    ...(site.scope === "global" ? [{ key: RUNTIME_KEY, value: site.runtime }] : []),
    alias,
    // Where two branches have several common ancestors, Git first merges those into one. If the
    // driver combined them, a line that only one branch kept would look deleted by the other.
    {
      key: DRIVER_KEY,
      value: commands.driver,
      companions: [{ key: RECURSIVE_KEY, value: "text" }],
    },
    {
      key: MERGETOOL_KEY,
      value: commands.mergetool,
      companions: [{ key: "mergetool.mergeward.trustExitCode", value: "true" }],
    },
  ];
}

export async function ownConfig(site: Installation): Promise<ConfigEntry[]> {
  return (await readConfig(site.root)).filter(({ scope }) => scope === site.scope);
}

function isUsers(config: readonly ConfigEntry[], key: string): boolean {
  const value = configValue(config, key);
  return key !== RUNTIME_KEY && !!value && !isOurs(value);
}

const nameOfConfig = ({ scope }: Installation): string =>
  scope === "global" ? "your global Git config" : "the Git config";

export async function planConfig(site: Installation): Promise<Plan> {
  const config = await ownConfig(site);
  const plans = settingsFor(site).map((setting) => {
    if (isUsers(config, setting.key)) {
      const flag = site.scope === "global" ? " --global" : "";
      const note = `${setting.key} is your own, and stays. To get mergeward's, run "git config${flag} --unset ${setting.key}" and install again.`;
      return { notes: [note] };
    }
    const changes = [setting, ...(setting.companions ?? [])]
      .filter(({ key, value }) => configValue(config, key) !== value)
      .map(({ key, value }): Change => {
        const apply = (): Promise<void> => writeConfig(site.root, site.scope, key, value);
        return { summary: `set ${key} in ${nameOfConfig(site)}`, lines: [value], apply };
      });
    return { changes };
  });
  return combine(...plans, { notes: await defaultDriverNotes(site) });
}

/** Git gives `merge.default` only the files that no attribute names, so it loses those that we take. */
async function defaultDriverNotes(site: Installation): Promise<string[]> {
  const driver = configValue(await readConfig(site.root), "merge.default");
  if (!driver || ["text", "mergeward"].includes(driver) || (site.scope === "local" && site.bare))
    return [];
  const name = printable(driver);
  return [
    `merge.default is ${name}, but the files that mergeward merges no longer go to it. To keep some with it, add a line such as "*.js merge=${name}" to .gitattributes, and install again.`,
  ];
}

/** The alias goes last, so that `git mergeward uninstall` can be run again after a failure. */
export async function planConfigRemoval(site: Installation): Promise<Change[]> {
  const config = await ownConfig(site);
  // Companions whose command was unset by hand go too.
  return settingsFor(site)
    .filter(({ key }) => !isUsers(config, key))
    .flatMap((setting) => [setting, ...(setting.companions ?? [])])
    .filter(({ key }) => configValue(config, key) !== undefined)
    .reverse()
    .map(({ key }) => ({
      summary: `remove ${key} from ${nameOfConfig(site)}`,
      apply: () => writeConfig(site.root, site.scope, key),
    }));
}
