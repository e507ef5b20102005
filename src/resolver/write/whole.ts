/** Taking one side of a conflict that has no markers. */
import { existsSync, rmSync } from "node:fs";
import { Failure } from "../../failure";
import { checkOutSide, stagePaths, stageVersion } from "../../git/staging";
import { fileFailure, writeAtomically } from "../../system/files";
import { pathToBytes } from "../../system/paths";
import { absolutePath, readDisk, textOnDisk } from "../read/disk";
import { isSubmodule, keepsDisk, type TextFile, type WholeChoice, type WholeFile } from "../file";
import { readTextFile } from "../read/text-file";
import { expectOnDisk } from "./disk";

/** Puts the choice on disk. Returns where the edits that it displaces were copied to, if any. */
export async function writeChoice(
  file: WholeFile,
  choice: WholeChoice,
): Promise<string | undefined> {
  const { target, stages } = file;
  expectOnDisk(target, file.onDisk);
  if (choice === "disk" || keepsDisk(file, choice) || isSubmodule(file)) return undefined;
  const path = absolutePath(target);
  // `checkout-index --force` would delete a folder that is in the way, with all that is in it.
  if (!readDisk(target) && existsSync(pathToBytes(path)))
    throw new Failure(`Cannot write ${target.shown}: a folder is in its place. Move that away.`);
  const suffix = file.edited ? keepCopy(path, file.onDisk!) : undefined;
  try {
    if (stages[choice]) await checkOutSide(target.place.root, target.path, choice);
    else rmSync(pathToBytes(path), { force: true });
  } catch (error) {
    throw fileFailure("write", target.shown, error);
  }
  return suffix && target.shown + suffix;
}

function keepCopy(path: string, content: Uint8Array): string {
  let suffix = ".orig";
  for (let number = 2; existsSync(pathToBytes(path + suffix)); number++) suffix = `.orig${number}`;
  writeAtomically(path + suffix, content);
  return suffix;
}

/** The file that a choice has left on disk, if it has markers: after two renames, both names do. */
export function markedOnDisk({ target, background }: WholeFile): TextFile | undefined {
  const { onDisk, content } = textOnDisk(target);
  const file = content && readTextFile(content, background, onDisk);
  return file && file.conflicts.length + file.malformed.length > 0 ? file : undefined;
}

export function stageChoice(file: WholeFile, choice: WholeChoice): Promise<void> {
  const { place, path } = file.target;
  return isSubmodule(file) && choice !== "disk"
    ? stageVersion(place.root, path, file.stages[choice])
    : stagePaths(place.root, [path]);
}
