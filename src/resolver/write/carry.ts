/** Carries one side's edit of a file to where the other side has moved that file. */
import { DEFAULT_MARKERS } from "../../conflict/hunks";
import { Failure } from "../../failure";
import { setIndex, stagePaths } from "../../git/operation/staging";
import {
  idOfContent,
  pathsWithUnstagedEdits,
  stagedEntries,
  type Stages,
} from "../../git/operation/unmerged";
import { encode } from "../../text/encoding";
import type { Move } from "../decide/insights";
import { outcomeOf, type Outcome } from "../decide/outcome";
import type { Change } from "../decide/session";
import type { Target, WholeFile } from "../file";
import { siteOf } from "../read/site";
import { mergeSides } from "../study/engine";
import { expectOnDisk, replaceOnDisk } from "./disk";
import { mergedMode, setModeOnDisk } from "./mode";
import { diskStateOf, putBack } from "./reverse";
import { toStage } from "./stage";
import { writeChoice } from "./whole";

export interface Carried {
  /** It has stages if the edit did not fit, and so is a conflict there. */
  readonly destination: Target;
  /** Of the old file. */
  readonly outcome: Outcome;
  readonly changes: readonly Change[];
}

/** The old file is deleted, and both paths are staged. If a step fails, both are as they were. */
export async function carryEdit(file: WholeFile, { side, path }: Move): Promise<Carried> {
  const { target, stages, contents } = file;
  const { place } = target;
  const destination = siteOf(place, new Map(), process.cwd()).target(path);
  const refuse = (cause: string): Failure =>
    new Failure(`Cannot move the edit of ${target.shown} to ${destination.shown}: ${cause}`);
  const entry = (await stagedEntries(place.root, [path])).get(path);
  const there = diskStateOf(destination);
  if (!there) throw refuse("it is not in the work tree.");
  if (!entry) throw refuse("it has a conflict of its own. Resolve that first.");
  // The diff reads the whole work tree, so it is asked only if the ids leave a doubt.
  const isAsStaged = (await idOfContent(place.root, path, there.bytes)) === entry.id;
  if (!isAsStaged && (await pathsWithUnstagedEdits(place.root)).has(path))
    throw refuse("it has edits that are not staged. Stage them first.");

  expectOnDisk(target, file.onDisk);
  const editor = side === "ours" ? "theirs" : "ours";
  const edit = file.edited ? file.onDisk : contents[editor];
  const bySide = <T>(base: T, moved: T, edited: T): { base: T; ours: T; theirs: T } =>
    side === "ours" ? { base, ours: moved, theirs: edited } : { base, ours: edited, theirs: moved };
  const sides =
    edit && contents.base && !there.isSymlink && bySide(contents.base, there.bytes, edit);
  const labels = bySide("base", path, target.path);
  const markers = { ...DEFAULT_MARKERS, style: "diff3", labels } as const;
  const merged = sides && mergeSides(sides, destination, destination.settings.auto, markers);
  if (!merged) throw refuse("only text can be merged.");

  const carried = bySide(stages.base, entry, stages[editor]);
  const conflict: Stages | undefined = merged.clean ? undefined : carried;
  const mode = mergedMode(carried, side)!;
  const old = diskStateOf(target);
  const changesSoFar = (): Change[] => [
    { target, before: old, after: diskStateOf(target), index: { stages } },
    { target: destination, before: there, after: diskStateOf(destination), index: { entry } },
  ];
  replaceOnDisk(destination, there.bytes, encode(merged.content.text, merged.content));
  try {
    if (mode !== entry.mode) setModeOnDisk(destination, mode);
    const copy = await writeChoice(file, side);
    if (conflict) await setIndex(place.root, new Map([[path, { stages: conflict }]]));
    await stagePaths(place.root, [toStage(target), ...(conflict ? [] : [{ path, mode }])]);
    const account = `moved its edit to ${destination.shown}${conflict ? ", where it conflicts" : ""}`;
    const outcome = { ...outcomeOf(file, "staged", account), copy };
    return { destination: { ...destination, stages: conflict }, outcome, changes: changesSoFar() };
  } catch (error) {
    changesSoFar().forEach(putBack);
    throw error;
  }
}
