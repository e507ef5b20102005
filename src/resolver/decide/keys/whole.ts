/** The keys for a file that is one decision. */
import type { Side } from "../../../conflict/sides";
import { isSubmodule } from "../../file";
import { destinationOf } from "../insights";
import { openManifests } from "../order";
import { withWork, type Session } from "../session";
import { workOn, type WholeWork } from "../work";
import { doing, showing, undoOfLastStep, WAIT, type Action, type Offer } from "./binding";
import { DECIDE, LOOK, type Key } from "./catalog";

export function wholeKeys(session: Session, work: WholeWork): Offer[] {
  const { file, choice } = work;
  const choose = (key: Key, label: string, next: WholeWork["choice"]): Offer =>
    showing(key, label, withWork(session, { ...work, choice: next }));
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
    choice && { ...DECIDE.accept, label: session.stage ? "write and stage" : "write", act: accept },
    isLockfile &&
      openManifests(session, file.target).length === 0 &&
      doing(DECIDE.regenerate, "regenerate", { kind: "regenerate", keys }),
    file.remerged && showing(DECIDE.move, "merge again", withWork(session, workOn(file.remerged))),
    !moves && doing(DECIDE.move, undefined, WAIT),
    session.stage &&
      moves &&
      destinationOf(file, moves) &&
      choose(DECIDE.move, "move the edit", "carry"),
    choose(DECIDE.ours, side("ours"), "ours"),
    choose(DECIDE.theirs, side("theirs"), "theirs"),
    (file.edited || file.reason === "missing") && choose(DECIDE.keep, "keep as on disk", "disk"),
    choice ? choose(DECIDE.undo, "undo", undefined) : undoOfLastStep(session),
    showing(LOOK.commits, "commits", { ...session, page: "commits", scroll: 0 }),
  ];
}
