import { FORMATS, type Format } from "../../report/formats";
import { defineCommand, pathsOf } from "../command";
import { runScan } from "../run-scan";

export const scanCommand = defineCommand({
  usage: "scan [paths..]",
  summary: "Find conflict markers and misplaced #! lines",
  isDefault: true,
  examples: [
    ["scan", "Scan all below this folder"],
    ["scan --staged", "Check the next commit"],
    ["scan --range origin/main..HEAD", "Check what a branch adds"],
    ["scan --fix dist", "Mend #! lines after a build"],
  ],
  options: (parser) =>
    parser
      .positional("paths", {
        type: "string",
        array: true,
        describe: "Files and folders; scanned even if Git ignores them",
      })
      .options({
        staged: { type: "boolean", describe: "Scan the staged files, as they are staged" },
        range: {
          type: "string",
          requiresArg: true,
          conflicts: ["staged", "fix"],
          describe: "Report only what the commits A..B add",
        },
        fix: { type: "boolean", describe: "Mend misplaced #! lines; conflicts are left alone" },
        strict: { type: "boolean", describe: "Exit with 1 on warnings too" },
        format: {
          choices: Object.keys(FORMATS) as Format[],
          default: "text" as Format,
          describe: "The form of the report",
        },
      }),
  run: (args) => runScan({ ...args, paths: pathsOf(args) }),
});
