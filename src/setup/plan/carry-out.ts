import { statSync } from "node:fs";
import { join } from "node:path";
import { print } from "../../system/output";
import { printable } from "../../text/printable";
import { removeLeftovers } from "./disk";
import { keptDir, ownHooksDir } from "../hooks/kept-hooks";
import { withLock } from "./lock";
import type { Plan } from "./plan";
import { siteOf, type Site } from "../site";

export const DRY_RUN_NOTICE = "This was a dry run: nothing was changed.\n";

/** Makes a plan and applies it, telling each step. A dry run only tells. */
export async function carryOut(
  site: Site,
  dryRun: boolean,
  makePlan: (site: Site) => Promise<Plan>,
): Promise<Plan> {
  if (dryRun) return showPlan(await makePlan(site));
  // On a server, all who may push must be able to run the hook, whatever the umask is here.
  process.umask(process.umask(0) & ~statSync(site.commonDir).mode);
  return withLock(site.commonDir, async () => {
    [ownHooksDir(site), keptDir(site), join(site.commonDir, "info")].forEach(removeLeftovers);
    // The run that held the lock may have changed the record.
    return applyPlan(await makePlan(siteOf(site)));
  });
}

export function showPlan(plan: Plan): Plan {
  for (const { summary, lines = [] } of plan.changes) {
    print(`Would ${summary}\n`);
    for (const line of lines) print(`    ${printable(Buffer.from(line, "latin1").toString())}\n`);
  }
  return plan;
}

export async function applyPlan(plan: Plan): Promise<Plan> {
  for (const change of plan.changes) {
    await change.apply();
    print(`  ${change.summary}\n`);
  }
  return plan;
}
