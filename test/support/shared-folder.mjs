import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A folder for what is slow to make and that many tests copy. It lasts for one run. */
export default function provideSharedFolder(project) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "mergeward-shared-")));
  project.provide("sharedFolder", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
