/** The entries in the Git config. None holds a path, so that the repository can be moved. */
import { configValue, readConfig, writeConfig, type ConfigEntry } from "../../git/config";
import { combine, type Change, type Plan } from "../plan/plan";
import type { Site } from "../site";

export const DRIVER_KEY = "merge.mergeward.driver";
export const RECURSIVE_KEY = "merge.mergeward.recursive";
export const ALIAS_KEY = "alias.mergeward";
export const MERGETOOL_KEY = "mergetool.mergeward.cmd";

const REMEDY = "Run mergeward install, or install.sh, again.";

/**
 * Git runs it at the root, and sets GIT_DIR unless that is `.git`: the usual case needs no process.
 * hooks/merge-driver never returns, so the lines after it run only if it is missing or empty.
 * There is no `merge.mergeward.name`: if it were ever left alone, every merge would be fatal.
 */
const DRIVER = [
  "home=.git/mergeward",
  '[ -z "$GIT_DIR" ] && [ -d $home ] || home=$(git rev-parse --git-common-dir)/mergeward',
  "set -- %O %A %B %L %P %S %X %Y",
  '[ -r "$home/hooks/merge-driver" ] && . "$home/hooks/merge-driver"',
  `echo "mergeward: the runtime is gone, so this is Git's own merge. ${REMEDY}" >&2`,
  'git merge-file --marker-size="$4" -L ours -L base -L theirs -- "$2" "$1" "$3" || exit 1',
].join("; ");

/**
 * Git runs it at the root, and adds the arguments. Back in the user's folder, a GIT_DIR that stood
 * alone would make that folder the root, and a relative one would point elsewhere.
 */
const ALIAS = [
  "!launcher=$(git rev-parse --path-format=absolute --git-common-dir)/mergeward/hooks/mergeward",
  `[ -s "$launcher" ] || { echo "mergeward: the runtime is gone. ${REMEDY}" >&2; exit 2; }`,
  '[ -z "$GIT_DIR" ] || export GIT_DIR="$(git rev-parse --absolute-git-dir)"',
  '[ -z "$GIT_PREFIX" ] || [ -z "$GIT_DIR$GIT_WORK_TREE" ] || export GIT_WORK_TREE="$PWD"',
  'cd "./$GIT_PREFIX" && exec "$launcher"',
].join("; ");

/** After a failure `git mergetool` puts its backup in place, which would undo the saved decisions. */
const MERGETOOL = [
  '"$(git rev-parse --git-common-dir)/mergeward/hooks/mergeward" resolve --no-stage -- "$MERGED"',
  '{ cp -- "$MERGED" "$BACKUP"; false; }',
].join(" || ");

/**
 * A command, and the entries that go with it. Git dies on a driver that has entries but no command,
 * so the companions are written after the command and removed before it.
 */
interface Setting {
  readonly key: string;
  readonly value: string;
  readonly companions?: readonly { readonly key: string; readonly value: string }[];
  readonly onServer?: boolean;
}

const SETTINGS: readonly Setting[] = [
  { key: ALIAS_KEY, value: ALIAS, onServer: true },
  // Where two branches have several common ancestors, Git first merges those into one. If the
  // driver combined them, a line that only one branch kept would look deleted by the other.
  { key: DRIVER_KEY, value: DRIVER, companions: [{ key: RECURSIVE_KEY, value: "text" }] },
  {
    key: MERGETOOL_KEY,
    value: MERGETOOL,
    companions: [{ key: "mergetool.mergeward.trustExitCode", value: "true" }],
  },
];

/** Every version's commands find the runtime in this way. */
function isOurs(command: string): boolean {
  return command.includes("--git-common-dir)/mergeward");
}

async function localConfig(site: Site): Promise<ConfigEntry[]> {
  return (await readConfig(site.root)).filter(({ scope }) => scope === "local");
}

export async function planConfig(site: Site): Promise<Plan> {
  const config = await localConfig(site);
  const plans = SETTINGS.filter(({ onServer }) => onServer || !site.bare).map((setting) => {
    const present = configValue(config, setting.key);
    if (present && !isOurs(present)) {
      const note = `${setting.key} is your own, and stays. To get mergeward's, run "git config --unset ${setting.key}" and install again.`;
      return { notes: [note] };
    }
    const changes = [setting, ...(setting.companions ?? [])]
      .filter(({ key, value }) => configValue(config, key) !== value)
      .map(({ key, value }): Change => {
        const apply = (): Promise<void> => writeConfig(site.root, key, value);
        return { summary: `set ${key} in the Git config`, lines: [value], apply };
      });
    return { changes };
  });
  return combine(...plans);
}

/** The alias goes last, so that `git mergeward uninstall` can be run again after a failure. */
export async function planConfigRemoval(site: Site): Promise<Change[]> {
  const config = await localConfig(site);
  // Companions whose command was unset by hand go too.
  const mayRemove = (command: string | undefined): boolean => !command || isOurs(command);
  return SETTINGS.filter(({ key }) => mayRemove(configValue(config, key)))
    .flatMap((setting) => [setting, ...(setting.companions ?? [])])
    .filter(({ key }) => configValue(config, key) !== undefined)
    .reverse()
    .map(({ key }) => ({
      summary: `remove ${key} from the Git config`,
      apply: () => writeConfig(site.root, key),
    }));
}
