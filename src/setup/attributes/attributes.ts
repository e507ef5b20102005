/** Which files go to the driver. */
import { isAbsolute, join } from "node:path";
import { Failure } from "../../failure";
import { outrankedSources } from "../../git/attributes/attribute-sources";
import { commandRepository } from "../../git/reading/command-repository";
import { withoutFetching } from "../../git/reading/partial-clone";
import type { Entry, Repository } from "../../git/reading/repository";
import { trackedFiles } from "../../git/reading/tracked-files";
import { languageOf } from "../../hashbang/locate";
import { FILE_KINDS, FOREIGN_LOCKFILES } from "../../merge/kinds/catalog";
import { readSettings } from "../../settings/read";
import { extensionOf, JS_EXTENSIONS } from "../../syntax/language";
import { pathToBytes } from "../../system/paths";
import { inAnyCase, literal, patternsCovering, quoted } from "./attribute-patterns";
import { withoutBlock } from "../plan/block";
import { putBlock } from "../plan/block-file";
import { entryAt, readText } from "../plan/disk";
import { mergeRules, rulesHiddenBy, type MergeRule } from "./merge-rules";
import type { Change } from "../plan/plan";
import type { Site, UserSite } from "../site";

export const MERGED_FILES = [
  ...[...JS_EXTENSIONS, "json", "jsonc"].map((extension) => `*.${extension}`),
  ...FILE_KINDS.flatMap(({ patterns }) => patterns),
];

const DRIVER = "merge=mergeward";

const WHAT = "the merge attributes";

const BY_NAME: readonly MergeRule[] = [
  ...MERGED_FILES.map((glob) => ({ pattern: inAnyCase(glob), setting: DRIVER })),
  ...FOREIGN_LOCKFILES.map((glob) => ({ pattern: inAnyCase(glob), setting: "!merge" })),
];

export const localAttributes = (site: Site): string => join(site.commonDir, "info/attributes");
export const sharedAttributes = (site: Site): string => join(site.root, ".gitattributes");

/** Every file of a repository outranks this one, so nothing needs to be said again. */
export function planGlobalAttributes(site: UserSite): Change[] {
  if (!isAbsolute(site.attributesFile) || entryAt(site.attributesFile)?.isCharacterDevice()) {
    throw new Failure(
      `core.attributesFile is "${site.attributesFile}", which cannot serve all repositories. Unset it or give it a full path, and run this again.`,
    );
  }
  return putBlock(site, site.attributesFile, WHAT, BY_NAME.map(lineOf));
}

export async function planAttributes(site: Site, shared: boolean): Promise<Change[]> {
  if (site.bare) return [];
  const [tracked, repository] = await Promise.all([
    trackedFiles(site.root),
    withoutFetching(commandRepository(site.root)),
  ]);
  const own = [...(await scriptPatterns(site, repository, tracked)), ...patternsWithKind(site)];
  const ours = [...BY_NAME, ...own.map((pattern) => ({ pattern, setting: DRIVER }))].map(lineOf);
  // Nothing in info/attributes can give way to a weaker file, so what those say is said again.
  const theirs = rulesHiddenBy(
    [...MERGED_FILES, ...FOREIGN_LOCKFILES, ...own],
    await userRules(site, repository, tracked),
  );
  const repeated =
    theirs.length > 0
      ? ["# Your own rules, from the files that this one outranks:", ...theirs.map(lineOf)]
      : [];
  if (shared && entryAt(sharedAttributes(site))?.isSymbolicLink()) {
    throw new Failure(
      ".gitattributes is a symlink, which Git does not follow. Make it a file, or install without --shared.",
    );
  }
  return [
    // With `--shared` too: an older branch has no such .gitattributes.
    ...putBlock(site, localAttributes(site), WHAT, [...ours, ...repeated]),
    ...(shared ? putBlock(site, sharedAttributes(site), WHAT, ours) : []),
  ];
}

/** Tells the scripts with no extension that the installed attributes name. */
export function scriptsWithAttributes(site: Site): (path: string) => boolean {
  const listed = new Set(
    [localAttributes(site), sharedAttributes(site)].flatMap((file) =>
      readText(file).split(/\r?\n/),
    ),
  );
  return (path) => listed.has(lineOf({ pattern: patternOf(path), setting: DRIVER }));
}

/** For the files that the settings give a kind. Settings that cannot be read are `doctor`'s to report. */
function patternsWithKind({ root }: Site): string[] {
  try {
    const globs = readSettings(root).overrides.flatMap(({ files, kind }) => (kind ? files : []));
    return [...new Set(globs.map(asBytes).flatMap(patternsCovering))];
  } catch (error) {
    if (error instanceof Failure) return [];
    throw error;
  }
}

function patternOf(path: string): string {
  return `/${literal(asBytes(path))}`;
}

async function scriptPatterns(
  site: Site,
  repository: Repository,
  tracked: readonly Entry[],
): Promise<string[]> {
  const candidates = tracked.filter(({ path }) => extensionOf(path) === "");
  const isListed = scriptsWithAttributes(site);
  const patterns: string[] = [];
  let index = 0;
  for await (const content of repository.readBlobs(candidates.map(({ id }) => id))) {
    const { path } = candidates[index++]!;
    // A partial clone lacks the file. A teammate's `--shared` line for it must not be dropped.
    const isScript = content
      ? content.includes("#!") && languageOf(path, content.toString())
      : isListed(path);
    if (isScript) patterns.push(patternOf(path));
  }
  return patterns;
}

async function userRules(
  site: Site,
  repository: Repository,
  tracked: readonly Entry[],
): Promise<MergeRule[]> {
  const files = (await outrankedSources(repository, tracked)).map(({ folder, content }) => {
    const text = content.toString("latin1");
    return { folder: asBytes(folder), text: folder === "" ? withoutBlock(text) : text };
  });
  return mergeRules(files, readText(localAttributes(site)));
}

function lineOf({ pattern, setting }: MergeRule): string {
  return `${quoted(pattern)} ${setting}`;
}

function asBytes(path: string): string {
  return pathToBytes(path).toString("latin1");
}
