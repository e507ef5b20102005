/** Where a file went that one side has and the other lacks. */
import type { Side } from "../../conflict/sides";
import { foldersAbove } from "../../system/paths";
import type { Move } from "../decide/insights";
import type { WholeFile } from "../file";
import type { Past, Pasts } from "./past";

export async function findMoves(pasts: Pasts, { target, stages }: WholeFile): Promise<Move[]> {
  const moves: Move[] = [];
  const sides = (["ours", "theirs"] as const).filter((side) => pasts[side]);
  for (const side of sides.filter((one) => stages[one])) {
    const move = await whereItCameFrom(pasts[side]!, side, target.path, stages[side]!.id);
    if (move) moves.push(move);
  }
  const pathInBase = moves[0]?.path ?? target.path;
  for (const side of sides.filter((one) => !stages[one] && (stages.base || moves[0]))) {
    const move = await whereItWent(pasts[side]!, side, pathInBase);
    if (move && move.path !== target.path) moves.push(move);
  }
  return moves;
}

async function whereItCameFrom(
  past: Past,
  side: Side,
  path: string,
  id: string,
): Promise<Move | undefined> {
  const files = await past.files();
  if (files.has(path)) {
    const old = [...(await past.overallChange()).renamed].find(([, to]) => to === path)?.[0];
    return old === undefined ? undefined : { side, kind: "renamed from", path: old };
  }
  const own = [...files].find(([one, blob]) => blob === id && nameOf(one) === nameOf(path))?.[0];
  return own === undefined ? undefined : { side, kind: "moved by Git from", path: own };
}

/** The surest sign counts: a rename, then a renamed folder, then a new file of the same name. */
async function whereItWent(past: Past, side: Side, path: string): Promise<Move | undefined> {
  const [files, { renamed, added }, steps] = await Promise.all([
    past.files(),
    past.overallChange(),
    past.stepwiseRenames(),
  ]);
  const followed = lastName(path, steps, files) ?? renamed.get(path);
  if (followed !== undefined) return { side, kind: "renamed to", path: followed };

  const folder = renamedFolder(path, renamed);
  const inFolder = folder && folder.to + path.slice(folder.from.length);
  const alike = (wanted: string | undefined, key: (one: string) => string): string | undefined => {
    const found = wanted === undefined ? [] : [...added].filter((one) => key(one) === key(wanted));
    return found.length === 1 ? found[0] : undefined;
  };
  const moved = alike(inFolder, String) ?? alike(inFolder, withoutExtension);
  if (moved !== undefined) return { side, kind: "moved with its folder to", path: moved };
  // Every folder may have an index file, so that name alone says nothing.
  const namesake =
    alike(path, withoutExtension) ??
    (nameOf(path).startsWith("index.") ? undefined : alike(path, nameOf));
  if (namesake !== undefined) return { side, kind: "perhaps replaced by", path: namesake };
  const isGone = folder && ![...files.keys()].some((one) => one.startsWith(folder.from));
  return isGone ? { side, kind: "left out of the folder", path: folder.to } : undefined;
}

/** Follows a file through the renames of single commits, to a name that the side still has. */
function lastName(
  path: string,
  steps: ReadonlyMap<string, string>,
  files: ReadonlyMap<string, string>,
): string | undefined {
  const seen = new Set<string>();
  for (let name = steps.get(path); name !== undefined && !seen.has(name); name = steps.get(name)) {
    if (files.has(name)) return name;
    seen.add(name);
  }
  return undefined;
}

/** The nearest folder above a path whose files were moved, and where most of them went. */
function renamedFolder(
  path: string,
  renamed: ReadonlyMap<string, string>,
): { readonly from: string; readonly to: string } | undefined {
  for (const from of foldersAbove(path).filter(Boolean)) {
    const votes = new Map<string, number>();
    for (const [old, now] of renamed) {
      const rest = `/${withoutExtension(old.slice(from.length))}`;
      const stem = `/${withoutExtension(now)}`;
      if (!old.startsWith(from) || !stem.endsWith(rest)) continue;
      const to = stem.slice(1, stem.length - rest.length + 1);
      if (to !== from) votes.set(to, (votes.get(to) ?? 0) + 1);
    }
    const [most] = [...votes].sort((a, b) => b[1] - a[1]);
    if (most) return { from, to: most[0] };
  }
  return undefined;
}

function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

function withoutExtension(path: string): string {
  return path.replace(/(?<=[^/])\.[^./]*$/, "");
}
