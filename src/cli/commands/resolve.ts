import { Failure } from "../../failure";
import { commandName } from "../../system/command-name";
import { readBytes } from "../../system/files";
import { defineCommand, pathsOf } from "../command";
import { RESOLVE_EXIT } from "../resolve-exit";

const PICKS = ["ours", "theirs", "both", "suggestion", "move"] as const;
const ANSWERS = [...PICKS, "text"];

const NOT_WITH_CHORES = [...ANSWERS, "auto", "lockfiles", "list", "conflict"];

const others = (flag: string): string[] => ANSWERS.filter((other) => other !== flag);

export const resolveCommand = defineCommand({
  usage: "resolve [paths..]",
  summary: "Resolve conflicts, one by one or all at once",
  examples: [
    ["resolve", "Go through every conflict"],
    ["resolve --theirs src/api.ts", "Take their side where the sides conflict"],
    ["resolve --auto", "Apply what the merge driver would"],
    ["resolve --finish", "Do the chores, and leave the decisions"],
    ["resolve --lockfiles", "Regenerate the conflicted lockfiles"],
    ["resolve --list --format json", "Print each conflict with its id, sides and reason"],
    ["resolve --conflict ID --text -", "Answer one conflict with your own lines"],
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
          conflicts: others("ours"),
          describe: "Take our side of each conflict; in a rebase, the upstream",
        },
        theirs: {
          type: "boolean",
          conflicts: others("theirs"),
          describe: "Take their side of each conflict; in a rebase, your commit",
        },
        both: { type: "boolean", conflicts: others("both"), describe: "Take ours, then theirs" },
        suggestion: {
          type: "boolean",
          conflicts: others("suggestion"),
          describe: "Take the suggestion of each conflict that has one",
        },
        move: {
          type: "boolean",
          conflicts: others("move"),
          describe: "Move the edit of each deleted file to where that file went",
        },
        conflict: {
          type: "string",
          requiresArg: true,
          conflicts: ["auto", "list"],
          describe: "Answer only the conflict with this id, which --list gives",
        },
        text: {
          type: "string",
          nargs: 1,
          describe: "Answer --conflict with the lines of this file, or of standard input for -",
        },
        auto: { type: "boolean", describe: "Apply what the merge driver would, before any side" },
        lockfiles: {
          type: "boolean",
          describe:
            "Have the package manager write each conflicted lockfile anew. Scripts are off, but a pnpmfile, Yarn's plugins and yarnPath, and Bun's security scanner still run",
        },
        versions: {
          choices: ["higher"] as const,
          conflicts: NOT_WITH_CHORES,
          describe: "Take the higher version where both sides raised one, also in its copies",
        },
        finish: {
          type: "boolean",
          conflicts: [...NOT_WITH_CHORES, "versions"],
          describe:
            'Do --auto, --versions higher and --lockfiles, and run the commands that HEAD\'s settings name under "generated"',
        },
        list: {
          type: "boolean",
          conflicts: [...ANSWERS, "auto", "lockfiles"],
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
    const { conflict, text } = args;
    if (Array.isArray(conflict) || Array.isArray(text))
      throw new Failure("Answer one conflict at a time: give --conflict and --text once.");
    if (text !== undefined && conflict === undefined)
      throw new Failure(
        `--text needs --conflict ID. For the ids, run: ${commandName()} resolve --list`,
      );
    const pick = text === undefined ? PICKS.find((flag) => args[flag]) : { text: await read(text) };
    if (conflict !== undefined && !pick && !args.lockfiles)
      throw new Failure(`--conflict needs an answer: one of --${ANSWERS.join(", --")}.`);
    if (args.finish && !args.stage)
      throw new Failure("--finish stages each step's files for the next, so leave out --no-stage.");
    const { runResolve } = await import("../../resolver/resolve");
    const verdict = await runResolve({
      cwd: process.cwd(),
      paths: pathsOf(args),
      pick,
      conflict,
      auto: args.auto ?? false,
      lockfiles: args.lockfiles ?? false,
      chores: args.finish ? "all" : args.versions && "versions",
      list: args.list ?? false,
      stage: args.stage,
      format: args.format,
    });
    return RESOLVE_EXIT[verdict];
  },
});

async function read(file: string): Promise<Buffer> {
  return file === "-" ? Buffer.concat(await process.stdin.toArray()) : readBytes(file);
}
