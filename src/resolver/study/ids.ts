/**
 * Names for conflicts, by which a script answers one. Nothing is stored: an id is a digest of the
 * conflict, so it outlives the answers to others, and ends with any change to its own lines.
 */
import { createHash } from "node:crypto";
import { SIDES } from "../../conflict/sides";
import { groupBy } from "../../multimap";
import { pathToBytes } from "../../system/paths";
import { splitLines } from "../../text/lines";
import type { ConflictedFile, TextFile } from "../file";
import { comparableLines, sideLocator, versionLines } from "./locate";

const DIGITS = 10;
/** Each place where a conflict's lines stand is compared with it, which takes their square in time. */
const MOST_PLACES = 500;

/** For a file that is one decision, has no markers left, or has markers that form no block. */
export function idOfFile(file: ConflictedFile): string {
  return digest(file, file.onDisk && createHash("sha256").update(file.onDisk).digest("hex"));
}

function digest(file: ConflictedFile, ...details: readonly unknown[]): string {
  const { path, stages = file.target.refusal?.formerStages } = file.target;
  const hash = createHash("sha256").update(pathToBytes(path));
  return hash
    .update(JSON.stringify([stages, details]))
    .digest("hex")
    .slice(0, DIGITS);
}

export function idsOfConflicts(file: TextFile): string[] {
  const versions = SIDES.map((side) => groupBy(versionLines(file, side), (line) => line));
  let locate: ReturnType<typeof sideLocator> | undefined;
  const ids = file.conflicts.map((conflict, index) => {
    const sides = SIDES.map((side) => comparableLines(conflict[side]));
    const counts = sides.map((lines, side) =>
      lines.map((line) => versions[side]!.get(line)?.length),
    );
    const isUnique = counts.flat().includes(1);
    const isCommon = counts[0]!.length > 0 && counts[0]!.every((count = 0) => count > MOST_PLACES);
    // Conflicts that look alike go by their place in our version, or else by the lines around them.
    const around = (): unknown => [
      splitLines(file.between[index]!).at(-1),
      splitLines(file.between[index + 1]!)[0],
    ];
    const place = (): unknown =>
      file.versions && !isCommon ? (locate ??= sideLocator(file, "ours"))(index) : undefined;
    return digest(file, sides, isUnique || (place() ?? around()));
  });
  // Those that nothing tells apart all get new ids once one is answered, so that none gets another's.
  const twins = groupBy(ids.keys(), (index) => ids[index]!);
  return ids.map((id, index) => {
    const all = twins.get(id)!;
    return all.length === 1 ? id : digest(file, id, all.indexOf(index), all.length);
  });
}

/** With no `index`, the id stands for the whole file. An id names its file as a path does. */
export function findById(
  files: readonly ConflictedFile[],
  id: string,
): { readonly file: ConflictedFile; readonly index: number | undefined } | undefined {
  for (const file of files) {
    const index = file.kind === "text" ? idsOfConflicts(file).indexOf(id) : -1;
    const isWhole =
      file.kind === "whole" || file.conflicts.length === 0 || file.malformed.length > 0;
    if (index >= 0 || (isWhole && idOfFile(file) === id))
      return {
        file: { ...file, target: { ...file.target, named: true } },
        index: index < 0 ? undefined : index,
      };
  }
  return undefined;
}
