import { Failure } from "../../failure";
import { locateRoot } from "../../git/reading/open";
import { print } from "../../system/output";
import { withProgress } from "../../system/terminal";
import { defineCommand, pathsOf } from "../command";
import { MERGE_REPORT_FORMAT } from "./preview";

export const updateCommand = defineCommand({
  usage: "update [branches..]",
  summary: "Clear the needless conflicts of branches, by merging their base in",
  examples: [
    ["update topic fix --from main", "Merge main into each that only mergeward can merge it into"],
    ["update topic --from origin/main --push origin", "The same for a branch of origin"],
  ],
  options: (parser) =>
    parser
      .positional("branches", { type: "string", array: true, describe: "The branches to update" })
      .options({
        from: {
          type: "string",
          requiresArg: true,
          demandOption: true,
          describe: "The base to merge in, whose settings apply",
        },
        push: {
          type: "string",
          requiresArg: true,
          describe: "Update the branches of this remote, as they were last fetched",
        },
        "dry-run": { type: "boolean", default: false, describe: "Only say what would be done" },
        format: MERGE_REPORT_FORMAT,
      }),
  async run(args) {
    const { from, push: remote, dryRun, format } = args;
    const branches = pathsOf({ ...args, paths: args.branches });
    if (branches.length === 0) throw new Failure("Name at least one branch to update.");
    const [{ exitCodeOf, update }, { updateReport }] = await Promise.all([
      import("../../pull-requests/update"),
      import("../../report/pull-requests"),
    ]);
    const root = await locateRoot(process.cwd());
    const result = await withProgress("branches", (progress) =>
      update(root, { branches, from, remote, dryRun }, progress),
    );
    print(updateReport(result, format));
    return exitCodeOf(result);
  },
});
