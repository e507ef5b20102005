/** The keys that apply now. The footer shows this list, and a key press is looked up in it. */
import { decide, resultOf, type Pick } from "./decision";
import type { TextFile, WholeChoice } from "../file";
import { conflictOf, problemsOf, suggestionOf } from "../study/insight";

import { BLOCK_LEFT } from "../study/problems";
import {
  currentWork,
  inOtherFile,
  moved,
  showsResult,
  withDecision,
  withoutLastDecision,
  withWork,
  workOn,
  type Session,
  type TextWork,
  type WholeWork,
} from "./session";
import { readTextFile } from "../read/text-file";
import { isSubmodule } from "../write/whole";

/** All but `show` reach outside the session, and so are carried out by the terminal's loop. */
export type Action =
  | { readonly kind: "show"; readonly session: Session }
  | { readonly kind: "save"; readonly work: TextWork }
  | { readonly kind: "edit"; readonly work: TextWork }
  | { readonly kind: "accept" | "reload" | "quit" };

export interface Binding {
  /** A character, or a name such as `enter`. The first one is shown. */
  readonly keys: readonly string[];
  /** Without one, it is not shown. */
  readonly label?: string | undefined;
  act(): Action;
}

type Offer = Binding | false | undefined;

export function bindingsOf(session: Session): Binding[] {
  const work = currentWork(session);
  const help = showing(["?"], "help", { ...session, showsHelp: true, scroll: 0 });
  const offers: Offer[] = session.showsHelp
    ? [showing(["?", "escape", "enter"], "back", { ...session, showsHelp: false, scroll: 0 })]
    : [
        ...(work.stale
          ? [{ keys: ["r"], label: "read it again", act: (): Action => ({ kind: "reload" }) }]
          : work.kind === "whole"
            ? wholeKeys(session, work)
            : textKeys(session, work)),
        showing(["n", "right"], "next", moved(session, 1)),
        showing(["p", "left"], "previous", moved(session, -1)),
        showing(["tab"], undefined, inOtherFile(session, 1, true)),
        showing(["shift-tab"], undefined, inOtherFile(session, -1, true)),
        help,
      ];
  offers.push({ keys: ["q"], label: "quit", act: () => ({ kind: "quit" }) });
  return offers.filter((offer) => offer !== false && offer !== undefined);
}

function showing(keys: string[], label: string | undefined, session: Session | undefined): Offer {
  return session && { keys, label, act: () => ({ kind: "show", session }) };
}

function textKeys(session: Session, work: TextWork): Offer[] {
  const edit: Offer = { keys: ["e"], label: "edit", act: () => ({ kind: "edit", work }) };
  const undo: Offer = work.undo.length > 0 && {
    keys: ["u"],
    label: "undo",
    act: () => ({ kind: "save", work: withoutLastDecision(work) }),
  };
  if (showsResult(work)) return [resultKey(session, work), undo, edit];

  const pick = (key: string, label: string, kind: Pick): Binding => ({
    keys: [key],
    label,
    act: () => ({ kind: "save", work: withDecision(work, decide(work.file, work.cursor, kind)) }),
  });
  const suggestion = suggestionOf(work);
  const showsBase = !session.showsBase;
  return [
    pick("o", "ours", "ours"),
    pick("t", "theirs", "theirs"),
    pick("b", "both", "both"),
    pick("B", "theirs first", "both-reversed"),
    suggestion && {
      keys: ["s"],
      label: "suggestion",
      act: () => ({
        kind: "save",
        work: withDecision(work, { kind: "suggestion", text: suggestion.text }),
      }),
    },
    edit,
    showing(["a"], conflictOf(work).base === undefined ? undefined : "base", {
      ...session,
      showsBase,
    }),
    undo,
  ];
}

function resultKey(session: Session, work: TextWork): Offer {
  const problems = problemsOf(work);
  if (problems.some(({ message }) => message === BLOCK_LEFT)) {
    const { file, decisions, onDisk } = work;
    const inner = (): TextFile =>
      readTextFile({ ...file.format, text: resultOf(file, decisions).text }, file, onDisk);
    return {
      keys: ["enter"],
      label: "go on to those markers",
      act: () => ({ kind: "show", session: withWork(session, workOn(inner())) }),
    };
  }
  if (problems.some(({ kind }) => kind === "marker")) return undefined;
  const { target } = work.file;
  const stages = session.stage && target.stages !== undefined;
  const label = (stages ? "write and stage" : "write") + (problems.length > 0 ? " anyway" : "");
  return { keys: ["enter"], label, act: () => ({ kind: "accept" }) };
}

function wholeKeys(session: Session, work: WholeWork): Offer[] {
  const { file } = work;
  const choose = (key: string, label: string, choice: WholeChoice | undefined): Offer =>
    showing([key], label, withWork(session, { ...work, choice }));
  if (isSubmodule(file) && !session.stage) return [];
  const side = (name: "ours" | "theirs"): string => (file.stages[name] ? name : `${name} (delete)`);
  return [
    work.choice && {
      keys: ["enter"],
      label: session.stage ? "write and stage" : "write",
      act: () => ({ kind: "accept" }),
    },
    file.remerged && showing(["m"], "merge again", withWork(session, workOn(file.remerged))),
    choose("o", side("ours"), "ours"),
    choose("t", side("theirs"), "theirs"),
    (file.edited || file.reason === "missing") && choose("k", "keep as on disk", "disk"),
    work.choice && choose("u", "undo", undefined),
  ];
}
