/** Which commits of a side changed a conflict's lines. A branch's tip has often not touched them. */
import type { Side } from "../../conflict/sides";
import { commitsOf, commitsOfLines, type Commit } from "../../git/side-history";
import { splitLines } from "../../text/lines";
import type { Authorship } from "../decide/insights";
import type { ConflictedFile } from "../file";
import type { Past } from "./past";
import type { Placed } from "./questions";

/** `placed` is absent for a whole file. */
export async function findAuthors(
  past: Past | undefined,
  file: ConflictedFile,
  side: Side,
  placed: Placed | undefined,
): Promise<Authorship> {
  const { place, path, stages = file.target.refusal?.formerStages } = file.target;
  const { kind, [side]: origin } = place.operation!;
  if (!past) {
    // A patch has an author and a subject, but is no commit yet.
    const commits = origin.subject ? [{ ...origin, date: "", body: "" }] : [];
    return { commits, changed: "this file" };
  }
  if (side === "theirs" && kind !== "merge")
    return { commits: await past.commits(), changed: placed ? "these lines" : "this file" };

  const files = await past.files();
  const id = stages?.[side]?.id;
  // The other side may have renamed it.
  const ownPath = files.has(path) ? path : ([...files].find(([, one]) => one === id)?.[0] ?? path);
  const range = files.get(ownPath) === id ? placed?.ranges[side] : undefined;
  const lineCount = file.kind === "text" && range ? countLines(file.versions![side]) : 0;
  if (!placed || !range || lineCount === 0)
    return { commits: await commitsOf(past.history, [ownPath]), changed: "this file" };

  // A line that was deleted is in no range, but lies between two lines that are.
  const lines = { first: Math.max(1, range.start), last: Math.min(lineCount, range.end + 1) };
  const { conflict } = placed;
  const candidates = await commitsOfLines(past.history, ownPath, lines);
  const commits = thoseThatChanged(candidates, `${conflict[side]}\n${conflict.base ?? ""}`);
  return { commits, changed: "these lines" };
}

function countLines(bytes: Uint8Array): number {
  return (
    Buffer.from(bytes)
      .toString("latin1")
      .match(/\n|[^\n]$/g)?.length ?? 0
  );
}

/** Leaves out the commits that changed only a neighbouring line. They come newest first. */
function thoseThatChanged(
  candidates: readonly { readonly commit: Commit; readonly patch: string }[],
  text: string,
): Commit[] {
  const own = new Set(splitLines(text).map((line) => line.trim()));
  if (text.trim() !== "") own.delete("");
  const changers = candidates.filter(({ patch }) => {
    const changed = Array.from(patch.matchAll(/^[+-](.*)/gm), ([, line]) => line!.trim());
    if (!changed.some((line) => own.has(line))) return false;
    // What this commit replaced is what an older one wrote.
    for (const [, line] of patch.matchAll(/^-(.*\S.*)/gm)) own.add(line!.trim());
    return true;
  });
  // A merge that changed the lines shows no patch, and a legacy code page's lines match none.
  return (changers.length > 0 ? changers : candidates).map(({ commit }) => commit);
}
