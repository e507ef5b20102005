import { defineCommand, pathsOf } from "../command";
import { RESOLVE_EXIT } from "../resolve-exit";

const PICKS = ["ours", "theirs", "both"] as const;

export const resolveCommand = defineCommand({
  usage: "resolve [paths..]",
  summary: "Resolve conflicts, one by one or all at once",
  examples: [
    ["resolve", "Go through every conflict"],
    ["resolve --theirs src/api.ts", "Take their side where the sides conflict"],
    ["resolve --auto", "Apply what the merge driver would"],
    ["resolve --lockfiles", "Regenerate the conflicted lockfiles"],
    ["resolve --list --format json", "Print each conflict with its sides and base"],
  ],
  options: (parser) =>
    parser
      .positional("paths", {
        type: "string",
        array: true,
        describe: "Files and folders (default: all that conflict)",
      })
      .options({
        ours: {
          type: "boolean",
          conflicts: ["theirs", "both"],
          describe: "Take our side of each conflict; in a rebase, the upstream",
        },
        theirs: {
          type: "boolean",
          conflicts: ["both"],
          describe: "Take their side of each conflict; in a rebase, your commit",
        },
        both: { type: "boolean", describe: "Take ours, then theirs" },
        auto: { type: "boolean", describe: "Apply what the merge driver would, before any side" },
        lockfiles: {
          type: "boolean",
          describe:
            "Have the package manager write each conflicted lockfile anew. Scripts are off, but a pnpmfile, Yarn's plugins and yarnPath, and Bun's security scanner still run",
        },
        list: {
          type: "boolean",
          conflicts: [...PICKS, "auto", "lockfiles"],
          describe: "List the conflicts and change nothing",
        },
        stage: {
          type: "boolean",
          default: true,
          describe: "Stage the files that get resolved; --no-stage does not",
        },
        format: {
          choices: ["text", "json"] as const,
          default: "text" as "text" | "json",
          describe: "The form of the report",
        },
      }),
  async run(args) {
    const { runResolve } = await import("../../resolver/resolve");
    const verdict = await runResolve({
      cwd: process.cwd(),
      paths: pathsOf(args),
      pick: PICKS.find((pick) => args[pick]),
      auto: args.auto ?? false,
      lockfiles: args.lockfiles ?? false,
      list: args.list ?? false,
      stage: args.stage,
      format: args.format,
    });
    return RESOLVE_EXIT[verdict];
  },
});
