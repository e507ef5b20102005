import { mkdirSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { baseName } from "../../syntax/language";
import { fileFailure, writeAtomically } from "../../system/files";
import type { Target } from "../file";

/**
 * Copies a file's content before text that the user wrote is taken out of it, and returns the
 * copy's path. Under the Git directory, `git add .` does not pick it up.
 */
export function keepEdits({ place, path, shown }: Target, content: Uint8Array): string {
  const parent = join(place.gitFolder ?? tmpdir(), "mergeward-edits");
  try {
    mkdirSync(parent, { recursive: true });
    const copy = join(mkdtempSync(`${parent}/`), baseName(path));
    writeAtomically(copy, content);
    return copy;
  } catch (error) {
    throw fileFailure("keep a copy of", shown, error);
  }
}
