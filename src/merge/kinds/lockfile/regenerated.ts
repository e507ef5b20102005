/** What comes before and after a run of the manager. */
import { findMarkers } from "../../../conflict/markers";
import type { Sides } from "../../../conflict/sides";
import { formatOf } from "./formats/formats";
import { Unreadable } from "./lock";
import type { Manager } from "./managers";
import { mergeGraphs } from "./merge-graphs";
import { verifier } from "./verify";

/**
 * The file for the manager to start from: the best merge there is, sound or not. From one side
 * alone, it would undo the other side's upgrades and pick new versions for its packages.
 */
export function draftForManager(manager: Manager, texts: Sides<string>): string {
  const format = formatOf(manager, texts.ours);
  try {
    return mergeGraphs(texts, format, { auto: "all" }, () => {}).text;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const theirsIsLater = Number(statedVersion(texts.theirs)) > Number(statedVersion(texts.ours));
    return theirsIsLater ? texts.theirs : texts.ours;
  }
}

/** `undefined` if the manager's result may be staged. */
export function faultInRegenerated(
  manager: Manager,
  text: string,
  texts: Sides<string>,
): string | undefined {
  if (findMarkers(text).length > 0) return "conflict markers are left in it";
  const version = statedVersion(text);
  const sides = [texts.ours, texts.theirs].filter((side) => statedVersion(side) === version);
  if (sides.length === 0) return `it came out in version ${version}, which neither side has`;
  // The manager knows of overrides that neither side's file shows.
  const faults = verifier(sides, formatOf(manager, text))(text);
  return faults.find(
    ({ kind }) =>
      kind === "duplicate" ||
      kind === "unreadable" ||
      (kind === "missing" && manager !== "yarn-berry"),
  )?.message;
}

/** Of any format, known to us or not. 0 for a side that has no such file. */
function statedVersion(text: string): string {
  const stated = /(?:lockfileVersion"?: ['"]?|^__metadata:\s+version: |^# yarn lockfile v)(\d+)/m;
  return stated.exec(text)?.[1] ?? "0";
}
