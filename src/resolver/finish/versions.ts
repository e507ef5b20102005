/** Takes the higher version where both sides raised one: in the manifests, and then in its copies. */
import { Failure } from "../../failure";
import { isLockfile } from "../../lockfiles/project";
import { LIKE_A_VERSION, settleCopies, type Raise } from "../../merge/kinds/manifest/copies";
import { encode, type Decoded } from "../../text/encoding";
import { count } from "../../text/printable";
import { resultOf, type Decision } from "../decide/decision";
import { isFinished, outcomeOf, type Outcome, type Written } from "../decide/outcome";
import type { ConflictedFile, TextFile } from "../file";
import { findTargets } from "../read/find";
import { loadFiles } from "../read/load";
import type { Site } from "../read/site";
import { readTextFile } from "../read/text-file";
import type { Report, ResolveRequest } from "../request";
import { resolveAutomatically } from "../study/auto";
import { withBases } from "../study/base";
import { mergeVersions } from "../study/engine";
import { findProblems } from "../study/problems";
import { levels } from "../write/batch";
import { writeDecided } from "../write/kept";
import { stageResolved } from "../write/stage";
import { markedOnDisk } from "../write/whole";
import { findRaises } from "./raises";

/** `resolve --versions higher`. The report lists what is left. */
export async function resolveVersions({ cwd, paths, stage }: ResolveRequest): Promise<Report> {
  const { targets, site } = await findTargets(cwd, paths);
  const { files, failures } = await loadFiles(targets);
  const outcomes = await takeHigherVersions(site, files, stage);
  const finished = new Set(outcomes.filter(isFinished).map(({ target }) => target));
  const left = files.map(({ target }) => target).filter((target) => !finished.has(target));
  return { place: site.place, listed: (await loadFiles(left)).files, outcomes, failures };
}

/** Has an outcome for each file that it changed, or failed to. */
export async function takeHigherVersions(
  site: Site,
  files: readonly ConflictedFile[],
  stage: boolean,
): Promise<Outcome[]> {
  const candidates = new Map(
    files
      .filter(({ target }) => target.place === site.place)
      .flatMap(withVersionInConflict)
      .map((file) => [file.target.path, file]),
  );
  if (candidates.size === 0) return [];
  const written = new Map<string, Written>();
  const write = (file: TextFile, result: Decoded | undefined): void => {
    if (!result) return;
    const { path } = file.target;
    try {
      const content = encode(result.text, result);
      const after = readTextFile(result, file, content);
      // A lockfile is one decision, and its manager is better given it as Git left it.
      if (isLockfile(path) && after.conflicts.length > 0) return;
      const copy = writeDecided(file, file.onDisk, content) ?? written.get(path)?.outcome.copy;
      written.set(path, { outcome: { ...outcomeAfter(after, result), copy }, content });
      candidates.set(path, after);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      written.set(path, { outcome: outcomeOf(file, "failed", error.message) });
    }
  };
  const levelOf = levels(site.place, { auto: true });
  for (const file of candidates.values()) {
    const { target, versions } = file;
    if (isLockfile(target.path)) continue;
    // Merges are remembered by the object that holds the versions.
    const settings = { ...target.settings, versions: "higher" } as const;
    const asked = { ...file, target: { ...target, settings }, versions: { ...versions! } };
    const isOff = levelOf(target) === "off";
    const level = isOff ? "safe" : levelOf(target)!;
    const rules = mergeVersions(asked, level)?.rules ?? [];
    const isOfVersions = (rule: string): boolean => rule === "versions" || rule === "ranges";
    if (rules.some(isOfVersions) && (!isOff || rules.every(isOfVersions)))
      write(file, resolveAutomatically(asked, level));
  }
  const raises = await findRaises(site);
  for (const file of raises.length > 0 ? candidates.values() : [])
    write(file, withCopiesSettled(file, raises));
  return stageResolved(site.place, [...written.values()], stage);
}

function withVersionInConflict(file: ConflictedFile): TextFile[] {
  const marked = file.kind === "text" ? file : file.reason === "lockfile" && markedOnDisk(file);
  if (!marked || !marked.versions || marked.malformed.length > 0) return [];
  // A range may be as short as `^2`.
  const hasNumber = marked.conflicts.some(({ ours }) => /\d/.test(ours));
  return hasNumber && !file.target.settings.generatedBy ? [marked] : [];
}

function withCopiesSettled(file: TextFile, raises: readonly Raise[]): Decoded | undefined {
  if (!file.conflicts.some(({ ours }) => LIKE_A_VERSION.test(ours))) return undefined;
  const decisions = withBases(file).conflicts.map((conflict): Decision | undefined => {
    const { base, ours, theirs, hasRoughBase, inherited } = conflict;
    if (base === undefined || hasRoughBase || inherited) return undefined;
    const text = settleCopies({ base, ours, theirs }, raises);
    return text === undefined ? undefined : { kind: "suggestion", text };
  });
  if (!decisions.some(Boolean)) return undefined;
  return { ...file.format, text: resultOf(file, decisions).text };
}

function outcomeAfter(file: TextFile, content: Decoded): Outcome {
  const account = "took the higher version";
  const open = file.conflicts.length;
  if (open > 0) return outcomeOf(file, "open", `${account}, ${count(open, "conflict")} left`);
  const problems = findProblems(content, file);
  return problems.length > 0
    ? outcomeOf(file, "open", `${account}, but it needs mending`, problems)
    : outcomeOf(file, "resolved", account);
}
