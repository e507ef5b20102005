/** The commands that `--finish` may run: those of HEAD that the user had before Git began. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { commitIds } from "../../git/history/history";
import { readBlobs } from "../../git/reading/blobs";
import { parseSettings } from "../../settings/parse";
import { SETTINGS_FILE, type Generator } from "../../settings/settings";
import type { Place } from "../file";

export async function ownGenerators(place: Place): Promise<readonly Generator[]> {
  if (!place.operation) return [];
  const atHead = await generatorsAt(place.root, "HEAD");
  if (atHead.length === 0) return [];
  const earlier = await Promise.all(
    startingPoints(place).map((commit) => generatorsAt(place.root, commit)),
  );
  return atHead.filter(({ run }) => earlier.every((all) => all.some((one) => one.run === run)));
}

/**
 * In a rebase, HEAD holds the upstream and the earlier steps, and either may be another person's:
 * the upstream in `git pull --rebase`, the steps where a contributor's branch is rebased. A series
 * of picks or patches has earlier steps too.
 */
function startingPoints({ gitFolder }: Place): string[] {
  const has = (name: string): boolean => existsSync(join(gitFolder!, name));
  const noted = ["rebase-merge", "rebase-apply"]
    .flatMap((folder) => [`${folder}/orig-head`, `${folder}/onto`])
    .concat("sequencer/head")
    .filter(has)
    .map((name) => readFileSync(join(gitFolder!, name), "utf8").trim());
  return has("rebase-apply/applying") ? [...noted, "ORIG_HEAD"] : noted;
}

async function generatorsAt(root: string, revision: string): Promise<readonly Generator[]> {
  const [commit] = await commitIds(root, [revision]);
  for await (const content of readBlobs(root, commit ? [`${commit}:${SETTINGS_FILE}`] : []))
    if (content)
      return parseSettings(content, `${SETTINGS_FILE} (as in ${commit!.slice(0, 7)})`).generated;
  return [];
}
