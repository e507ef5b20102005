import { CONFLICT_STYLES } from "../../git/merging/merge-config";
import { AUTO_LEVELS } from "../../merge/options";
import { defineCommand } from "../command";

export const mergeCommand = defineCommand({
  usage: "merge <base> <ours> <theirs> [placeholders..]",
  summary: "The merge driver: merge three files into <ours>",
  examples: [
    ["merge base.ts ours.ts theirs.ts", "Merge three versions into ours.ts"],
    ["merge o.ts a.ts b.ts --output c.ts", "Write the result to another file"],
    ["merge o.ts a.ts b.ts --output c.ts --explain", "See why it merges or conflicts"],
    ["merge %O %A %B %L %P %S %X %Y", "As the command of a driver in the Git config"],
  ],
  options: (parser) =>
    parser
      .positional("base", {
        type: "string",
        demandOption: true,
        describe: "The version that both sides started from",
      })
      .positional("ours", {
        type: "string",
        demandOption: true,
        describe: "Our version; it is overwritten, unless --output is given",
      })
      .positional("theirs", { type: "string", demandOption: true, describe: "Their version" })
      .positional("placeholders", {
        type: "string",
        describe: "The marker size, the path and the three labels, as Git's %L %P %S %X %Y",
      })
      .options({
        output: {
          type: "string",
          requiresArg: true,
          describe: "Write the result here, and leave the three files alone",
        },
        path: {
          type: "string",
          requiresArg: true,
          describe: "The file's real name, which gives its language",
        },
        "marker-size": {
          type: "number",
          requiresArg: true,
          describe: "The length of conflict markers",
        },
        "conflict-style": {
          choices: CONFLICT_STYLES,
          describe: "Whether conflicts show the base; the default is Git's merge.conflictStyle",
        },
        auto: {
          choices: AUTO_LEVELS,
          describe:
            "What to combine where Git conflicts: nothing, independent edits (safe, the default), or guesses too",
        },
        favor: {
          choices: ["ours", "theirs"] as const,
          describe: "Give the conflicts that are left to one side",
        },
        explain: {
          type: "boolean",
          describe: "Also print each side's changes, what was paired, and the rules that fired",
        },
        "base-label": {
          type: "string",
          requiresArg: true,
          describe: "The label on the base's marker",
        },
        "ours-label": { type: "string", requiresArg: true, describe: "The label on our marker" },
        "theirs-label": {
          type: "string",
          requiresArg: true,
          describe: "The label on their marker",
        },
      }),
  async run() {
    const { readMergeArguments } = await import("../../driver/arguments");
    const { runMerge } = await import("../../driver/run");
    const args = process.argv.slice(2);
    return runMerge(readMergeArguments(args.toSpliced(args.indexOf("merge"), 1))) ? 0 : 1;
  },
});
