/** The keys for a file that has markers: on a conflict, while picking its lines, and on the result. */
import type { Side } from "../../../conflict/sides";
import { decode } from "../../../text/encoding";
import { BLOCK_LEFT, awaitsStaging } from "../../file";
import { hasOwnLines } from "../../read/own-lines";
import { readTextFile } from "../../read/text-file";
import { madeWhole, type Deciding } from "../both";
import { decide, resultOf, type Decision } from "../decision";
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

function deciding(work: TextWork, decision: Decision, whole?: Deciding): Action {
  const displacesEdit = work.decisions[work.cursor]?.kind === "edit";
  return { kind: "save", work: withDecision(work, decision, whole), displacesEdit };
}

export function textKeys(session: Session, work: TextWork): Offer[] {
  const { file, decisions, cursor } = work;
  const last = work.undo.at(-1);
  const undo = last
    ? doing(["u"], "undo", {
        kind: "save",
        work: withoutLastStep(work),
        displacesEdit: last.byHand,
      })
    : undoOfLastStep(session);
  if (showsResult(work))
    return [
      resultKey(session, work),
      doing(["e"], "edit", { kind: "edit", work }),
      ...wholeSideKeys(session, work),
      undo,
    ];

  const pick = (key: string, label: string, side: Side): Binding => ({
    keys: [key],
    label,
    act: () => deciding(work, decide(file, cursor, side)),
  });
  const pickBoth = (key: string, label: string, first: Side): Binding => ({
    keys: [key],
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
  const pickRest = (key: string, label: string, side: Side): Binding => ({
    keys: [key],
    label: file.conflicts.length > 1 ? label : undefined,
    act: () => ({ kind: "save", work: withRestDecided(work, side), displacesEdit: false }),
  });
  const conflict = session.insights.withBase(file, cursor);
  const advice = session.insights.advice(file, decisions, cursor);
  const text = advice?.suggestion?.text;
  const { ours, theirs } = file.conflicts[cursor]!;
  return [
    pick("o", "ours", "ours"),
    pick("t", "theirs", "theirs"),
    pickBoth("b", "both", "ours"),
    !advice && doing(["s"], undefined, WAIT),
    text !== undefined && {
      keys: ["s"],
      label: "suggestion",
      act: () => deciding(work, { kind: "suggestion", text }),
    },
    ours + theirs !== "" && { keys: ["l"], label: "lines", act: pickLines },
    // The editor is given the base too.
    doing(["e"], "edit", conflict ? { kind: "edit", work } : WAIT),
    undo,
    showing(["a"], "base", { ...session, showsBase: !session.showsBase }),
    file.target.place.operation &&
      showing(["h"], "commits", { ...session, page: "commits", scroll: 0 }),
    pickBoth("B", "theirs first", "theirs"),
    pickRest("O", "all ours", "ours"),
    pickRest("T", "all theirs", "theirs"),
  ];
}

function resultKey(session: Session, work: TextWork): Offer {
  const { file, decisions, onDisk } = work;
  const problems = session.insights.problems(file, decisions);
  if (!problems) return doing(["enter"], undefined, WAIT);
  if (problems.some(({ message }) => message === BLOCK_LEFT)) {
    const act = (): Action => {
      const content = { ...file.format, text: resultOf(file, decisions).text };
      const inner = withFile(work, readTextFile(content, file, onDisk), false);
      return { kind: "show", session: withWork(session, inner) };
    };
    return { keys: ["enter"], label: "go on to those markers", act };
  }
  if (problems.some(({ kind }) => kind === "marker")) return undefined;
  const label = session.stage && awaitsStaging(file.target) ? "write and stage" : "write";
  if (problems.length === 0) return doing(["enter"], label, { kind: "accept" });
  const unseen = told(
    session,
    "bad",
    "The check has found a problem, so this is not accepted yet.",
  );
  const action: Action = session.isKeyEarly
    ? { kind: "show", session: unseen }
    : { kind: "accept" };
  return doing(["enter"], `${label} anyway`, action);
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
    { keys: ["O"], label: "our file", act: take("ours") },
    { keys: ["T"], label: "their file", act: take("theirs") },
  ];
}

export function pickingKeys(session: Session, work: TextWork, picking: Picking): Offer[] {
  const lines = offeredLines(picking);
  const change = (keys: string[], label: string, next: Picking | undefined): Offer =>
    showing(keys, label, { ...session, picking: next });
  const { chosen, cursor } = picking;
  const firstOfTheirs = lines.findIndex(({ side }) => side === "theirs");
  const otherSide = cursor < firstOfTheirs ? firstOfTheirs : 0;
  return [
    change([" "], chosen.includes(cursor) ? "drop" : "add", toggled(picking, lines.length)),
    chosen.length > 0 && {
      keys: ["enter"],
      label: "done",
      act: () => deciding(work, { kind: "lines", text: pickedText(picking) }, picking.whole),
    },
    change(["escape", "l"], "cancel", undefined),
    change(["o"], "all ours", withRestOf("ours", picking, lines)),
    change(["t"], "all theirs", withRestOf("theirs", picking, lines)),
    change(["tab"], "other side", { ...picking, cursor: otherSide }),
    chosen.length > 0 && change(["u"], "undo", { ...picking, chosen: chosen.slice(0, -1) }),
  ];
}
