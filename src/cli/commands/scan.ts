import { FORMATS, type Format } from "../../report/formats";
import { defineCommand, pathsOf } from "../command";
import { runScan } from "../run-scan";

export const scanCommand = defineCommand({
  usage: "scan [paths..]",
  summary: "Find conflict markers and displaced hashbangs",
  isDefault: true,
  examples: [
    ["scan", "Scan all below this folder"],
    ["scan --staged", "Check the next commit"],
    ["scan --range origin/main..HEAD", "Check what a branch brings in"],
    ["scan --fix dist", "Mend hashbangs after a build"],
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
          describe: "Report what the commits A..B bring in",
        },
        fix: { type: "boolean", describe: "Mend what can be mended without picking a side" },
        strict: { type: "boolean", describe: "Exit with 1 on warnings too" },
        format: {
          choices: Object.keys(FORMATS) as Format[],
          default: "text" as Format,
          describe: "The form of the report",
        },
      }),
  run: (args) => runScan({ ...args, paths: pathsOf(args) }),
});
