/** `mergeward merge`: the driver's work on three files that the user names. */
import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { DEFAULT_MARKERS, type MarkerOptions } from "../conflict/hunks";
import { listSides, mapSides } from "../conflict/sides";
import { Failure, messageOf } from "../failure";
import { parseMergeConfig, readMergeConfig } from "../git/merging/merge-config";
import { gitLineMerge, mergeFilesByLines } from "../git/merging/merge-file";
import { diff3LineMerge } from "../merge/diff3-lines";
import { mergeFile, type MergeResult } from "../merge/merge";
import type { Auto } from "../merge/options";
import type { TraceEvent } from "../merge/probe";
import { findRoot } from "../settings/read";
import { commandName } from "../system/command-name";
import { readBytes, writeAtomically } from "../system/files";
import { print, printError } from "../system/output";
import { relativePath } from "../system/paths";
import { hasGit } from "../system/programs";
import { isBinaryToGit } from "../text/encoding";
import { printable } from "../text/printable";
import type { MergeRequest } from "./arguments";
import { describeConflicts, describeMerge } from "./describe";
import { explainMerge } from "./explain";
import { settingsFor } from "./settings";
import { tuneForFileOf } from "./tuning";

/** Returns whether the result is clean. */
export function runMerge(request: MergeRequest): boolean {
  const { files, labels } = request;
  const sides = mapSides(files, readBytes);
  const output = request.output === undefined ? files.ours : outputFile(request.output);
  const config = hasGit() ? readMergeConfig(process.cwd()) : parseMergeConfig("");
  const markers: MarkerOptions = {
    size: request.markerSize ?? DEFAULT_MARKERS.size,
    style: request.style ?? config.style,
    labels: mapSides(DEFAULT_MARKERS.labels, (label, side) => labels?.[side] ?? label),
  };
  const lineMerge = hasGit() ? gitLineMerge : diff3LineMerge;
  const onDisk = hasGit() && !listSides(sides).some(isBinaryToGit);
  const lines = onDisk ? mergeFilesByLines(files, markers) : lineMerge(sides, markers);
  const gits = lines ?? { content: sides.ours, clean: false };
  // Git's result goes in first, so that a crash below cannot leave our side alone.
  if (lines || request.output !== undefined) writeAtomically(output, gits.content);
  if (process.env.MERGEWARD === "0") return gits.clean;

  tuneForFileOf(sides.base.length);
  const path = request.path ?? files.ours;
  const events: TraceEvent[] = [];
  const probe = request.explain
    ? { trace: (event: TraceEvent) => void events.push(event) }
    : undefined;
  let auto: Auto | undefined;
  let result: MergeResult;
  try {
    const settings = settingsFor(pathFromRoot(path), lines, request.auto ?? config.auto);
    auto = settings.auto;
    const favor = request.favor ?? config.favor;
    const command = commandName();
    result = mergeFile(
      sides,
      { ...settings, path, favor, markers, lineMerge, command, probe },
      lines,
    );
  } catch (error) {
    const remark = `left to Git's own merge. ${messageOf(error)}`;
    result = { ...gits, rules: [], hunks: [], remark };
  }
  const account = describeMerge(result);
  if (account) printError(`mergeward: ${printable(`${path}: ${account}`)}\n`);
  for (const line of describeConflicts(result, path, markers.size)) printError(`${line}\n`);
  if (result.content !== gits.content) writeAtomically(output, result.content);
  if (probe)
    print(explainMerge({ path, sides, auto, isCleanByLines: lines?.clean, events, result }));
  return result.clean;
}

/** The result is renamed into place, which would replace a link or a device, not write to it. */
function outputFile(name: string): string {
  if (name === "") throw new Failure("--output needs the name of a file.");
  const found = statSync(name, { throwIfNoEntry: false });
  if (found && !found.isFile())
    throw new Failure(
      `Cannot write ${name}: it is not a regular file. Give --output a file's name.`,
    );
  return found ? realpathSync(name) : name;
}

/** The settings name files from the root of the work tree. */
function pathFromRoot(path: string): string {
  return relativePath(findRoot(process.cwd()), resolve(path));
}
