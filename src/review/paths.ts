import { resolve } from "node:path";
import { fieldsOf, git } from "../git/run";
import { isWithin } from "../system/paths";

export interface PathRequest {
  readonly cwd: string;
  /** Files, folders and patterns. None means all. */
  readonly paths: readonly string[];
}

/** The files that the user named. Patterns are matched in the index, and in `commit` if one is given. */
export async function namedFiles<F extends { readonly path: string }>(
  root: string,
  files: readonly F[],
  { cwd, paths }: PathRequest,
  commit?: string,
): Promise<readonly F[]> {
  if (paths.length === 0 || files.length === 0) return files;
  // Git knows patterns such as "*.ts", but not a file that has since been deleted. A path that
  // names a file is no pattern: `[id].ts` must not take in `d.ts`.
  const holds = (named: string, { path }: F): boolean =>
    isWithin(resolve(cwd, named), resolve(root, path));
  const patterns = paths.filter(
    (named) => /^:|[*?[]/.test(named) && !files.some((one) => holds(named, one)),
  );
  const args = ["ls-files", "-z", "--full-name", ...(commit ? [`--with-tree=${commit}`] : [])];
  const listing = patterns.length > 0 && (await git([...args, "--", ...patterns], { cwd }));
  const matched = new Set(listing ? fieldsOf(listing) : []);
  return files.filter((one) => matched.has(one.path) || paths.some((named) => holds(named, one)));
}
