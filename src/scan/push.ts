import {
  commitIds,
  isZeroId,
  listCommits,
  shallowCommits,
  type Known,
} from "../git/history/history";
import { presentObjects, presentOnly } from "../git/reading/partial-clone";
import { advertisedTips, trackedTips } from "../git/history/remotes";
import type { Repository } from "../git/reading/repository";
import { append } from "../multimap";
import { readSettings } from "../settings/read";
import { SETTINGS_FILE } from "../settings/settings";
import { scanCommits } from "./commits";
import { countErrors, inOrder, type FileFinding } from "./result";
import { storedSettings } from "./versions";

/** The object ids before and after. All zeros stands for a ref that is new or deleted. */
export interface RefUpdate {
  readonly from: string;
  readonly to: string;
}

export interface Remote {
  /** The URL again, if the push names no remote. */
  readonly name: string;
  readonly url: string;
}

/** The first push of a long history would otherwise wait minutes for merges that are years old. */
const MOST_MERGES = 100;

/** Judges the commits that a push would send. */
export async function scanPush(
  whole: Repository,
  updates: readonly RefUpdate[],
  remote: Remote,
): Promise<FileFinding[]> {
  const { root } = whole;
  const [tips, isPartial] = await Promise.all([
    localCommits(
      root,
      updates.map(({ to }) => to),
    ),
    whole.isPartialClone(),
  ]);
  if (tips.length === 0) return [];
  const repository = isPartial ? presentOnly(whole) : whole;
  /** The remote names commits that this clone lacks, and merely asking about one would fetch it. */
  const ofRemote = async (ids: readonly string[]): Promise<string[]> =>
    localCommits(root, isPartial ? [...(await presentObjects(root, ids))] : ids);
  const remembered = await ofRemote([
    ...updates.map(({ from }) => from),
    ...(await trackedTips(root, remote.name)),
  ]);
  const findings =
    remembered.length > 0 ? await scanOutgoing(repository, tips, remembered) : undefined;
  if (findings && countErrors(findings) === 0) return findings;
  // Before refusing, ask: the remote may have these commits under refs that were never fetched.
  const advertised = await ofRemote(await advertisedTips(root, remote.url));
  if (findings && advertised.every((id) => remembered.includes(id))) return findings;
  return scanOutgoing(repository, tips, [...remembered, ...advertised]);
}

/** Judges the commits that a server is being sent, by the server's own settings. */
export async function scanReceived(
  repository: Repository,
  updates: readonly RefUpdate[],
): Promise<FileFinding[]> {
  const { root } = repository;
  const tips = await localCommits(
    root,
    updates.map(({ to }) => to),
  );
  if (tips.length === 0) return [];
  const commits = await listCommits(root, tips, { commits: [], flags: ["--all"] });
  return scanCommits(repository, {
    cwd: root,
    commits,
    tips,
    settings: readSettings(root),
    mostMerges: MOST_MERGES,
  });
}

async function localCommits(root: string, ids: readonly string[]): Promise<string[]> {
  const commits = await commitIds(
    root,
    [...new Set(ids)].filter((id) => !isZeroId(id)),
  );
  return [...new Set(commits.flatMap((id) => id ?? []))];
}

async function scanOutgoing(
  repository: Repository,
  tips: readonly string[],
  onRemote: readonly string[],
): Promise<FileFinding[]> {
  const { root } = repository;
  // The oldest commits of a shallow clone were fetched, and what they bring in cannot be told.
  const known: Known = { commits: [...onRemote, ...(await shallowCommits(root))], flags: [] };
  let findings: FileFinding[] = [];
  for (const group of await groupBySettings(repository, tips)) {
    const [commits, settings] = await Promise.all([
      listCommits(root, group, known),
      storedSettings(repository, group[0]!),
    ]);
    findings = findings.concat(
      await scanCommits(repository, {
        cwd: root,
        commits,
        tips: group,
        settings,
        mostMerges: MOST_MERGES,
      }),
    );
  }
  return inOrder(findings);
}

async function groupBySettings(
  repository: Repository,
  tips: readonly string[],
): Promise<(readonly string[])[]> {
  if (tips.length === 1) return [tips];
  const groups = new Map<string | undefined, string[]>();
  let index = 0;
  for await (const blob of repository.readBlobs(tips.map((tip) => `${tip}:${SETTINGS_FILE}`))) {
    append(groups, blob?.toString(), tips[index++]!);
  }
  return [...groups.values()];
}
