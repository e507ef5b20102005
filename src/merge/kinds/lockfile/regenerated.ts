/** What comes before and after a run of the manager. */
import { findMarkers } from "../../../conflict/markers";
import { mapSides, type Sides } from "../../../conflict/sides";
import { formatOf } from "./formats/formats";
import { unformatted } from "./formats/pnpm-older";
import { graphOf } from "./graph";
import { Unreadable, type Lock } from "./lock";
import type { Manager } from "./managers";
import { emptyMemory } from "./memory";
import { mergeGraphs } from "./merge-graphs";
import {
  NO_LOCK,
  readLock,
  readSide,
  sideInLaterFormat,
  STATED_VERSION,
  statedVersion,
} from "./read";
import { upgradeChecker } from "./upgrades";
import { verifier } from "./verify";

export interface Draft {
  readonly text: string;
  /** It has both sides' upgrades wherever they may fit. Otherwise it is one side, whole. */
  readonly isMerged: boolean;
}

/**
 * The file for the manager to start from: the best merge there is, sound or not. From one side
 * alone, it would undo the other side's upgrades and pick new versions for its packages.
 */
export function draftForManager(manager: Manager, texts: Sides<string>): Draft {
  const later = texts[sideInLaterFormat(texts)];
  const plain = mapSides(texts, unformatted);
  for (const base of new Set([plain.base, ""])) {
    const merged = unlessUnreadable(() =>
      mergeGraphs({ ...plain, base }, formatOf(manager, later), { auto: "all" }, () => {}),
    );
    if (!(merged instanceof Unreadable)) return { text: merged.text, isMerged: true };
  }
  return { text: later, isMerged: false };
}

/** `undefined` if the manager has written a sound file. */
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

/** `undefined` if the manager's result can be shown to keep both sides' upgrades. */
export function lossInRegenerated(
  manager: Manager,
  text: string,
  texts: Sides<string>,
  draft: Draft,
): string | undefined {
  const [format, memory] = [formatOf(manager, text), emptyMemory()];
  // A version that we do not know cannot be written, but may well be read for what it locks.
  const asKnown = (one: string): string =>
    statedVersion(one) > format.newestVersion
      ? one.replace(STATED_VERSION, (_, label: string) => label + format.newestVersion)
      : unformatted(one);
  const undone = unlessUnreadable(() => {
    const result = readLock(asKnown(text), format, memory, NO_LOCK);
    if (result.isSketch) throw new Unreadable("its format does not record the project");
    const read = (side: keyof Sides<string>): Lock =>
      readSide(mapSides(texts, asKnown), side, format, memory, result);
    const base = unlessUnreadable(() => read("base"));
    const locks = {
      base: base instanceof Unreadable ? NO_LOCK : base,
      ours: read("ours"),
      theirs: read("theirs"),
    };
    const alone = mapSides(locks, () => result);
    const undoneIn = upgradeChecker(mapSides(locks, (lock) => graphOf(lock, format, memory)));
    return undoneIn(graphOf((format.complete?.(alone, memory) ?? alone).ours, format, memory));
  });
  if (undone instanceof Unreadable)
    return `a side's upgrades may be lost, and cannot be checked, because ${undone.message}`;
  // pnpm knows the ranges that its file lacks. It turns down an upgrade in the draft only for them.
  return undone.find(({ isCertain }) => isCertain || !draft.isMerged)?.message;
}

function unlessUnreadable<T>(work: () => T): T | Unreadable {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}
