/** `--ours`, `--theirs`, `--both` and `--auto`. */
import type { Side } from "../../conflict/sides";
import { Failure, messageOf } from "../../failure";
import { parseMergeConfig, readMergeConfig } from "../../git/merge-config";
import { stagePaths } from "../../git/staging";
import type { Auto } from "../../merge/options";
import { groupBy } from "../../multimap";
import { readSettings } from "../../settings/read";
import { hasGit } from "../../system/programs";
import { decode, encode } from "../../text/encoding";
import { count, shellWord } from "../../text/printable";
import { resolveAutomatically } from "../study/auto";
import { bytesOf, decide, resultOf } from "../decide/decision";
import { expectOnDisk, readDisk, replaceOnDisk, sameBytes } from "./disk";
import type { ConflictedFile, Place, TextFile, WholeFile } from "../file";
import { outcomeOf, type Outcome } from "../decide/outcome";
import { findProblems } from "../study/problems";
import { readTextFile } from "../read/text-file";
import {
  describeWhole,
  isSubmodule,
  losesEdits,
  markedOnDisk,
  stageChoice,
  writeChoice,
} from "./whole";

export interface Orders {
  /** First apply what the driver would. */
  readonly auto: boolean;
  /** Then decide each conflict that is left. */
  readonly pick: Side | "both" | undefined;
  readonly stage: boolean;
}

/** An outcome, and the content that it vouches for. */
interface Written {
  readonly outcome: Outcome;
  readonly content?: Uint8Array | undefined;
}

export async function resolveAll(
  files: readonly ConflictedFile[],
  orders: Orders,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const [place, group] of groupBy(files, ({ target }) => target.place)) {
    const level = orders.auto ? driverLevel(place) : undefined;
    const written: Written[] = [];
    for (const file of group) {
      try {
        written.push(
          file.kind === "text"
            ? resolveText(file, orders, level)
            : await resolveWhole(file, orders, level),
        );
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        written.push({ outcome: outcomeOf(file, "failed", error.message) });
      }
    }
    for (const outcome of await stageResolved(place, written, orders)) outcomes.push(outcome);
  }
  return outcomes;
}

function driverLevel({ root }: Place): Auto {
  const config = hasGit() ? readMergeConfig(root) : parseMergeConfig("");
  return config.auto ?? readSettings(root).auto;
}

function resolveText(original: TextFile, { pick }: Orders, level: Auto | undefined): Written {
  // With a marker missing, the blocks that can be read may not be what they seem.
  if (original.malformed.length > 0)
    return { outcome: outcomeOf(original, "open", "left as it is", original.malformed) };
  const combined = level && resolveAutomatically(original, level);
  const file = combined ? readTextFile(combined, original, original.onDisk) : original;
  const decisions = pick ? file.conflicts.map((_, index) => decide(file, index, pick)) : [];
  const open = file.conflicts.length - decisions.length;
  const left = `${count(open, "conflict")} left`;
  if (open > 0 && !combined) return { outcome: outcomeOf(file, "open", left) };

  const result = { ...file.format, text: resultOf(file, decisions).text };
  const content = encode(result.text, result);
  replaceOnDisk(file.target, file.onDisk, content);
  const steps = [
    combined && (file.conflicts.length > 0 ? "partly combined" : "combined"),
    decisions.length > 0 && `took ${pick} in ${count(decisions.length, "conflict")}`,
    open > 0 && left,
  ];
  const account = steps.filter(Boolean).join(", ") || "no markers left";
  if (open > 0) return { outcome: outcomeOf(file, "open", account) };
  const problems = findProblems(result, original);
  if (problems.length > 0)
    return { outcome: outcomeOf(file, "open", `${account}, but it needs mending`, problems) };
  return { outcome: outcomeOf(file, "resolved", account), content };
}

async function resolveWhole(
  file: WholeFile,
  orders: Orders,
  level: Auto | undefined,
): Promise<Written> {
  const { remerged, target } = file;
  const { pick } = orders;
  const leave = (advice: string): Written => ({
    outcome: outcomeOf(file, "open", `${describeWhole(file)}. ${advice}`),
  });
  if (remerged) {
    // A failed driver leaves a file like this, but so does a user who has settled it for our side.
    const ours = remerged.conflicts.map((_, index) => decide(remerged, index, "ours"));
    if (pick === "ours" && sameBytes(bytesOf(remerged, ours), file.onDisk))
      return resolveText(readTextFile(decode(file.onDisk!)!, remerged, file.onDisk), orders, level);
    if (target.named) return resolveText(remerged, orders, level);
    return leave(
      `To keep that, run git add ${shellWord(target.shown)}; to merge it again, name it.`,
    );
  }
  if (file.reason === "unmarked" || file.reason === "missing")
    return leave(`To merge it again, run git checkout --merge ${shellWord(target.shown)}`);
  if (pick === undefined || pick === "both") return leave("Choose a file with --ours or --theirs.");
  if (losesEdits(file, pick))
    return leave("It has edits that are in neither side: stage them with git add, or undo them.");
  if (isSubmodule(file) && !orders.stage)
    return leave("Its commit is chosen in the index, so leave out --no-stage.");

  await writeChoice(file, pick);
  const account = file.stages[pick] ? `took ${pick}` : `took ${pick}, which deletes it`;
  if (isSubmodule(file)) {
    await stageChoice(file, pick);
    return { outcome: outcomeOf(file, "staged", `${account}; run git submodule update`) };
  }
  const marked = markedOnDisk(file);
  if (marked) return resolveText(marked, orders, level);
  return { outcome: outcomeOf(file, "resolved", account), content: readDisk(target) };
}

/** Through one Git process, and only what still is as it was checked. */
async function stageResolved(
  { root }: Place,
  written: readonly Written[],
  { stage }: Orders,
): Promise<Outcome[]> {
  const isDue = ({ state, target }: Outcome): boolean =>
    stage && state === "resolved" && target.stages !== undefined;
  const outcomes = written.map(({ outcome, content }): Outcome => {
    try {
      if (isDue(outcome)) expectOnDisk(outcome.target, content);
      return outcome;
    } catch (error) {
      return { ...outcome, state: "failed", account: messageOf(error) };
    }
  });
  const paths = outcomes.filter(isDue).map(({ target }) => target.path);
  try {
    await stagePaths(root, paths);
    return outcomes.map((outcome) => (isDue(outcome) ? { ...outcome, state: "staged" } : outcome));
  } catch (error) {
    return outcomes.map((outcome) => {
      const name = outcome.target.shown;
      const account = `${name} is resolved, but not staged: ${messageOf(error)} Then run git add ${shellWord(name)}`;
      return isDue(outcome) ? { ...outcome, state: "failed", account } : outcome;
    });
  }
}
