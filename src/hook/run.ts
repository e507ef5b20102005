import { posix } from "node:path";
import { messageOf } from "../failure";
import { currentRepository } from "../git/reading/open";
import { findingsByFile, refusalText } from "../report/refusal";
import { leaveNotice } from "../review/notice";
import { addTrailers } from "../review/trailers";
import { countErrors, withoutJujutsuCopies } from "../scan/result";
import { commandName } from "../system/command-name";
import { printError } from "../system/output";
import { paletteFor } from "../system/terminal";
import { printable } from "../text/printable";
import { HOOKS, isCheck, type CheckName, type Hook, type HookName } from "./hooks";
import { resolvableFiles } from "./resolvable";

export type Verdict = "allowed" | "refused" | "failed";

const warn =
  (what: string) =>
  (error: unknown): void =>
    printError(`mergeward: ${what}: ${printable(messageOf(error))}\n`);

/** Whether a check would pass in silence. It prints nothing. */
export async function findsNothing(name: CheckName): Promise<boolean> {
  return (await HOOKS[name].check(await currentRepository(process.cwd()), [])).length === 0;
}

/** Runs one hook's check and tells the user. It is silent if it finds nothing. */
export async function runHook(name: HookName, args: readonly string[]): Promise<Verdict> {
  if (process.env.MERGEWARD === "0") return "allowed";
  if (!isCheck(name)) {
    await leaveNotice(process.cwd()).catch(warn("no notice of the merge was left"));
    return "allowed";
  }
  if (name === "prepare-commit-msg" && args[0])
    await addTrailers(process.cwd(), args[0]).catch(warn("no trailer was added"));
  const hook: Hook = HOOKS[name];
  if (hook.applies?.() === false) return "allowed";
  try {
    const repository = await currentRepository(process.cwd());
    const found = withoutJujutsuCopies(await hook.check(repository, args));
    if (found.length === 0) return "allowed";
    // Git runs a hook at the root, but the user will run its advice where they stand.
    const shown = (path: string): string =>
      posix.relative(`/${process.env.GIT_PREFIX ?? ""}`, `/${path}`);
    const findings = found.map((finding) => ({ ...finding, path: shown(finding.path) }));
    const style = { palette: paletteFor(2), command: commandName() };
    printError(findingsByFile(findings, style));
    if (countErrors(findings) === 0) return "allowed";
    const resolvable = new Set([...(await resolvableFiles(repository, found))].map(shown));
    printError(refusalText(findings, { ...hook, resolvable }, style));
    return "refused";
  } catch (error) {
    printError(
      `mergeward could not check this ${hook.subject}, and so refuses it.\n${printable(messageOf(error))}\nTo bypass the check: ${hook.bypass}\n`,
    );
    return "failed";
  }
}
