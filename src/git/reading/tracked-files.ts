import type { Entry } from "./repository";
import { fieldsOf, git } from "../run";

/** The regular files in the index. Of an unmerged file, one version. */
export async function trackedFiles(root: string): Promise<Entry[]> {
  const entries = new Map<string, Entry>();
  for (const field of fieldsOf(await git(["ls-files", "-z", "--stage"], { cwd: root }))) {
    const [, mode, id = "", path] = /^(100\d+) (\w+) \d\t(.*)/s.exec(field) ?? [];
    if (path !== undefined) entries.set(path, { path, id, executable: mode === "100755" });
  }
  return [...entries.values()];
}
