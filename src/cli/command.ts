import type { ArgumentsCamelCase, Argv, CommandModule } from "yargs";
import { exitWith } from "./exit";

export interface CommandSpec<Options> {
  /** As yargs takes it: `scan [paths..]`. */
  readonly usage: string;
  readonly summary: string;
  readonly isDefault?: boolean;
  /** Each is the arguments, and what they do. */
  readonly examples: readonly (readonly [string, string])[];
  options(parser: Argv): Argv<Options>;
  /** Returns the exit code. */
  run(args: ArgumentsCamelCase<Options>): number | Promise<number>;
}

export function defineCommand<Options>(spec: CommandSpec<Options>): CommandModule {
  const command: CommandModule<object, Options> = {
    command: spec.isDefault ? [spec.usage, "$0"] : spec.usage,
    describe: spec.summary,
    builder: (parser) =>
      spec.options(parser).example(spec.examples.map(([args, effect]) => [`$0 ${args}`, effect])),
    handler: (args) => exitWith(() => spec.run(args)),
  };
  return command as unknown as CommandModule;
}

/** The paths before `--` and after it. */
export function pathsOf(args: {
  readonly paths?: readonly string[] | undefined;
  readonly "--"?: unknown;
}): string[] {
  return [...(args.paths ?? []), ...((args["--"] ?? []) as string[])];
}
