import { messageOf } from "../../failure";
import { print } from "../../system/output";
import { paletteFor } from "../../system/terminal";
import { count } from "../../text/printable";
import { installCommand } from "../advice";
import { hasConfigHooks, planConfigRemoval } from "../config/config";
import { globalHooksAdvice } from "../global";
import { planShimRemoval } from "../hooks/hook-files";
import { entryAt } from "../plan/disk";
import { findSite, NoRepository, type Site } from "../site";
import { findUserSite } from "../user-site";
import { checkSettings, checksFor, takenFilesNotes, type Checks } from "./checks";

/** Tries each piece and tells how it did. It changes nothing. Returns whether all is well. */
export async function doctor(cwd: string, onlyGlobal: boolean): Promise<boolean> {
  const user = await findUserSite(cwd);
  const hasGlobal = user.isConfigured || user.record !== undefined;
  const site = onlyGlobal
    ? undefined
    : await findSite(cwd).catch((error: unknown) => {
        if (!hasGlobal || !(error instanceof NoRepository)) throw error;
      });
  const hasLocal = site && (await isInstalledIn(site));
  if (!hasLocal && !hasGlobal) {
    const where = site ? "in this repository" : "globally";
    print(`mergeward is not installed ${where}. Run ${installCommand(site ?? user)}.\n`);
    return false;
  }
  let failed = hasLocal ? await runChecks(await checksFor(site)) : 0;
  if (hasGlobal) {
    print(`${hasLocal ? "\n" : ""}The install for all your repositories:\n`);
    const settings: Checks = hasLocal ? {} : { settings: () => checkSettings(site || user) };
    failed += await runChecks({ ...(await checksFor(user)), ...settings });
  }
  if (site && !hasLocal) {
    if (failed === 0 && !site.bare) (await takenFilesNotes(site)).forEach(printNote);
    printNote(await globalHooksAdvice(user, await hasConfigHooks(user)));
  }
  print(failed > 0 ? `\n${count(failed, "piece")} at fault.\n` : "\nEverything works.\n");
  return failed === 0;
}

async function isInstalledIn(site: Site): Promise<boolean> {
  const traces = [...planShimRemoval(site), ...(await planConfigRemoval(site))];
  return entryAt(site.runtime) !== undefined || traces.length > 0;
}

function printNote(note: string): void {
  print(`${paletteFor(1).yellow("note")}   ${note.replace(/\n(?=.)/g, "\n       ")}\n`);
}

/** Returns how many pieces are at fault. */
async function runChecks(checks: Checks): Promise<number> {
  const { green, red } = paletteFor(1);
  let failed = 0;
  for (const [piece, run] of Object.entries(checks)) {
    const {
      faults = [],
      notes = [],
      works,
    } = await run().catch((error: unknown) => ({
      faults: [messageOf(error)],
      notes: [],
      works: "",
    }));
    if (faults.length > 0) failed++;
    print(
      faults.length > 0 ? `${red("fault")}  ${piece}\n` : `${green("ok")}     ${piece}: ${works}\n`,
    );
    for (const fault of faults) print(`${fault.replace(/^(?=.)/gm, "       ")}\n`);
    notes.forEach(printNote);
  }
  return failed;
}
