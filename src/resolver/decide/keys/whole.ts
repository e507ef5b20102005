/** The keys for a file that is one decision. */
import type { Side } from "../../../conflict/sides";
import { isSubmodule } from "../../file";
import { destinationOf } from "../insights";
import { openManifests } from "../order";
import { withWork, type Session } from "../session";
import { workOn, type WholeWork } from "../work";
import { doing, showing, undoOfLastStep, WAIT, type Action, type Offer } from "./binding";

export function wholeKeys(session: Session, work: WholeWork): Offer[] {
  const { file, choice } = work;
  const choose = (key: string, label: string, next: WholeWork["choice"]): Offer =>
    showing([key], label, withWork(session, { ...work, choice: next }));
  if (isSubmodule(file) && !session.stage) return [];
  const side = (name: Side): string => (file.stages[name] ? name : `${name} (delete)`);
  const moves = session.insights.moves(file);
  const isLockfile = file.reason === "lockfile";
  const keys = [session.at];
  const accept = (): Action => {
    if (choice === "carry") return { kind: "carry", keys };
    const isSide = choice === "ours" || choice === "theirs";
    return isLockfile && isSide ? { kind: "settle", keys, way: choice } : { kind: "accept" };
  };
  return [
    choice && { keys: ["enter"], label: session.stage ? "write and stage" : "write", act: accept },
    isLockfile &&
      openManifests(session, file.target).length === 0 &&
      doing(["g"], "regenerate", { kind: "regenerate", keys }),
    file.remerged && showing(["m"], "merge again", withWork(session, workOn(file.remerged))),
    !moves && doing(["m"], undefined, WAIT),
    session.stage && moves && destinationOf(file, moves) && choose("m", "move the edit", "carry"),
    choose("o", side("ours"), "ours"),
    choose("t", side("theirs"), "theirs"),
    (file.edited || file.reason === "missing") && choose("k", "keep as on disk", "disk"),
    choice ? choose("u", "undo", undefined) : undoOfLastStep(session),
    showing(["h"], "commits", { ...session, page: "commits", scroll: 0 }),
  ];
}
