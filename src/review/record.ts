/**
 * The record on disk: a file for each entry, named by its number. The first line is JSON, and the
 * versions follow it, one after the other. A reader that knows only five passes over the sixth.
 */
import * as fs from "node:fs";
import { join } from "node:path";
import { Failure } from "../failure";
import { readBytes, renameFile } from "../system/files";
import type { Entry, StoredEntry, Versions } from "./entry";
import { recordFolder } from "./folder";

/** They differ only in how the versions are packed: as they are or deflated, or with Brotli. */
const [PLAIN_FORMAT, BROTLI_FORMAT] = [1, 2];

export interface RecordLimits {
  readonly entries: number;
  readonly bytes: number;
  readonly days: number;
}

const RECORD_LIMITS: RecordLimits = { entries: 2000, bytes: 64 * 1024 * 1024, days: 30 };

/** Smaller entries are not worth the time that zlib takes to load. */
const COMPRESS_FROM = 512 * 1024;
const DAY = 24 * 60 * 60 * 1000;
const VERSION_NAMES = ["base", "ours", "theirs", "git", "result", "sharedBase"] as const;

interface Header {
  readonly format: number;
  readonly entry: Entry;
  readonly sizes: readonly number[];
  /** Only earlier releases set it. */
  readonly deflated?: boolean;
}

/** Adds an entry, and drops the oldest ones that pass a limit. Returns its file, or throws. */
export function addEntry(
  gitDir: string,
  entry: Entry,
  versions: Versions,
  limits: RecordLimits = RECORD_LIMITS,
): string {
  const parts = VERSION_NAMES.flatMap((name) => versions[name] ?? []);
  const plain = Buffer.concat(parts);
  const format = plain.length >= COMPRESS_FROM ? BROTLI_FORMAT : PLAIN_FORMAT;
  const sizes = parts.map(({ length }) => length);
  const header: Header = { format, entry, sizes };
  const content = Buffer.concat([
    Buffer.from(`${JSON.stringify(header)}\n`),
    format === BROTLI_FORMAT ? compressed(plain) : plain,
  ]);
  if (content.length > limits.bytes) throw new Failure("it is too large for the record");
  const folder = recordFolder(gitDir);
  fs.mkdirSync(folder, { recursive: true });
  const numbers = numbersIn(folder);
  const temporary = join(folder, "new");
  fs.writeFileSync(temporary, content);
  const added = join(folder, String((numbers.at(-1) ?? 0) + 1));
  renameFile(temporary, added);
  let bytes = content.length;
  numbers.toReversed().forEach((number, newer) => {
    const file = join(folder, String(number));
    const { size, mtimeMs } = fs.statSync(file);
    bytes += size;
    if (newer + 2 > limits.entries || bytes > limits.bytes || isExpired(mtimeMs, limits))
      fs.unlinkSync(file);
  });
  return added;
}

export interface RecordContents {
  /** Oldest first. */
  readonly entries: readonly StoredEntry[];
  /** Files that are damaged, or in a format that this version does not know. */
  readonly unreadable: readonly string[];
}

export function readRecord(gitDir: string): RecordContents {
  const folder = recordFolder(gitDir);
  const entries: StoredEntry[] = [];
  const unreadable: string[] = [];
  const exists = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  for (const number of exists ? numbersIn(folder) : []) {
    const file = join(folder, String(number));
    const entry = split(readBytes(file))?.header.entry;
    if (!entry) unreadable.push(file);
    else if (!isExpired(entry.time, RECORD_LIMITS)) entries.push({ ...entry, number, file });
  }
  return { entries, unreadable };
}

export function readVersions({ file }: StoredEntry): Versions {
  const damaged = new Failure(`${file} is damaged, so this merge cannot be shown. Delete it.`);
  const found = split(readBytes(file));
  if (!found) throw damaged;
  let { body } = found;
  try {
    if (found.header.format === BROTLI_FORMAT) body = zlib().brotliDecompressSync(body);
    else if (found.header.deflated) body = zlib().inflateRawSync(body);
  } catch {
    throw damaged;
  }
  let end = 0;
  const [base, ours, theirs, git, result, sharedBase] = found.header.sizes.map((size) =>
    body.subarray(end, (end += size)),
  );
  if (!base || !ours || !theirs || !git || !result || end !== body.length) throw damaged;
  return { base, ours, theirs, git, result, sharedBase };
}

function split(content: Buffer): { readonly header: Header; readonly body: Buffer } | undefined {
  const end = content.indexOf("\n");
  try {
    const header = JSON.parse(content.toString("utf8", 0, end)) as Header;
    return [PLAIN_FORMAT, BROTLI_FORMAT].includes(header.format)
      ? { header, body: content.subarray(end + 1) }
      : undefined;
  } catch {
    return undefined;
  }
}

function numbersIn(folder: string): number[] {
  const names = fs.readdirSync(folder).filter((name) => /^[1-9]\d*$/.test(name));
  return names.map(Number).sort((a, b) => a - b);
}

function isExpired(time: number, { days }: RecordLimits): boolean {
  return Date.now() - time > days * DAY;
}

/** The versions are nearly alike. This is the lowest quality that looks as far back as the one before. */
function compressed(versions: Buffer): Buffer {
  const { brotliCompressSync, constants } = zlib();
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: 2,
    [constants.BROTLI_PARAM_SIZE_HINT]: versions.length,
  };
  return brotliCompressSync(versions, { params });
}

function zlib(): typeof import("node:zlib") {
  return process.getBuiltinModule("node:zlib");
}
