/** One full-screen run for each stop of an operation: a rebase may stop many times. */
import { continuation, continueOperation } from "../../git/operation/operation";
import { print } from "../../system/output";
import { paletteFor } from "../../system/terminal";
import { lockfilesLast } from "../decide/order";
import { isFinished } from "../decide/outcome";
import type { Work } from "../decide/work";
import { describeOutcomes } from "../draw/summary";
import type { Target } from "../file";
import { absolutePath } from "../read/disk";
import { findTargets, type Found } from "../read/find";
import { readEach } from "../read/load";
import { findMerged } from "../read/merged";
import type { Report, ResolveRequest } from "../request";
import { unreadWork, workFrom } from "./arrivals";
import { interact } from "./interact";

/** `undefined` once Git has gone on and left nothing to resolve: it has said the rest itself. */
export async function resolveOnScreen(request: ResolveRequest): Promise<Report | undefined> {
  const { cwd, stage } = request;
  let { paths } = request;
  let last: { readonly command: string; readonly succeeded: boolean } | undefined;
  let finishes = request.chores === "all";
  for (;;) {
    if (finishes) {
      const report = await (await import("../finish/finish")).finishMerge({ ...request, paths });
      const hasFailed = report.outcomes.some(({ state }) => state === "failed");
      if (report.listed.length === 0 || report.failures.length > 0 || hasFailed) return report;
      // A named file may be resolved by now, or deleted.
      if (paths.length > 0) paths = report.listed.map(({ target }) => absolutePath(target));
    }
    const found = await findTargets(cwd, paths);
    const { place, unmerged } = found.site;
    const command = continuation(place.operation);
    // Markers that are lying about in the work tree are not what the user went on for.
    const isOver = last !== undefined && !command && unmerged.size === 0;
    const { works, scanForMore } = isOver ? { ...found, works: [] } : await firstWorks(found);
    if (works.length === 0 && last?.succeeded) return undefined;
    if (works.every(({ outcome }) => outcome)) {
      const failures = works.map(({ outcome }) => outcome!.account);
      if (last && !last.succeeded) failures.push(`${last.command} failed, for the reason above.`);
      return { place, listed: [], outcomes: [], failures };
    }

    const own = new Set(works.map(({ file }) => file.target.path));
    const isComplete = [...unmerged.keys()].every((path) => own.has(path));
    const staysAtEnd = stage && (paths.length === 0 || (isComplete && command !== undefined));
    const later = {
      scanForMore,
      findMerged: async () => (isComplete ? findMerged(found.site) : []),
    };
    const start = { place, stage, isComplete, works, later, staysAtEnd };
    const { outcomes, next, hasEnded } = await interact(start);
    if (hasEnded)
      return { place: (await findTargets(cwd, [])).site.place, listed: [], outcomes, failures: [] };
    if (!next) return { place, listed: [], outcomes, failures: [] };

    const palette = paletteFor(1);
    finishes = next === "finish";
    if (finishes) {
      print(describeOutcomes(outcomes.filter(isFinished), palette, true));
      paths = [];
      continue;
    }
    const shown = `git ${command!.join(" ")}`;
    print(`${describeOutcomes(outcomes, palette, true)}\n${palette.bold(shown)}\n`);
    last = { command: shown, succeeded: continueOperation(place.root, command!) };
    paths = [];
  }
}

/** Several unmerged files are drawn before they are read. Otherwise the first screen needs them. */
async function firstWorks(found: Found): Promise<Pick<Found, "scanForMore"> & { works: Work[] }> {
  const targets = lockfilesLast(found.targets, (target) => target);
  const { scanForMore } = found;
  if (targets.length > 1 && targets.every(({ stages }) => stages))
    return { works: targets.map(unreadWork), scanForMore };
  const works = await readNow(targets);
  if (works.some(({ outcome }) => !outcome)) return { works, scanForMore };
  return {
    works: [...(await readNow(await scanForMore())), ...works],
    scanForMore: async () => [],
  };
}

async function readNow(targets: readonly Target[]): Promise<Work[]> {
  const works: Work[] = [];
  for await (const reading of readEach(targets, true)) {
    const work = workFrom(reading);
    if (work) works.push(work);
  }
  return works;
}
