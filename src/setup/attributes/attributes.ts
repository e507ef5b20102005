/** Which files go to the driver. */
import { join } from "node:path";
import { Failure } from "../../failure";
import { outrankedSources, trackedFiles } from "../../git/attribute-sources";
import { readBlobs } from "../../git/blobs";
import type { Entry } from "../../git/repository";
import { languageOf } from "../../hashbang/locate";
import { FILE_KINDS, FOREIGN_LOCKFILES } from "../../merge/kinds/catalog";
import { extensionOf, JS_EXTENSIONS } from "../../syntax/language";
import { pathToBytes } from "../../system/paths";
import { inAnyCase, literal, quoted } from "./attribute-patterns";
import { withoutBlock } from "../plan/block";
import { putBlock } from "../plan/block-file";
import { entryAt, readText } from "../plan/disk";
import { mergeRules, rulesHiddenBy, type MergeRule } from "./merge-rules";
import type { Change } from "../plan/plan";
import type { Site } from "../site";

const MERGED_FILES = [
  ...[...JS_EXTENSIONS, "json", "jsonc"].map((extension) => `*.${extension}`),
  ...FILE_KINDS.flatMap(({ patterns }) => patterns),
];

const DRIVER = "merge=mergeward";

export const localAttributes = (site: Site): string => join(site.commonDir, "info/attributes");
export const sharedAttributes = (site: Site): string => join(site.root, ".gitattributes");

export async function planAttributes(site: Site, shared: boolean): Promise<Change[]> {
  if (site.bare) return [];
  const tracked = await trackedFiles(site.root);
  const scripts = (await scriptsAmong(site, tracked)).map((path) => `/${literal(asBytes(path))}`);
  const ours = [
    ...MERGED_FILES.map((glob) => ({ pattern: inAnyCase(glob), setting: DRIVER })),
    ...FOREIGN_LOCKFILES.map((glob) => ({ pattern: inAnyCase(glob), setting: "!merge" })),
    ...scripts.map((pattern) => ({ pattern, setting: DRIVER })),
  ].map(lineOf);
  // Nothing in info/attributes can give way to a weaker file, so what those say is said again.
  const theirs = rulesHiddenBy(
    [...MERGED_FILES, ...FOREIGN_LOCKFILES, ...scripts],
    await userRules(site, tracked),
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
  const what = "the merge attributes";
  return [
    // With `--shared` too: an older branch has no such .gitattributes.
    ...putBlock(site, localAttributes(site), what, [...ours, ...repeated]),
    ...(shared ? putBlock(site, sharedAttributes(site), what, ours) : []),
  ];
}

async function scriptsAmong({ root }: Site, tracked: readonly Entry[]): Promise<string[]> {
  const candidates = tracked.filter(({ path }) => extensionOf(path) === "");
  const ids = candidates.map(({ id }) => id);
  const scripts: string[] = [];
  let index = 0;
  for await (const content of readBlobs(root, ids)) {
    const { path } = candidates[index++]!;
    if (content?.includes("#!") && languageOf(path, content.toString())) scripts.push(path);
  }
  return scripts;
}

async function userRules(site: Site, tracked: readonly Entry[]): Promise<MergeRule[]> {
  const files = (await outrankedSources(site.root, tracked)).map(({ folder, content }) => {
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
