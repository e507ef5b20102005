import { join } from "node:path";
import { Failure } from "../../failure";
import { readBytes } from "../../system/files";
import { isFile } from "../plan/disk";

/**
 * Goes up when what `install` stores changes so that an older one would misread it. Format 1 had
 * no hooks in the Git config, so its `uninstall` would leave them to refuse every commit.
 */
export const FORMAT = 2;

export const RECORD_FILE = "install.json";

/** What `uninstall` and `doctor` cannot tell by looking. Both work without it. */
export interface InstallRecord {
  readonly format: number;
  readonly version: string;
  /** Whether this clone wrote into tracked files. A teammate's lines there are not ours to remove. */
  readonly shared: boolean;
  /** Files and folders that were there, and empty, before the first install. */
  readonly foundEmpty: readonly string[];
  /** For a global install: the files and folders that were not there before it. */
  readonly created?: readonly string[] | undefined;
  /** For a global install: where its attributes went. The user may name another file later. */
  readonly attributesFile?: string | undefined;
  /** The SHA-256 of each file of the runtime. */
  readonly files: Readonly<Record<string, string>>;
}

/** `undefined` if it is missing or damaged: the next install writes a new one. */
export function readRecord(runtime: string): InstallRecord | undefined {
  const path = join(runtime, RECORD_FILE);
  if (!isFile(path)) return undefined;
  const { format, version, shared, foundEmpty, created, attributesFile, files } = parse(
    readBytes(path).toString(),
  );
  if (typeof format !== "number" || typeof version !== "string") return undefined;
  if (format > FORMAT) {
    throw new Failure(
      `${path} was written by mergeward ${version}, which is newer than this one. Use that version: "git mergeward" runs it.`,
    );
  }
  if (!Array.isArray(foundEmpty) || typeof files !== "object" || !files) return undefined;
  return {
    format,
    version,
    shared: shared === true,
    foundEmpty,
    created: Array.isArray(created) ? created : undefined,
    attributesFile: typeof attributesFile === "string" ? attributesFile : undefined,
    files,
  };
}

function parse(text: string): Partial<InstallRecord> {
  try {
    return (JSON.parse(text) as Partial<InstallRecord> | null) ?? {};
  } catch {
    return {};
  }
}
