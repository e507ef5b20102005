import { messageOf } from "../../failure";
import { print } from "../../system/output";
import { paletteFor } from "../../system/terminal";
import { count } from "../../text/printable";
import { CHECKS, REINSTALL } from "./checks";
import { planConfigRemoval } from "../config/config";
import { entryAt } from "../plan/disk";
import { planShimRemoval } from "../hooks/hook-files";
import { findSite } from "../site";

/** Tries each piece and tells how it did. It changes nothing. Returns whether all is well. */
export async function doctor(cwd: string): Promise<boolean> {
  const site = await findSite(cwd);
  const traces = [...planShimRemoval(site), ...(await planConfigRemoval(site))];
  if (!entryAt(site.runtime) && traces.length === 0) {
    print(`mergeward is not installed in this repository. ${REINSTALL}\n`);
    return false;
  }
  const { green, red, yellow } = paletteFor(1);
  let failed = 0;
  for (const { piece, run } of CHECKS.filter(({ onServer }) => onServer || !site.bare)) {
    const {
      faults = [],
      notes = [],
      works,
    } = await run(site).catch((error: unknown) => ({
      faults: [messageOf(error)],
      notes: [],
      works: "",
    }));
    if (faults.length > 0) failed++;
    print(
      faults.length > 0 ? `${red("fault")}  ${piece}\n` : `${green("ok")}     ${piece}: ${works}\n`,
    );
    for (const fault of faults) print(`${fault.replace(/^(?=.)/gm, "       ")}\n`);
    for (const note of notes) print(`${yellow("note")}   ${note}\n`);
  }
  print(failed > 0 ? `\n${count(failed, "piece")} at fault.\n` : "\nEverything works.\n");
  return failed === 0;
}
