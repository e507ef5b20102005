import { DEFAULT_MARKER_SIZE } from "../../conflict/markers";
import { Failure } from "../../failure";
import { readBlobs } from "../../git/blobs";
import * as index from "../../git/unmerged";
import { groupBy } from "../../multimap";
import { committedTest } from "./committed";
import { textOnDisk } from "../write/disk";
import type { Background, ConflictedFile, Target, TextFile } from "../file";
import { loadUnmerged, type Contents, type Stored } from "./load-unmerged";
import { readTextFile } from "./text-file";

export interface Loaded {
  readonly files: ConflictedFile[];
  /** Why the other targets could not be read. */
  readonly failures: string[];
}

/**
 * Reads the targets, and leaves out those that have no conflict. With `offerQuoted`, a file that was
 * named has its quoted blocks offered if it has no others: the user is there to judge them.
 */
export async function loadFiles(targets: readonly Target[], offerQuoted = false): Promise<Loaded> {
  const loaded: Loaded = { files: [], failures: [] };
  for (const [{ root, operation }, group] of groupBy(targets, ({ place }) => place)) {
    const paths = group.map(({ path }) => path);
    const attributes = operation ? await index.mergeAttributes(root, paths) : [];
    const contents = operation ? await readContents(root, group) : new Map<Target, Contents>();
    for (const [at, target] of group.entries()) {
      try {
        const stored = { attributes: attributes[at], contents: contents.get(target) };
        const file = await (target.stages
          ? loadUnmerged(target, target.stages, stored)
          : loadMarked(target, stored, offerQuoted && target.named));
        if (file) loaded.files.push(file);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        loaded.failures.push(error.message);
      }
    }
  }
  return loaded;
}

/** A file that is not unmerged has one version, HEAD's, which stands as ours. */
async function readContents(
  root: string,
  group: readonly Target[],
): Promise<Map<Target, Contents>> {
  const [unmerged, others] = [
    group.filter((one) => one.stages),
    group.filter((one) => !one.stages),
  ];
  const stages = await index.readStages(
    root,
    unmerged.map((target) => target.stages!),
  );
  const contents = new Map<Target, Contents>(unmerged.map((target, at) => [target, stages[at]!]));
  let at = 0;
  for await (const ours of readBlobs(
    root,
    others.map(({ path }) => `HEAD:${path}`),
  ))
    contents.set(others[at++]!, { base: undefined, ours, theirs: undefined });
  return contents;
}

function loadMarked(target: Target, stored: Stored, offerQuoted: boolean): TextFile | undefined {
  const { onDisk, content } = textOnDisk(target);
  if (!content) return undefined;
  const head = stored.contents?.ours;
  const isCommitted = committedTest([head]);
  const markerSize = stored.attributes?.markerSize ?? DEFAULT_MARKER_SIZE;
  const read = (isExample: Background["isExample"]): TextFile | undefined => {
    const background = { target, markerSize, versions: undefined, isCommitted, isExample };
    const file = readTextFile(content, background, onDisk);
    return file.conflicts.length + file.malformed.length > 0 ? file : undefined;
  };
  return (
    read((block, quoted) => !quoted || !head || isCommitted(block)) ??
    (offerQuoted ? read((_, quoted) => !quoted) : undefined)
  );
}
