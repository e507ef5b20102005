import { writeFileSync } from "node:fs";
import { DEFAULT_MARKERS, type MarkerOptions } from "../conflict/hunks";
import { listSides, mapSides, type Side, type Sides } from "../conflict/sides";
import { messageOf } from "../failure";
import { parseMergeConfig, readMergeConfig, type MergeConfig } from "../git/merge-config";
import { gitLineMerge, mergeFilesByLines, MOST_CONFLICTS } from "../git/merge-file";
import { diff3LineMerge } from "../merge/diff3-lines";
import { mergeFile, type MergeResult } from "../merge/merge";
import type { Auto, LineMerge, LineResult } from "../merge/options";
import { findRoot, readSettings } from "../settings/read";
import { readBytes, writeAtomically } from "../system/files";
import { printError } from "../system/output";
import { hasGit } from "../system/programs";
import { isBinaryToGit } from "../text/encoding";
import { printable } from "../text/printable";
import { describeMerge } from "./describe";

export interface MergeRequest {
  readonly files: Sides<string>;
  readonly path?: string | undefined;
  readonly markerSize?: number | undefined;
  readonly labels?: Partial<Sides<string | undefined>>;
  readonly auto?: Auto | undefined;
  readonly favor?: Side | undefined;
}

/** What hooks/merge-driver has found out already, so that no process need be started here. */
export interface Groundwork {
  readonly config: string;
  /** The file that holds Git's line merge, and the exit status of `git merge-file`. */
  readonly lines: string;
  readonly status: number;
}

/** `mergeward merge`: overwrites our file, and returns whether the result is clean. */
export function runMerge(request: MergeRequest): boolean {
  const { files } = request;
  const sides = mapSides(files, readBytes);
  const config = hasGit() ? readMergeConfig(process.cwd()) : parseMergeConfig("");
  const markers = markersOf(request, config);
  const lineMerge = hasGit() ? gitLineMerge : diff3LineMerge;
  const onDisk = hasGit() && !listSides(sides).some(isBinaryToGit);
  const lines = onDisk ? mergeFilesByLines(files, markers) : lineMerge(sides, markers);
  // Git's result goes in first, so that a crash below cannot leave our side alone.
  if (lines) writeAtomically(files.ours, lines.content);
  if (process.env.MERGEWARD === "0") return lines?.clean ?? false;
  const result = mergeAndSay(request, sides, config, lineMerge, lines);
  if (result.content !== lines?.content && result.content !== sides.ours)
    writeAtomically(files.ours, result.content);
  return result.clean;
}

/** The same for hooks/merge-driver, which puts the result in place itself, once it is whole. */
export function refineMerge(request: MergeRequest, { config, lines, status }: Groundwork): boolean {
  const sides = mapSides(request.files, readBytes);
  // If `git merge-file` failed, its file holds no merge.
  const given =
    status > MOST_CONFLICTS
      ? gitLineMerge(sides, markersOf(request, parseMergeConfig(config)))
      : { content: readBytes(lines), clean: status === 0 };
  const result = mergeAndSay(request, sides, parseMergeConfig(config), gitLineMerge, given);
  writeFileSync(request.files.ours, result.content);
  return result.clean;
}

function markersOf({ markerSize, labels }: MergeRequest, { style }: MergeConfig): MarkerOptions {
  return {
    size: markerSize ?? DEFAULT_MARKERS.size,
    style,
    labels: mapSides(DEFAULT_MARKERS.labels, (label, side) => labels?.[side] ?? label),
  };
}

function mergeAndSay(
  request: MergeRequest,
  sides: Sides<Uint8Array>,
  config: MergeConfig,
  lineMerge: LineMerge,
  lines: LineResult | undefined,
): MergeResult {
  const path = request.path ?? request.files.ours;
  let result: MergeResult;
  try {
    // The settings are needed only for a conflict, and may be in the middle of a merge themselves.
    const auto =
      request.auto ??
      config.auto ??
      (lines?.clean ? "off" : readSettings(findRoot(process.cwd())).auto);
    const options = {
      path,
      auto,
      favor: request.favor ?? config.favor,
      markers: markersOf(request, config),
      lineMerge,
    };
    result = mergeFile(sides, options, lines);
  } catch (error) {
    const remark = `left to Git's own merge. ${messageOf(error)}`;
    result = { ...(lines ?? { content: sides.ours, clean: false }), rules: [], hunks: [], remark };
  }
  const account = describeMerge(result);
  if (account) printError(`mergeward: ${printable(`${path}: ${account}`)}\n`);
  return result;
}
