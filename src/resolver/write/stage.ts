import { messageOf } from "../../failure";
import { stagePaths, type PathToStage } from "../../git/operation/staging";
import { shellWord } from "../../text/printable";
import type { Outcome, Written } from "../decide/outcome";
import { awaitsStaging, type Place, type Target } from "../file";
import { expectOnDisk } from "./disk";
import { mergedMode } from "./mode";

export function toStage({ path, stages }: Target, mode = mergedMode(stages, "ours")): PathToStage {
  return { path, mode };
}

/** Through one Git process, and only what still is as it was checked. */
export async function stageResolved(
  { root }: Place,
  written: readonly Written[],
  stage: boolean,
): Promise<Outcome[]> {
  const isDue = ({ state, target }: Outcome): boolean =>
    stage && state === "resolved" && awaitsStaging(target);
  const outcomes = written.map(({ outcome, content }): Outcome => {
    try {
      if (isDue(outcome)) expectOnDisk(outcome.target, content);
      return outcome;
    } catch (error) {
      return { ...outcome, state: "failed", account: messageOf(error) };
    }
  });
  const paths = outcomes.flatMap((outcome, at) =>
    isDue(outcome) ? [toStage(outcome.target, written[at]!.mode)] : [],
  );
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
