import { unmergedPaths } from "../../git/unmerged";
import { commandName } from "../../system/command-name";
import type { Palette } from "../../system/terminal";
import { count, printable, shellWord } from "../../text/printable";
import type { Place } from "../file";
import { isFinished, type Outcome } from "../decide/outcome";

/** More names than this make a command too long to read. */
const MOST_NAMED = 5;

export function describeOutcomes(outcomes: readonly Outcome[], palette: Palette): string {
  return outcomes
    .filter(({ state }) => state !== "failed")
    .map((outcome) => {
      const { target, state, account, problems } = outcome;
      const path = printable(target.shown);
      const sign = isFinished(outcome) ? palette.green("✓") : palette.red("✗");
      const lines = [
        `${sign} ${palette.bold(path)}: ${printable(account)}${state === "staged" ? ", staged" : ""}`,
        ...problems.map(({ line, message }) => `    ${path}:${line}: ${printable(message)}`),
      ];
      return `${lines.join("\n")}\n`;
    })
    .join("");
}

/** The command that takes the user on from here. Empty if there is none. */
export async function nextStep(
  place: Place | undefined,
  outcomes: readonly Outcome[],
  palette: Palette,
): Promise<string> {
  const run = (lead: string, command: string): string =>
    `${lead} ${palette.bold(printable(command))}\n`;
  const open = outcomes.filter((outcome) => !isFinished(outcome));
  const unmerged = place?.operation ? (await unmergedPaths(place.root)).size : 0;
  const unstaged = outcomes.filter(({ state, target }) => state === "resolved" && target.stages);
  const left = Math.max(open.length, unmerged - unstaged.length);
  if (left > 0) return run(`${count(left, "file")} left. Run:`, `${commandName()} resolve`);

  const kind = place?.operation?.kind;
  // A file that was staged with its markers is not unmerged, so it is the user's to stage again.
  const toStage = outcomes.filter(
    ({ state, target }) => state === "resolved" && (kind || target.stages),
  );
  const names = toStage.map(({ target }) => shellWord(target.shown));
  const add = names.length > MOST_NAMED ? "git add --update" : `git add ${names.join(" ")}`;
  return (
    (names.length > 0 ? run("To stage:", add) : "") +
    (kind ? run("To continue:", `git ${kind} --continue`) : "")
  );
}
