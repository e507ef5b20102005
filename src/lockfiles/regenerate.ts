import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Sides } from "../conflict/sides";
import { Failure, messageOf } from "../failure";
import { managerOf } from "../merge/kinds/lockfile/managers";
import {
  draftForManager,
  faultInRegenerated,
  lossInRegenerated,
} from "../merge/kinds/lockfile/regenerated";
import { commandName } from "../system/command-name";
import { readBytes, writeAtomically } from "../system/files";
import { ENDING_SIGNALS } from "../system/processes";
import { checkInputs } from "./inputs";
import { runManager } from "./run-manager";

export interface Regeneration {
  /** The top of the work tree. */
  readonly root: string;
  readonly path: string;
  /** The lockfile's versions in the merge. One that does not exist is empty. */
  readonly texts: Sides<string>;
  /** Stops the manager, which counts as a failure. */
  readonly signal?: AbortSignal | undefined;
}

/**
 * Has the project's manager write a conflicted lockfile from the manifests in the work tree, and
 * checks the result. If anything fails, it throws a `Failure`, and the file is as it was.
 */
export async function regenerateLockfile(request: Regeneration): Promise<void> {
  const { root, path, texts } = request;
  const file = join(root, path);
  const before = readBytes(file);

  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  const putBack = (): void => {
    stop();
    if (!existsSync(file) || !readBytes(file).equals(before)) writeAtomically(file, before);
  };
  for (const event of [...ENDING_SIGNALS, "exit"])
    process.prependListener(event as "exit", putBack);
  request.signal?.addEventListener("abort", stop);
  try {
    const manager = managerOf(path, texts.ours, texts.theirs)!;
    const draft = draftForManager(manager, texts);
    checkInputs(dirname(file), draft.text);
    writeAtomically(file, draft.text);
    await runManager(manager, { folder: dirname(file), signal: stopper.signal });
    // Bun deletes the lockfile of a project without dependencies.
    if (!existsSync(file)) throw new Failure("the manager deleted it. Delete it with git rm.");
    const text = readBytes(file).toString();
    const fault = faultInRegenerated(manager, text, texts);
    if (fault) throw new Failure(`${fault}. Check that the manager is the project's version.`);
    const loss = lossInRegenerated(manager, text, texts, draft);
    if (loss)
      throw new Failure(
        `${loss}. Take a side with ${commandName()} resolve --ours or --theirs, then install, and repeat the other side's upgrades.`,
      );
  } catch (error) {
    putBack();
    throw new Failure(`Cannot regenerate ${path}: ${messageOf(error)}`, { cause: error });
  } finally {
    for (const event of [...ENDING_SIGNALS, "exit"]) process.off(event, putBack);
    request.signal?.removeEventListener("abort", stop);
  }
}
