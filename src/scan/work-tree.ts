import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { findMarkers } from "../conflict/markers";
import { Failure } from "../failure";
import { repositoryAt } from "../git/open";
import type { Repository } from "../git/repository";
import type { RuleLevels } from "../rules/catalog";
import { check } from "../rules/check";
import { fix } from "../rules/fix";
import type { FileFacts } from "../rules/source";
import { ignoreMatcher } from "../settings/ignore";
import { findRoot, readSettings } from "../settings/read";
import { writeAtomically } from "../system/files";
import { relativePath } from "../system/paths";
import type { Progress } from "../system/terminal";
import { decode, encode, type Decoded } from "../text/encoding";
import { binsAround } from "./bins";
import { markerSizeOf } from "./content";
import { readDiskFile, type DiskFile } from "./disk-file";
import { fileFinding, inOrder, sightingOf, type ScanResult } from "./result";
import { hasCrlfHashbang, storedWithLf } from "./stored-line-ends";
import { filesBelow, groupTargets, type Targets } from "./targets";

export interface WorkTreeScan {
  readonly cwd: string;
  readonly paths: readonly string[];
  readonly fix: boolean;
  readonly progress?: Progress;
}

const NOTHING: ScanResult = { findings: [], fixed: [], failures: [] };

export async function scanWorkTree(scan: WorkTreeScan): Promise<ScanResult> {
  let results: ScanResult[] = [];
  for (const targets of groupTargets(scan.cwd, scan.paths))
    results = results.concat(await scanTargets(targets, scan));
  return {
    findings: inOrder(results.flatMap(({ findings }) => findings)),
    fixed: inOrder(results.flatMap(({ fixed }) => fixed)),
    failures: results.flatMap(({ failures }) => failures),
  };
}

async function scanTargets(targets: Targets, scan: WorkTreeScan): Promise<ScanResult[]> {
  const { root } = targets;
  const settings = readSettings(root);
  const isIgnored = ignoreMatcher(settings.ignore);
  const repository = await repositoryAt(root);
  const { files, bins } = await pickFiles(targets, repository);
  const paths = files.filter((path) => !isIgnored(path));

  const results: ScanResult[] = [];
  const [withMarkers, withCrlf]: [string[], string[]] = [[], []];
  /** At first a file is put off if Git has a say in it, to ask about all of them at once. */
  const visit = (path: string, fromGit?: Pick<FileFacts, "markerSize" | "storedWithLf">): void => {
    try {
      const file = readDiskFile(join(root, path));
      const content = file && decode(file.bytes);
      if (!content) return;
      if (repository && !fromGit && hasCrlfHashbang(content)) return void withCrlf.push(path);
      if (repository && !fromGit && findMarkers(content.text).length > 0)
        return void withMarkers.push(path);
      const facts = {
        path: join(root, path),
        executable: file.executable,
        isBin: bins.has(path),
        ...fromGit,
      };
      results.push(scanFile(file, content, facts, settings.rules, scan));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      results.push({ ...NOTHING, failures: [error.message] });
    }
  };
  paths.forEach((path, index) => {
    scan.progress?.(index, paths.length);
    visit(path);
  });
  if (!repository) return results;
  const putOff = [...withMarkers, ...withCrlf];
  const attributes = await repository.attributes(putOff, "work tree");
  const converted = await storedWithLf(repository, withCrlf, attributes);
  for (const path of putOff)
    visit(path, {
      markerSize: markerSizeOf(attributes.get(path)),
      storedWithLf: converted.has(path),
    });
  return results;
}

/** A `bin` file with no hashbang looks clean to Git's search, so the manifests add those. */
async function pickFiles(
  { root, files, folders }: Targets,
  repository: Repository | undefined,
): Promise<{ readonly files: string[]; readonly bins: Set<string> }> {
  let picked = files;
  const searched: string[] = [];
  for (const folder of folders) {
    const below = await filesBelow(root, folder, repository);
    picked = picked.concat(below.files);
    if (below.pickedByGit) searched.push(folder && `${folder}/`);
  }
  const bins = await binsAround([...picked, ...searched], function* (manifests) {
    for (const path of manifests) yield readDiskFile(join(root, path))?.bytes;
  });
  const isReal = (path: string): boolean =>
    existsSync(path) && realpathSync(path) === path && !inSubmodule(root, path);
  const seen = new Set(picked);
  const unseen = [...bins].filter(
    (bin) =>
      !seen.has(bin) &&
      searched.some((prefix) => bin.startsWith(prefix)) &&
      isReal(join(root, bin)),
  );
  const ignored = await repository?.ignored(unseen);
  return { files: [...new Set([...picked, ...unseen.filter((bin) => !ignored?.has(bin))])], bins };
}

function inSubmodule(root: string, path: string): boolean {
  return findRoot(path) !== root;
}

function scanFile(
  file: DiskFile,
  content: Decoded,
  facts: FileFacts,
  levels: RuleLevels,
  scan: WorkTreeScan,
): ScanResult {
  const outcome = scan.fix
    ? fix(content, facts, levels)
    : { content, fixed: [], remaining: check(content, facts, levels) };
  if (outcome.fixed.length + outcome.remaining.length === 0) return NOTHING;
  const path = relativePath(scan.cwd, facts.path);
  if (outcome.fixed.length > 0) {
    if (!readDiskFile(facts.path)?.bytes.equals(file.bytes)) {
      throw new Failure(
        `${path} changed while it was being fixed, so it was left alone. Run the command again.`,
      );
    }
    writeAtomically(facts.path, encode(outcome.content.text, outcome.content));
  }
  return {
    findings: outcome.remaining.map((found) =>
      fileFinding(path, sightingOf(outcome.content.text, found)),
    ),
    fixed: outcome.fixed.map(({ line, rule }) => ({ path, line, rule })),
    failures: [],
  };
}
