/** What the commit hook will say of the merge as it is staged, so that the user hears it first. */
import { join } from "node:path";
import { commandRepository } from "../../git/reading/command-repository";
import { withoutFetching } from "../../git/reading/partial-clone";
import { INDEX } from "../../git/reading/repository";
import { scanPendingMerge } from "../../scan/merges";
import type { FileFinding } from "../../scan/result";
import { storedSettings } from "../../scan/versions";
import { relativePath } from "../../system/paths";
import { Failure } from "../../failure";
import type { Place } from "../file";

/** Errors come first. Paths are relative to the current folder. */
export async function mergeFindings({ root }: Place): Promise<FileFinding[]> {
  try {
    const repository = await withoutFetching(commandRepository(root));
    const settings = await storedSettings(repository, INDEX);
    return (await scanPendingMerge(repository, { settings }, "resolved step"))
      .map((found) => ({ ...found, path: relativePath(process.cwd(), join(root, found.path)) }))
      .sort((a, b) => a.severity.localeCompare(b.severity));
  } catch (error) {
    // Such as bad settings in the index, which the hook will name. The resolver's work is done.
    if (error instanceof Failure) return [];
    throw error;
  }
}
