import { isDeepStrictEqual } from "node:util";
import { unmergedPaths } from "../../../git/operation/unmerged";
import { groupBy } from "../../../multimap";
import type { Action } from "../../decide/keys/binding";
import { told, withWorks, type Session } from "../../decide/session";
import type { Work } from "../../decide/work";

/**
 * After `git merge --abort` in another terminal, a file without markers is on disk as it was, and
 * choosing a side would delete or replace it. Returns `undefined` if the action has no such file.
 */
export async function withOutdated(session: Session, action: Action): Promise<Session | undefined> {
  const keys = "keys" in action ? action.keys : action.kind === "accept" ? [session.at] : [];
  const whole = keys
    .map((key) => session.works.get(key)!)
    .filter(({ kind, file }) => kind === "whole" && file.target.stages);
  const outdated: Work[] = [];
  for (const [{ root }, works] of groupBy(whole, ({ file }) => file.target.place)) {
    const unmerged = await unmergedPaths(root);
    for (const work of works) {
      const { path, stages } = work.file.target;
      if (!isDeepStrictEqual(unmerged.get(path), stages)) outdated.push({ ...work, stale: true });
    }
  }
  if (!outdated[0]) return undefined;
  const message = `Git no longer has this conflict in ${outdated[0].file.target.shown}, so nothing was changed.`;
  return told(withWorks(session, outdated), "bad", message);
}
