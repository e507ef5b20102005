import { Failure } from "../../failure";
import { locateRoot } from "../../git/reading/open";
import { AUTO_LEVELS } from "../../merge/options";
import { readSettings } from "../../settings/read";
import { print } from "../../system/output";
import { withProgress } from "../../system/terminal";
import { defineCommand } from "../command";

export const replayCommand = defineCommand({
  usage: "replay [range]",
  summary: "Redo past merges and compare; changes nothing",
  examples: [
    ["replay", "Replay every merge behind HEAD"],
    ["replay v1.0..main --diff", "Show where the results differ"],
    ["replay --since 2024 -n 500", "Only the newest 500 merges since 2024"],
    ["replay --auto all", "Measure the suggestions too"],
  ],
  options: (parser) =>
    parser
      .positional("range", { type: "string", default: "HEAD", describe: "A commit, or A..B" })
      .options({
        auto: { choices: AUTO_LEVELS, describe: "The level to try (default: the repository's)" },
        since: {
          type: "string",
          requiresArg: true,
          describe: "Only merges from this date on: 2024, 2024-06 or 2024-06-30",
        },
        "max-count": {
          alias: "n",
          type: "string",
          requiresArg: true,
          describe: "Only this many merges, the newest",
        },
        "max-conflicts": {
          type: "string",
          requiresArg: true,
          describe: "Leave out merges in which Git conflicts on more files",
        },
        diff: {
          type: "boolean",
          default: false,
          describe: "Show each result that disagrees with the commit",
        },
        format: {
          choices: ["text", "json"] as const,
          default: "text" as const,
          describe: "The form of the report",
        },
      }),
  async run({ range, since, maxCount, maxConflicts, auto, diff, format }) {
    const [{ replay }, { replayJson, replayText }, { readMergeConfig }] = await Promise.all([
      import("../../replay/replay"),
      import("../../report/replay"),
      import("../../git/merging/merge-config"),
    ]);
    const root = await locateRoot(process.cwd());
    const request = {
      range,
      since: since === undefined ? undefined : dateOf(since),
      maxCount: countOf(maxCount, "--max-count"),
      maxConflicts: countOf(maxConflicts, "--max-conflicts"),
      settings: readSettings(root),
      auto: auto ?? readMergeConfig(root).auto,
      withDiffs: diff,
    };
    const result = await withProgress("merges", (progress) => replay(root, request, progress));
    print(format === "json" ? replayJson(result) : replayText(result));
    return 0;
  },
});

/** In UTC. Git would read `2024` as today's date in that year, and a typing error as now. */
function dateOf(text: string): Date {
  const date = new Date(text);
  if (/^\d{4}(?:-\d\d){0,2}$/.test(text) && date.toJSON()?.startsWith(text)) return date;
  throw new Failure(
    `--since is ${JSON.stringify(text)}. Give a date: 2024, 2024-06 or 2024-06-30.`,
  );
}

function countOf(text: string | undefined, flag: string): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new Failure(`${flag} is ${JSON.stringify(text)}. Give a whole number, such as 40.`);
}
