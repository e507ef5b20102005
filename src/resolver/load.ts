import { DEFAULT_MARKERS } from "../conflict/hunks";
import { DEFAULT_MARKER_SIZE } from "../conflict/markers";
import { listSides, mapSides, type Sides } from "../conflict/sides";
import { Failure } from "../failure";
import { readBlobs } from "../git/blobs";
import * as index from "../git/unmerged";
import { groupBy } from "../multimap";
import { checkSize } from "../scan/content";
import { decode, encode, isWide, type Decoded } from "../text/encoding";
import { usualLineEnd, withLineEnds } from "../text/lines";
import { committedTest } from "./committed";
import { readDisk, sameBytes } from "./disk";
import { mergeSides } from "./engine";
import type { Background, ConflictedFile, Target, TextFile, WholeReason } from "./file";
import { readTextFile } from "./text-file";

export interface Loaded {
  readonly files: ConflictedFile[];
  /** Why the other targets could not be read. */
  readonly failures: string[];
}

type Contents = Sides<Uint8Array | undefined>;

/** What Git knows of a target. */
interface Stored {
  readonly attributes?: index.MergeAttributes | undefined;
  readonly contents?: Contents | undefined;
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

function textOnDisk(target: Target): { onDisk: Buffer | undefined; content: Decoded | undefined } {
  const onDisk = readDisk(target);
  checkSize(target.shown, onDisk?.length ?? 0);
  return { onDisk, content: onDisk && decode(onDisk) };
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

async function loadUnmerged(
  target: Target,
  stages: index.Stages,
  { attributes, contents: blobs }: Stored,
): Promise<ConflictedFile> {
  const special = specialKind(stages);
  const { onDisk, content } = textOnDisk(target);
  const contents =
    attributes?.converted && !special
      ? await checkedOut(target, stages)
      : withDiskLineEnds(blobs!, content);
  const { base = new Uint8Array(), ours, theirs } = contents;
  const isText = !special && listSides(contents).every((side) => !side || decode(side));
  const versions = isText && ours && theirs ? { base, ours, theirs } : undefined;
  const isCommitted = committedTest([ours, theirs]);
  const markerSize = attributes?.markerSize ?? DEFAULT_MARKER_SIZE;
  const background = { target, markerSize, versions, isCommitted, isExample: isCommitted };
  const remerge = (): TextFile | undefined => {
    const markers = { ...DEFAULT_MARKERS, size: markerSize, style: "diff3" } as const;
    const merged = versions && mergeSides(versions, target.path, "off", markers);
    return merged && readTextFile(merged.content, background, onDisk);
  };

  const file = content && !special ? readTextFile(content, background, onDisk) : undefined;
  if (file?.conflicts.some(({ inherited }) => !inherited) || (file?.malformed.length && versions))
    return (isOneLineToGit(file) && remerge()) || file;

  const holds = await sideOnDisk(target, stages, contents, onDisk);
  const byLines = versions !== undefined && !attributes?.mergedWhole;
  if (file && byLines && holds !== "ours") return file;
  const remerged = byLines && (!onDisk || holds === "ours") ? remerge() : undefined;
  // Git takes UTF-16 for binary, and so has left our side alone.
  if (remerged && content && isWide(content.encoding) && !attributes?.converted) return remerged;
  const unmarked = onDisk ? "unmarked" : "missing";
  const reason =
    !stages.ours || !stages.theirs ? "one-sided" : (special ?? (remerged ? unmarked : "binary"));
  const edited = onDisk !== undefined && holds === undefined;
  return { kind: "whole", target, stages, reason, onDisk, edited, contents, remerged };
}

function specialKind({ ours, theirs }: index.Stages): WholeReason | undefined {
  const modes = [ours?.mode, theirs?.mode];
  if (modes.includes(index.SUBMODULE_MODE)) return "submodule";
  return modes.includes(index.SYMLINK_MODE) ? "symlink" : undefined;
}

async function checkedOut({ place, path }: Target, stages: index.Stages): Promise<Contents> {
  const [base, ours, theirs] = await Promise.all(
    listSides(stages).map((stage) => stage && index.readAsCheckedOut(place.root, path, stage)),
  );
  return { base, ours, theirs };
}

/** With `core.autocrlf` or `eol=crlf`, the disk has CRLF where every blob has LF. */
function withDiskLineEnds(blobs: Contents, disk: Decoded | undefined): Contents {
  if (!disk || usualLineEnd(disk.text) !== "\r\n") return blobs;
  const texts = mapSides(blobs, (blob) => blob && decode(blob));
  if (listSides(texts).some((side) => side?.text.includes("\r"))) return blobs;
  return mapSides(texts, (side, name) =>
    side ? encode(withLineEnds(side.text, "\r\n"), side) : blobs[name],
  );
}

/** To Git, a file whose lines end in CR is one line, so it marks the two whole files. */
function isOneLineToGit({ conflicts, between, versions }: TextFile): boolean {
  if (!versions || conflicts.length !== 1 || between.join("") !== "") return false;
  return (["ours", "theirs"] as const).every((side) => {
    const text = decode(versions[side])!.text;
    return usualLineEnd(text) === "\r" && conflicts[0]![side].replace(/^\ufeff/, "") === text;
  });
}

async function sideOnDisk(
  { place, path }: Target,
  stages: index.Stages,
  contents: Contents,
  onDisk: Buffer | undefined,
): Promise<keyof Contents | undefined> {
  if (!onDisk) return undefined;
  const names = ["ours", "theirs", "base"] as const;
  const exact = names.find((name) => sameBytes(contents[name], onDisk));
  if (exact) return exact;
  const id = await index.idOfContent(place.root, path, onDisk);
  return names.find((name) => stages[name]?.id === id);
}
