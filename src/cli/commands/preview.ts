import { locateRoot } from "../../git/reading/open";
import { print } from "../../system/output";
import { defineCommand } from "../command";

export const MERGE_REPORT_FORMAT = {
  choices: ["text", "json", "github", "markdown"],
  default: "text",
  describe: "The form of the report",
} as const;

export const previewCommand = defineCommand({
  usage: "preview <branch>",
  summary: "Say what merging a branch would do; changes nothing",
  examples: [
    ["preview topic", "What merging topic into HEAD would do"],
    ["preview HEAD --into origin/main", "Check a pull request's merge"],
  ],
  options: (parser) =>
    parser
      .positional("branch", {
        type: "string",
        demandOption: true,
        describe: "A branch or a commit",
      })
      .options({
        into: {
          type: "string",
          requiresArg: true,
          default: "HEAD",
          describe: "What it is merged into, whose settings apply",
        },
        format: MERGE_REPORT_FORMAT,
      }),
  async run({ branch, into, format }) {
    const [{ preview }, { previewReport }] = await Promise.all([
      import("../../pull-requests/preview"),
      import("../../report/pull-requests"),
    ]);
    const result = await preview(await locateRoot(process.cwd()), branch, into);
    print(previewReport(result, format));
    return result.goesThrough ? 0 : 1;
  },
});
