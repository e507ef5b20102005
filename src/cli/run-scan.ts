import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { Failure } from "../failure";
import { currentRepository } from "../git/reading/open";
import { FORMATS, type Format } from "../report/formats";
import { scanRange } from "../scan/range";
import { countErrors, withoutJujutsuCopies, type ScanResult } from "../scan/result";
import { scanStaged } from "../scan/staged";
import { scanWorkTree } from "../scan/work-tree";
import { commandName } from "../system/command-name";
import { print, printError } from "../system/output";
import { isWithin } from "../system/paths";
import { paletteFor, withProgress, type Progress } from "../system/terminal";
import { printable } from "../text/printable";
import { COULD_NOT_RUN } from "./exit";

export interface ScanRequest {
  readonly paths: readonly string[];
  readonly format: Format;
  readonly staged?: boolean | undefined;
  readonly range?: string | undefined;
  readonly fix?: boolean | undefined;
  readonly strict?: boolean | undefined;
}

/** Scans, prints the report, and returns the exit code. */
export async function runScan(request: ScanRequest): Promise<number> {
  const whole = await withProgress("files to check", (progress) => scan(request, progress));
  const result = { ...whole, findings: withoutJujutsuCopies(whole.findings) };
  print(FORMATS[request.format](result, { palette: paletteFor(1), command: commandName() }));
  for (const failure of result.failures) printError(`mergeward: ${printable(failure)}\n`);
  if (request.staged && result.fixed.length > 0)
    printError("The fixes are in the work tree. Stage them with git add.\n");
  if (result.failures.length > 0) return COULD_NOT_RUN;
  return (request.strict ? result.findings.length : countErrors(result.findings)) > 0 ? 1 : 0;
}

async function scan(
  { paths, staged, range, fix = false }: ScanRequest,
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
  const mended = new Set(fixed.map(({ path }) => path));
  return {
    findings: findings.map((found) => ({
      ...found,
      awaitsStaging: found.fixable && mended.has(found.path),
    })),
    fixed,
    failures,
  };
}
