import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { ScanResult } from "../scan/result";
import { findRoot } from "../settings/read";
import { isWithin, relativePath } from "../system/paths";

/**
 * A host places a finding by its path in the repository, whichever folder the scan ran in. The
 * repository is the current one, or else the file's own, as when CI checks out into a subfolder.
 */
export function fromRepositoryRoot(result: ScanResult): ScanResult {
  const cwd = process.cwd();
  const current = rootAbove(cwd);
  const findings = result.findings.map((finding) => {
    const file = resolve(cwd, finding.path);
    const root = current && isWithin(current, file) ? current : rootAbove(dirname(file));
    return { ...finding, path: relativePath(root ?? cwd, file) };
  });
  return { ...result, findings };
}

function rootAbove(folder: string): string | undefined {
  const root = findRoot(folder);
  return existsSync(join(root, ".git")) ? root : undefined;
}
