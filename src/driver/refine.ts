/** The driver's work on one file, after the wrapper has made Git's own merge. */
import { unlinkSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import type { MarkerOptions } from "../conflict/hunks";
import { mapSides, type Sides } from "../conflict/sides";
import { messageOf } from "../failure";
import { CONFLICT_STYLES, parseMergeConfig } from "../git/merging/merge-config";
import { gitLineMerge, MOST_CONFLICTS } from "../git/merging/merge-file";
import { hasRecordedResolution } from "../git/merging/rerere";
import { mergeFile, type MergeResult } from "../merge/merge";
import type { LineResult, MergeOptions } from "../merge/options";
import { noteMerge } from "../review/note";
import { commandName } from "../system/command-name";
import { readBytes } from "../system/files";
import { printable, shellWord } from "../text/printable";
import { describeMerge } from "./describe";
import type { Reply, Request } from "./protocol";
import { settingsFor } from "./settings";
import { isWhatGitMergeGives } from "./stand-in";

export function refine(request: Request): Reply {
  const { base, original, theirs, path, kind } = request;
  const sides = mapSides({ base, ours: original, theirs }, readBytes);
  const config = parseMergeConfig(request.config);
  const markers: MarkerOptions = {
    size: Number(request.markerSize),
    style: CONFLICT_STYLES.find((style) => style === request.style) ?? config.style,
    labels: { base: request.baseLabel, ours: request.oursLabel, theirs: request.theirsLabel },
  };
  const status = Number(request.status);
  // If `git merge-file` failed, its file holds no merge.
  const lines =
    status > MOST_CONFLICTS
      ? gitLineMerge(sides, markers)
      : { content: readBytes(request.lines), clean: status === 0 };
  if (lines && !isWhatGitMergeGives(sides, lines, request.mergedBy, markers.size))
    return { word: "unsure" };

  if (lines && !lines.clean && status <= MOST_CONFLICTS && isForRerere(request, lines, markers)) {
    unlinkSync(original);
    return {
      word: "kept",
      text: `mergeward: ${path}: left to rerere, which has your own resolution`,
    };
  }

  const settings = settingsFor(path, lines, config.auto);
  const options = { ...settings, path, favor: config.favor, markers, lineMerge: gitLineMerge };
  const result = mergeFile(sides, { ...options, command: commandName() }, lines);
  const isGits = result.rules.length === 0;
  if (kind === "check" && !isGits) return { word: "flawed" };

  const isKept = isGits && status <= MOST_CONFLICTS;
  if (!isKept) writeFileSync(request.answer, result.content);
  const review =
    !isGits && request.role === "record" ? record(request, sides, lines, result, options) : "";
  const account = describeMerge(result);
  unlinkSync(original);
  return {
    word: isKept ? "kept" : result.clean ? "clean" : "conflict",
    text: account && `mergeward: ${path}: ${account}${review}`,
  };
}

/** What the user once decided about this very conflict beats any rule, in the commands that replay it. */
function isForRerere(
  { role, command, config, gitDir }: Request,
  { content }: LineResult,
  { size }: MarkerOptions,
): boolean {
  const setting = config.split("\n").findLast((line) => line.startsWith("rerere.enabled"));
  const isOff = / (?:false|no|off|0)$/i.test(setting ?? "");
  const replays = role === "record" || command === "rerere";
  return replays && !isOff && hasRecordedResolution(gitDir, content, size);
}

/** Returns the end of the driver's line. A record that cannot be written must not fail the merge. */
function record(
  { gitDir, gitProcess, command, path }: Request,
  sides: Sides<Uint8Array>,
  lines: LineResult | undefined,
  result: MergeResult,
  options: MergeOptions,
): string {
  try {
    noteMerge({ gitDir, gitProcess: Number(gitProcess), command, sides, lines, result, options });
  } catch (error) {
    return `. It could not be noted for review: ${messageOf(error)}`;
  }
  // Git says in which folder the user typed the command.
  const typed = posix.relative(`/${process.env.GIT_PREFIX ?? ""}`, `/${path}`);
  // A name with control characters, or that is not UTF-8, could not be pasted.
  const canBeTyped = printable(typed) === typed && !/[\udc80-\udcff]/u.test(typed);
  const argument = canBeTyped ? ` ${shellWord(typed)}` : "";
  return `. To see it: ${commandName()} review${argument}`;
}
