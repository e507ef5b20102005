import { locateRoot } from "../../git/open";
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
    ["replay --auto all", "Measure the suggestions too"],
  ],
  options: (parser) =>
    parser
      .positional("range", { type: "string", default: "HEAD", describe: "A commit, or A..B" })
      .options({
        auto: { choices: AUTO_LEVELS, describe: "The level to try (default: the repository's)" },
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
  async run({ range, auto, diff, format }) {
    const [{ replay }, { replayJson, replayText }, { readMergeConfig }] = await Promise.all([
      import("../../replay/replay"),
      import("../../report/replay"),
      import("../../git/merge-config"),
    ]);
    const root = await locateRoot(process.cwd());
    const request = {
      range,
      auto: auto ?? readMergeConfig(root).auto ?? readSettings(root).auto,
      withDiffs: diff,
    };
    const result = await withProgress("merges", (progress) => replay(root, request, progress));
    print(format === "json" ? replayJson(result) : replayText(result));
    return 0;
  },
});
