/** The keys for a file that has markers: on a conflict, while picking its lines, and on the result. */
import type { Side } from "../../../conflict/sides";
import { decode } from "../../../text/encoding";
import { BLOCK_LEFT, awaitsStaging } from "../../file";
import { hasOwnLines } from "../../read/own-lines";
import { asDecided, readTextFile } from "../../read/text-file";
import { madeWhole, type Deciding } from "../both";
import { decide, type Decision } from "../decision";
import { offeredLines, pickedText, toggled, withRestOf, type Picking } from "../picking";
import { told, withWork, type Session } from "../session";
import {
  showsResult,
  withDecision,
  withFile,
  withoutLastStep,
  withRestDecided,
  type TextWork,
} from "../work";
import { doing, showing, undoOfLastStep, WAIT } from "./binding";
import type { Action, Binding, Offer } from "./binding";
import { DECIDE, LOOK, PICK, type Key } from "./catalog";

function deciding(work: TextWork, decision: Decision, whole?: Deciding): Action {
  const displacesEdit = work.decisions[work.cursor]?.kind === "edit";
  return { kind: "save", work: withDecision(work, decision, whole), displacesEdit };
}

export function textKeys(session: Session, work: TextWork): Offer[] {
  const { file, decisions, cursor } = work;
  const last = work.undo.at(-1);
  const undo = last
    ? doing(DECIDE.undo, "undo", {
        kind: "save",
        work: withoutLastStep(work),
        displacesEdit: last.byHand,
      })
    : undoOfLastStep(session);
  if (showsResult(work))
    return [
      resultKey(session, work),
      doing(DECIDE.edit, "edit", { kind: "edit", work }),
      ...wholeSideKeys(session, work),
      undo,
    ];

  const pick = (key: Key, label: string, side: Side): Binding => ({
    ...key,
    label,
    act: () => deciding(work, decide(file, cursor, side)),
  });
  const pickBoth = (key: Key, label: string, first: Side): Binding => ({
    ...key,
    label,
    act() {
      const { whole, both } = madeWhole(work);
      return deciding(work, both(first), whole);
    },
  });
  const pickLines = (): Action => {
    const { whole, both } = madeWhole(work);
    const picking = { whole, both: both("ours").text, cursor: 0, chosen: [] };
    return { kind: "show", session: { ...session, picking } };
  };
  const pickRest = (key: Key, label: string, side: Side): Binding => ({
    ...key,
    label: file.conflicts.length > 1 ? label : undefined,
    act: () => ({ kind: "save", work: withRestDecided(work, side), displacesEdit: false }),
  });
  const conflict = session.insights.withBase(file, cursor);
  const advice = session.insights.advice(file, decisions, cursor);
  const text = advice?.suggestion?.text;
  const { ours, theirs } = file.conflicts[cursor]!;
  return [
    pick(DECIDE.ours, "ours", "ours"),
    pick(DECIDE.theirs, "theirs", "theirs"),
    pickBoth(DECIDE.both, "both", "ours"),
    !advice && doing(DECIDE.suggestion, undefined, WAIT),
    text !== undefined && {
      ...DECIDE.suggestion,
      label: "suggestion",
      act: () => deciding(work, { kind: "suggestion", text }),
    },
    ours + theirs !== "" && { ...DECIDE.lines, label: "lines", act: pickLines },
    // The editor is given the base too.
    doing(DECIDE.edit, "edit", conflict ? { kind: "edit", work } : WAIT),
    undo,
    showing(LOOK.base, "base", { ...session, showsBase: !session.showsBase }),
    file.target.place.operation &&
      showing(LOOK.commits, "commits", { ...session, page: "commits", scroll: 0 }),
    pickBoth(DECIDE.bothReversed, "theirs first", "theirs"),
    pickRest(DECIDE.allOurs, "all ours", "ours"),
    pickRest(DECIDE.allTheirs, "all theirs", "theirs"),
  ];
}

function resultKey(session: Session, work: TextWork): Offer {
  const { file, decisions, onDisk } = work;
  const problems = session.insights.problems(file, decisions);
  if (!problems) return doing(DECIDE.accept, undefined, WAIT);
  if (problems.some(({ message }) => message === BLOCK_LEFT)) {
    const act = (): Action => {
      const inner = withFile(work, asDecided(file, decisions, onDisk), false);
      return { kind: "show", session: withWork(session, inner) };
    };
    return { ...DECIDE.accept, label: "go on to those markers", act };
  }
  if (problems.some(({ kind }) => kind === "marker")) return undefined;
  const label = session.stage && awaitsStaging(file.target) ? "write and stage" : "write";
  if (problems.length === 0) return doing(DECIDE.accept, label, { kind: "accept" });
  const unseen = told(
    session,
    "bad",
    "The check has found a problem, so this is not accepted yet.",
  );
  const action: Action = session.isKeyEarly
    ? { kind: "show", session: unseen }
    : { kind: "accept" };
  return doing(DECIDE.accept, `${label} anyway`, action);
}

/** A generated file may be broken by either side's lines, next to what was merged cleanly. */
function wholeSideKeys({ insights }: Session, work: TextWork): Offer[] {
  const { file, decisions, onDisk } = work;
  const { versions } = file;
  if (!versions || !insights.problems(file, decisions)?.length) return [];
  const take = (side: Side) => (): Action => ({
    kind: "save",
    work: withFile(work, readTextFile(decode(versions[side])!, file, onDisk), false),
    displacesEdit: onDisk !== undefined && hasOwnLines(file, onDisk),
  });
  return [
    { ...DECIDE.allOurs, label: "our file", act: take("ours") },
    { ...DECIDE.allTheirs, label: "their file", act: take("theirs") },
  ];
}

export function pickingKeys(session: Session, work: TextWork, picking: Picking): Offer[] {
  const lines = offeredLines(picking);
  const change = (key: Key, label: string, next: Picking | undefined): Offer =>
    showing(key, label, { ...session, picking: next });
  const { chosen, cursor } = picking;
  const firstOfTheirs = lines.findIndex(({ side }) => side === "theirs");
  const otherSide = cursor < firstOfTheirs ? firstOfTheirs : 0;
  return [
    change(PICK.line, chosen.includes(cursor) ? "drop" : "add", toggled(picking, lines.length)),
    chosen.length > 0 && {
      ...PICK.done,
      label: "done",
      act: () => deciding(work, { kind: "lines", text: pickedText(picking) }, picking.whole),
    },
    change(PICK.cancel, "cancel", undefined),
    change(PICK.ours, "all ours", withRestOf("ours", picking, lines)),
    change(PICK.theirs, "all theirs", withRestOf("theirs", picking, lines)),
    change(PICK.otherSide, "other side", { ...picking, cursor: otherSide }),
    chosen.length > 0 && change(PICK.undo, "undo", { ...picking, chosen: chosen.slice(0, -1) }),
  ];
}
