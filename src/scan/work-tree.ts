import { existsSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../failure";
import { repositoryAt } from "../git/reading/open";
import { withoutFetching } from "../git/reading/partial-clone";
import { INDEX, type Repository } from "../git/reading/repository";
import type { RuleLevels } from "../rules/catalog";
import { check, type Finding } from "../rules/check";
import { fix } from "../rules/fix";
import { markerCandidates } from "../rules/reading";
import type { FileFacts } from "../rules/source";
import { ignoreMatcher } from "../settings/ignore";
import { readSettings } from "../settings/read";
import { writeAtomically } from "../system/files";
import { relativePath } from "../system/paths";
import type { Progress } from "../system/terminal";
import { decode, encode, type Decoded } from "../text/encoding";
import { markerSizeOf } from "./content";
import { readDiskFile, type DiskFile } from "./disk-file";
import { attributesOutsideRepository } from "./loose-attributes";
import { gradeForNextCommit, mayBeRegraded, type SightingsByPath } from "./next-commit";
import { pickFiles } from "./pick-files";
import { fileFinding, inOrder, sightingOf, type ScanResult, type Sighting } from "./result";
import { hasCrlfHashbang, storedWithLf } from "./stored-line-ends";
import { groupTargets, type Targets } from "./targets";
import { versionChecker } from "./versions";

export interface WorkTreeScan {
  readonly cwd: string;
  readonly paths: readonly string[];
  readonly fix: boolean;
  readonly progress?: Progress;
}

export async function scanWorkTree(scan: WorkTreeScan): Promise<ScanResult> {
  const results: ScanResult[] = [];
  for (const targets of groupTargets(scan.cwd, scan.paths))
    results.push(await scanTargets(targets, scan));
  return {
    findings: inOrder(results.flatMap(({ findings }) => findings)),
    fixed: inOrder(results.flatMap(({ fixed }) => fixed)),
    failures: results.flatMap(({ failures }) => failures),
  };
}

async function scanTargets(targets: Targets, scan: WorkTreeScan): Promise<ScanResult> {
  const { root } = targets;
  const settings = readSettings(root);
  const isIgnored = ignoreMatcher(settings.ignore);
  const repository = await repositoryAt(root);
  const { files, bins } = await pickFiles(targets, repository);
  const paths = files.filter((path) => !isIgnored(path));

  const shown = (path: string): string => relativePath(scan.cwd, join(root, path));
  const found = new Map<string, readonly Sighting[]>();
  const fixed: ScanResult["fixed"][number][] = [];
  const [failures, withMarkers, withCrlf]: [string[], string[], string[]] = [[], [], []];
  /** At first a file is put off if Git has a say in it, to ask about all of them at once. */
  const visit = (path: string, fromGit?: Pick<FileFacts, "markerSize" | "storedWithLf">): void => {
    try {
      const file = readDiskFile(join(root, path));
      const content = file && decode(file.bytes);
      if (!content) return;
      if (repository && !fromGit && hasCrlfHashbang(content)) return void withCrlf.push(path);
      if (!fromGit && markerCandidates(content.text, path).length > 0)
        return void withMarkers.push(path);
      const facts = {
        path: join(root, path),
        executable: file.executable,
        isBin: bins.has(path),
        hasSourceMap: content.text.includes("#!", 1) && existsSync(join(root, `${path}.map`)),
        ...fromGit,
      };
      const { mended, sightings } = scanFile(file, content, facts, settings.rules, scan);
      for (const { line, rule } of mended) fixed.push({ path: shown(path), line, rule });
      if (sightings.length > 0) found.set(path, sightings);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      failures.push(error.message);
    }
  };
  paths.forEach((path, index) => {
    scan.progress?.(index, paths.length);
    visit(path);
  });
  const putOff = [...withMarkers, ...withCrlf];
  const attributes = await (repository?.attributes(putOff, "work tree") ??
    attributesOutsideRepository(root, putOff));
  const converted = repository && (await storedWithLf(repository, withCrlf, attributes));
  for (const path of putOff)
    visit(path, {
      markerSize: markerSizeOf(attributes.get(path)),
      storedWithLf: converted?.has(path),
    });
  const graded = repository ? await gradeStagedFiles(repository, found, settings.rules) : found;
  const findings = [...graded].flatMap(([path, sightings]) =>
    sightings.map((sighting) => fileFinding(shown(path), sighting)),
  );
  return { findings, fixed, failures };
}

/** A file that is staged or unmerged gets the hook's verdict: lint-staged names it in the hook's place. */
async function gradeStagedFiles(
  whole: Repository,
  found: SightingsByPath,
  levels: RuleLevels,
): Promise<SightingsByPath> {
  if (![...found.values()].some((sightings) => sightings.some(mayBeRegraded))) return found;
  const repository = await withoutFetching(whole);
  // A named file can be scanned where the index cannot be read, as in another user's checkout.
  const staged = await repository.staged().catch(() => undefined);
  const files = new Map([...found].filter(([path]) => staged?.before.has(path)));
  if (!staged || files.size === 0) return found;
  const source = { revision: INDEX, attributes: "work tree", levels } as const;
  const checker = await versionChecker(repository, source, [...files.keys()]);
  const graded = await gradeForNextCommit({ repository, staged, checker, levels }, files);
  return new Map([...found, ...graded]);
}

function scanFile(
  file: DiskFile,
  content: Decoded,
  facts: FileFacts,
  levels: RuleLevels,
  scan: WorkTreeScan,
): { readonly mended: readonly Finding[]; readonly sightings: Sighting[] } {
  const outcome = scan.fix
    ? fix(content, facts, levels)
    : { content, fixed: [], remaining: check(content, facts, levels) };
  if (outcome.fixed.length > 0) {
    if (!readDiskFile(facts.path)?.bytes.equals(file.bytes)) {
      throw new Failure(
        `${relativePath(scan.cwd, facts.path)} changed while it was being fixed, so it was left alone. Run the command again.`,
      );
    }
    writeAtomically(facts.path, encode(outcome.content.text, outcome.content));
  }
  const sightings = outcome.remaining.map((found) => sightingOf(outcome.content.text, found));
  return { mended: outcome.fixed, sightings };
}
