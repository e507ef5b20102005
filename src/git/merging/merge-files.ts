/** `git merge-file` for many files. A shell starts it, as that costs a large Node.js process ten times as much. */
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_MARKERS } from "../../conflict/hunks";
import { listSides, mapSides, type Sides } from "../../conflict/sides";
import type { LineResult } from "../../merge/options";
import { isBinaryToGit } from "../../text/encoding";
import { gitLineMerge, MOST_CONFLICTS } from "./merge-file";
import { git, linesOf, type GitOptions } from "../run";

const { labels } = DEFAULT_MARKERS;

/** Reads the names of the files, and prints each exit status. Before Git 2.44, asking for histogram gives 129. */
const SCRIPT = `!algorithm=--diff-algorithm=histogram
merge() { git merge-file $algorithm -L ${labels.ours} -L ${labels.base} -L ${labels.theirs} "$1.ours" "$1.base" "$1.theirs"; }
while read -r name; do
  merge "$name"
  status=$?
  [ $status = 129 ] && algorithm= && { merge "$name"; status=$?; }
  echo $status
done`;

let written = 0;

/** Gives what `gitLineMerge` gives with the default markers. The files are written to the folder of `scratch`. */
export async function mergeEachByLines(
  scratch: GitOptions,
  files: readonly Sides<Uint8Array>[],
): Promise<(LineResult | undefined)[]> {
  const names = files.map((sides) =>
    listSides(sides).some(isBinaryToGit) ? undefined : `file-${written++}`,
  );
  const pathOf = (name: string, side: string): string => join(scratch.cwd, `${name}.${side}`);
  for (const [index, name] of names.entries())
    if (name)
      mapSides(files[index]!, (content, side) => writeFileSync(pathOf(name, side), content));
  const input = names.flatMap((name) => (name ? `${name}\n` : [])).join("");
  // An alias has a shell wherever there is Git.
  const statuses = linesOf(
    await git(["-c", `alias.merge-each=${SCRIPT}`, "merge-each"], { ...scratch, input }),
  ).map(Number);
  return names.map((name, index) => {
    if (!name) return undefined;
    const [status, content] = [statuses.shift()!, readFileSync(pathOf(name, "ours"))];
    mapSides(labels, (_, side) => rmSync(pathOf(name, side)));
    return status <= MOST_CONFLICTS
      ? { content, clean: status === 0 }
      : gitLineMerge(files[index]!, DEFAULT_MARKERS);
  });
}
