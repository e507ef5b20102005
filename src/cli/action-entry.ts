/** What action.yml starts. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Failure } from "../failure";
import { runAction } from "../pull-requests/action";
import { workflowCommand } from "../report/github";
import { print } from "../system/output";
import { COULD_NOT_RUN, exitWith } from "./exit";

void exitWith(async () => {
  const folder = mkdtempSync(join(process.env.RUNNER_TEMP ?? tmpdir(), "mergeward-"));
  try {
    return await runAction(folder);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    // The message may quote a branch's file, and the runner would obey a command in a plain line.
    print(workflowCommand("error", { title: "mergeward" }, error.message));
    return COULD_NOT_RUN;
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
});
