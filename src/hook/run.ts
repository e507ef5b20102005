import { messageOf } from "../failure";
import { currentRepository } from "../git/open";
import { textReport } from "../report/text";
import { countErrors } from "../scan/result";
import { commandName } from "../system/command-name";
import { printError } from "../system/output";
import { paletteFor } from "../system/terminal";
import { printable } from "../text/printable";
import { HOOKS, type Hook, type HookName } from "./hooks";

export type Verdict = "allowed" | "refused" | "failed";

/** Runs one hook's check and tells the user. It is silent if it finds nothing. */
export async function runHook(name: HookName, args: readonly string[]): Promise<Verdict> {
  const hook: Hook = HOOKS[name];
  if (process.env.MERGEWARD === "0" || hook.applies?.() === false) return "allowed";
  const bypass = `To bypass the check: ${hook.bypass}\n`;
  try {
    const findings = await hook.check(await currentRepository(process.cwd()), args);
    if (findings.length === 0) return "allowed";
    const palette = paletteFor(2);
    printError(
      textReport({ findings, fixed: [], failures: [] }, { palette, command: commandName() }),
    );
    if (countErrors(findings) === 0) return "allowed";
    printError(
      `\n${palette.red(`mergeward refused this ${hook.subject}.`)}\nMend the places above, ${hook.wayOut}.\n${bypass}`,
    );
    return "refused";
  } catch (error) {
    printError(
      `mergeward could not check this ${hook.subject}, and so refuses it.\n${printable(messageOf(error))}\n${bypass}`,
    );
    return "failed";
  }
}
