/** Carries out what a key asks for. Nothing enters the session before it is on disk. */
import { Failure } from "../../../failure";
import type { Action } from "../../decide/keys/binding";
import { currentWork, told, withWork, type Session } from "../../decide/session";
import { ChangedOnDisk } from "../../write/disk";
import { EditKept } from "../../write/editor";
import { accept, reload, reverse, unmerge } from "./accept";
import { carry } from "./carry";
import { follow } from "./follow";
import type { Host } from "./host";
import { regenerate, settle } from "./many";
import { withOutdated } from "./outdated";
import { edit, editInProject, save } from "./text";

export async function perform(session: Session, action: Action, host: Host): Promise<Session> {
  try {
    return (await withOutdated(session, action)) ?? (await carryOut(session, action, host));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (error instanceof EditKept) host.remember(error.message);
    const stale = error instanceof ChangedOnDisk || error.cause instanceof ChangedOnDisk;
    const isShown = stale && session.screen === "file" && action.kind !== "reverse";
    const next = isShown ? withWork(session, { ...currentWork(session), stale }) : session;
    return isShown && error instanceof ChangedOnDisk ? next : told(next, "bad", error.message);
  }
}

function carryOut(session: Session, action: Action, host: Host): Session | Promise<Session> {
  switch (action.kind) {
    case "show":
      return action.session;
    case "save":
      return save(session, action.work, host, action.displacesEdit);
    case "edit":
      return edit(session, action.work, host);
    case "reload":
      return reload(session);
    case "follow":
      return follow(session);
    case "edit in project":
      return editInProject(session, host);
    case "unmerge":
      return unmerge(session);
    case "accept":
      return accept(session, host);
    case "settle":
      return settle(session, action.keys, action.way, host);
    case "carry":
      return carry(session, action.keys, host);
    case "regenerate":
      return regenerate(session, action.keys, host);
    case "reverse":
      return reverse(session, action.reversals, host);
    default:
      return session;
  }
}
