/** Attributes that send files to a merge driver that is not ours. They win, but not unseen. */
import { configValue, readConfig, type ConfigEntry } from "../../git/config";
import { fieldsOf, git, nulSeparated } from "../../git/run";
import { kindNameOf } from "../../merge/kinds/catalog";
import { groupBy } from "../../multimap";
import { printable } from "../../text/printable";
import { installCommand } from "../advice";
import { inTemporaryFolder } from "../plan/disk";
import type { Installation } from "../site";
import { MERGED_FILES, scriptsWithAttributes } from "./attributes";

/** What `git check-attr` answers where no other driver is named. */
const NO_OTHER_DRIVER = ["mergeward", "unspecified", "set", "unset"];
const GITS_OWN_DRIVERS = ["text", "binary", "union"];
const FILES_NAMED = 3;

/** Asks Git, so it must follow any change to the attributes. */
export async function otherDriverNotes(site: Installation): Promise<string[]> {
  if (site.scope === "local")
    return site.bare ? [] : notesIn(site, site.root, scriptsWithAttributes(site));
  // Only in an empty repository does Git go by the user's own file alone.
  return inTemporaryFolder(async (folder) => {
    await git(["init", "--quiet", "--template="], { cwd: folder });
    return notesIn(site, folder, () => false);
  });
}

async function notesIn(
  site: Installation,
  cwd: string,
  isScript: (path: string) => boolean,
): Promise<string[]> {
  // For a file outside a sparse checkout, Git might fetch the .gitattributes beside it.
  const checkedOut = fieldsOf(await git(["ls-files", "-tz"], { cwd }))
    .filter((entry) => !entry.startsWith("S "))
    .map((entry) => entry.slice(2));
  // Taken as a name, `*.js` stands for the files that are yet to come.
  const [tracked, toCome, config] = await Promise.all([
    pathsByDriver(cwd, checkedOut),
    pathsByDriver(cwd, MERGED_FILES),
    readConfig(cwd),
  ]);
  const isOurs = (path: string): boolean => kindNameOf(path) !== undefined || isScript(path);
  return [...new Set([...tracked.keys(), ...toCome.keys()])].flatMap((driver) => {
    const all = tracked.get(driver) ?? [];
    const taken = all.some(isOurs) ? all.filter(isOurs) : (toCome.get(driver) ?? []);
    const attribute = `merge=${printable(driver)}`;
    const remedy = `remove that attribute, and run ${installCommand(site)}`;
    const fault = whatItLacks(config, driver);
    if (fault === undefined) {
      const note = `${attribute} takes ${listed(taken)} from mergeward. To change that, ${remedy}.`;
      return taken.length > 0 ? [note] : [];
    }
    const files = listed(taken.length > 0 ? taken : all);
    return [
      `${attribute}, on ${files}, names a driver that is not set up, so ${fault}. Set merge.${printable(driver)}.driver, or ${taken.length > 0 ? remedy : "remove that attribute"}.`,
    ];
  });
}

async function pathsByDriver(
  cwd: string,
  paths: readonly string[],
): Promise<Map<string, string[]>> {
  const unique = [...new Set(paths)];
  const input = nulSeparated(unique);
  const fields = fieldsOf(await git(["check-attr", "-z", "--stdin", "merge"], { cwd, input }));
  const drivers = new Map(unique.map((path, index) => [path, fields[index * 3 + 2] ?? "unset"]));
  return groupBy(
    unique.filter((path) => !NO_OTHER_DRIVER.includes(drivers.get(path)!)),
    (path) => drivers.get(path)!,
  );
}

/** What Git does for want of the driver's command. `undefined` if the driver is set up. */
function whatItLacks(config: readonly ConfigEntry[], driver: string): string | undefined {
  if (configValue(config, `merge.${driver}.driver`) !== undefined) return undefined;
  if (config.some(({ key }) => key.startsWith(`merge.${driver}.`))) return "a merge there fails";
  return GITS_OWN_DRIVERS.includes(driver) ? undefined : "Git merges by lines alone there";
}

function listed(paths: readonly string[]): string {
  const more = paths.length > FILES_NAMED ? ` and ${paths.length - FILES_NAMED} more` : "";
  return paths.slice(0, FILES_NAMED).map(printable).join(", ") + more;
}
