/** Colours and pages a review by the settings that `git diff` goes by. */
import { isatty } from "node:tty";
import { tryGit } from "../git/run";
import { runGitShell } from "../git/shell";
import { print } from "../system/output";
import type { ReviewLine } from "./lines";

export interface Display {
  /** `undefined` leaves it to Git's settings. */
  readonly color: boolean | undefined;
  readonly pager: boolean;
}

/** For each kind of line, its slot under `color.diff` and Git's default for that. */
const SLOTS: Readonly<Record<ReviewLine["kind"], readonly [string, string]>> = {
  heading: ["meta", "bold"],
  place: ["frag", "cyan"],
  note: ["commit", "yellow"],
  context: ["context", ""],
  git: ["old", "red"],
  result: ["new", "green"],
};

const RESET = "\x1b[m";
const COMMAND_NOT_FOUND = 127;

export async function show(
  root: string,
  reviews: readonly (readonly ReviewLine[])[],
  display: Display,
): Promise<void> {
  const ask = async (...args: string[]): Promise<string> =>
    (await tryGit(args, { cwd: root })).stdout.toString().replace(/\n$/, "");
  const reachesTerminal = isatty(1) || process.env.GIT_PAGER_IN_USE === "true";
  const isColoured =
    display.color ??
    (!process.env.NO_COLOR &&
      (await ask("config", "--get-colorbool", "color.diff", String(reachesTerminal))) === "true");
  const codes = new Map(
    await Promise.all(
      Object.entries(isColoured ? SLOTS : {}).map(
        async ([kind, [slot, usual]]) =>
          [kind, await ask("config", "--get-color", `color.diff.${slot}`, usual)] as const,
      ),
    ),
  );
  const paint = ({ kind, text }: ReviewLine): string =>
    codes.get(kind) ? `${codes.get(kind)}${text}${RESET}\n` : `${text}\n`;
  const text = reviews.map((lines) => lines.map(paint).join("")).join("\n");

  const pager = display.pager && isatty(1) ? await pagerCommand(ask) : "";
  if (pager === "" || pager === "cat") return print(text);
  const env = { LESS: "FRX", LV: "-c", ...process.env };
  // Ctrl-C is the pager's to answer. If this process ended, the shell would prompt over its screen.
  process.on("SIGINT", () => {});
  const { pid, status } = runGitShell(["-c", pager], {
    input: text,
    env,
    stdio: ["pipe", "inherit", "inherit"],
  });
  if (!pid || status === COMMAND_NOT_FOUND) print(text);
}

/** `pager.diff` is a switch or a command, and only GIT_PAGER outranks it. */
async function pagerCommand(ask: (...args: string[]) => Promise<string>): Promise<string> {
  const own = await ask("config", "--type=bool-or-str", "pager.diff");
  if (own === "false") return "";
  return own && own !== "true" && process.env.GIT_PAGER === undefined
    ? own
    : ask("var", "GIT_PAGER");
}
