/** Says what became of a file or an export that a parent had. */
import { posix } from "node:path";
import { memoized } from "../../memoized";
import { foldersAbove } from "../../system/paths";
import type { Parent } from "../merge";
import type { Snapshot } from "../snapshot";
import { mayImport } from "./module";
import { projectOf } from "./project";

export interface Fates {
  ofFile(path: string): string;
  /** `path` is the file that exported the name. A sentence after a space, or empty if nothing is known. */
  ofExport(path: string, name: string): Promise<string>;
}

/** Each is looked up once, for all that import it. */
export function fatesSince(parent: Parent, result: Snapshot): Fates {
  const ofExports = memoized((path) =>
    memoized((name) => fateOfExport(parent, result, path, name)),
  );
  return {
    ofFile: memoized((path) => fateOfFile(parent, result, path)),
    ofExport: (path, name) => ofExports(path)(name),
  };
}

function fateOfFile(parent: Parent, result: Snapshot, path: string): string {
  if (result.files.has(path)) return `${path} is no longer found by that path`;
  const moved = parent.renames.get(path);
  if (moved) return `${path} was moved to ${moved}`;
  // Git takes a file that was moved and rewritten for one that was deleted.
  const stem = posix.parse(path).name;
  const namesakes = [...result.files.keys()].filter(
    (other) => !parent.pathOf(other) && stem !== "index" && posix.parse(other).name === stem,
  );
  return `${path} was removed${namesakes.length === 1 ? `, and ${namesakes[0]} is new` : ""}`;
}

async function fateOfExport(
  parent: Parent,
  result: Snapshot,
  path: string,
  name: string,
): Promise<string> {
  const [before, after] = [projectOf(parent), projectOf(result)];
  const pathNow = parent.renames.get(path) ?? path;
  const [old, now] = await Promise.all([before.exportsOf(path), after.exportsOf(pathNow)]);
  if (now?.names.has(name)) return ` It is in ${pathNow}.`;
  const fresh = [...(now?.names ?? [])].filter(([other]) => !old?.names.has(other));
  const code = old?.names.get(name);
  const alike = fresh.filter(([, other]) => other === code && /\w/.test(other));
  if (alike.length === 1) return ` It is now called \`${alike[0]![0]}\`.`;

  const changed = [...result.files].filter(
    ([other, id]) => name !== "default" && mayImport(other) && parent.files.get(other) !== id,
  );
  const homes = await Promise.all(
    changed.map(async ([other]) => {
      if (!(await result.text(other))?.includes(name)) return [];
      const had = (await before.exportsOf(parent.pathOf(other) ?? ""))?.names.has(name);
      return !had && (await after.exportsOf(other))?.names.has(name) ? [other] : [];
    }),
  );
  const folders = foldersAbove(pathNow);
  const distance = (other: string): number => folders.findIndex((one) => other.startsWith(one));
  const [home] = homes.flat().sort((a, b) => distance(a) - distance(b));
  if (home) return ` It is now in ${home}.`;
  const isSwap = fresh.length === 1 && now?.names.size === old?.names.size;
  return isSwap ? ` Its one new export is \`${fresh[0]![0]}\`.` : "";
}
