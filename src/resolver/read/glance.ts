/** What the overview shows of a file before it is read in full. */
import { Failure } from "../../failure";
import type { Target } from "../file";
import { textOnDisk } from "./disk";

/** Examples count too: telling them from conflicts takes the lexer and the file's versions. */
export function countBlocks(text: string): number {
  return text.match(/^<{7,}(?= |$)/gm)?.length ?? 0;
}

export function countBlocksOnDisk(target: Target): number {
  try {
    return countBlocks(textOnDisk(target).content?.text ?? "");
  } catch (error) {
    // Reading the file in full meets the same failure, and reports it.
    if (error instanceof Failure) return 0;
    throw error;
  }
}
