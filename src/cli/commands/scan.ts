import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { Failure } from "../../failure";
import { currentRepository } from "../../git/open";
import { FORMATS, type Format } from "../../report/formats";
import { scanRange } from "../../scan/range";
import { countErrors, type ScanResult } from "../../scan/result";
import { scanStaged } from "../../scan/staged";
import { scanWorkTree } from "../../scan/work-tree";
import { commandName } from "../../system/command-name";
import { print, printError } from "../../system/output";
import { isWithin } from "../../system/paths";
import { paletteFor, withProgress, type Progress } from "../../system/terminal";
import { printable } from "../../text/printable";
import { defineCommand, pathsOf } from "../command";
import { COULD_NOT_RUN } from "../exit";

interface ScanRequest {
  readonly paths: readonly string[];
  readonly staged: boolean;
  readonly range: string | undefined;
  readonly fix: boolean;
}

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
  async run(args) {
    const request = {
      paths: pathsOf(args),
      staged: args.staged ?? false,
      range: args.range,
      fix: args.fix ?? false,
    };
    const result = await withProgress("files to check", (progress) => scan(request, progress));
    print(FORMATS[args.format](result, { palette: paletteFor(1), command: commandName() }));
    for (const failure of result.failures) printError(`mergeward: ${printable(failure)}\n`);
    if (request.staged && result.fixed.length > 0)
      printError("The fixes are in the work tree. Stage them with git add.\n");
    if (result.failures.length > 0) return COULD_NOT_RUN;
    return (args.strict ? result.findings.length : countErrors(result.findings)) > 0 ? 1 : 0;
  },
});

async function scan(
  { paths, staged, range, fix }: ScanRequest,
  progress: Progress,
): Promise<ScanResult> {
  const cwd = process.cwd();
  if (!staged && range === undefined) return scanWorkTree({ cwd, paths, fix, progress });
  const repository = await currentRepository(cwd);
  const matched = new Set<string>();
  const includes = (file: string): boolean => {
    const holders = paths.filter((path) =>
      isWithin(resolve(cwd, path), join(repository.root, file)),
    );
    for (const path of holders) matched.add(path);
    return paths.length === 0 || holders.length > 0;
  };
  const stored = { cwd, includes, progress };
  const findings = await (range === undefined
    ? scanStaged(repository, stored)
    : scanRange(repository, range, stored));
  const missing = paths.find((path) => !matched.has(path) && !existsSync(path));
  if (missing !== undefined)
    throw new Failure(`Cannot scan ${missing}: there is no such file or folder. Check the name.`);
  // The index is the user's to change, so its findings stand until the fixes are staged.
  const fixable = fix
    ? findings.filter((found) => found.fixable && existsSync(found.path)).map(({ path }) => path)
    : [];
  const { fixed, failures } =
    fixable.length > 0
      ? await scanWorkTree({ cwd, paths: fixable, fix })
      : { fixed: [], failures: [] };
  return { findings, fixed, failures };
}
