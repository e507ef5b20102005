import type { Side } from "../../../conflict/sides";
import { isSubmodule } from "../../file";
import type { Reversal, Session } from "../session";
import { isOpen, type TextWork, type Work } from "../work";
import { DECIDE, DECIDE_FILES, type Key } from "./catalog";

/** All but `show` reach outside the session, and so are carried out by the terminal's loop. */
export type Action =
  | { readonly kind: "show"; readonly session: Session }
  /** With `displacesEdit`, text that the user wrote leaves the file. */
  | { readonly kind: "save"; readonly work: TextWork; readonly displacesEdit: boolean }
  | { readonly kind: "edit"; readonly work: TextWork }
  | { readonly kind: "accept" | "reload" | "follow" | "unmerge" | "edit in project" }
  | { readonly kind: "settle"; readonly keys: readonly string[]; readonly way: Way }
  | { readonly kind: "carry" | "regenerate"; readonly keys: readonly string[] }
  | { readonly kind: "reverse"; readonly reversals: readonly Reversal[] }
  /** The key needs an answer that is still being found, and is tried again. */
  | { readonly kind: "wait" }
  | { readonly kind: "quit" | "continue" | "finish" };

/** How each open conflict of a file is decided, or whose version replaces the file. */
export type Way = Side | "both" | "suggestions" | { readonly wholeFile: Side };

export interface Reach {
  /** How far the longest part of the screen can scroll, and how far a page moves it. */
  readonly longestScroll: number;
  readonly page: number;
}

export interface Binding extends Pick<Key, "keys"> {
  /** Without one, it is not shown. */
  readonly label?: string | undefined;
  act(reach: () => Reach): Action;
}

export type Offer = Binding | false | undefined;

export const WAIT: Action = { kind: "wait" };

export function doing(
  { keys }: Pick<Key, "keys">,
  label: string | undefined,
  action: Action,
): Binding {
  return { keys, label, act: () => action };
}

export function showing(
  key: Pick<Key, "keys">,
  label: string | undefined,
  session?: Session,
): Offer {
  return session && doing(key, label, { kind: "show", session });
}

/** Takes back the last key that accepted files. In one of those files, it does so for that one alone. */
export function undoOfLastStep({ steps, screen, at }: Session): Offer {
  const own = screen === "file" && steps.flat().findLast(({ works }) => works.has(at));
  const reversals = own ? [own] : steps.at(-1);
  return (
    reversals &&
    doing(screen === "file" ? DECIDE.undo : DECIDE_FILES.undo, "undo", {
      kind: "reverse",
      reversals,
    })
  );
}

export function inProjectKey(work: Work, key: Key): Offer {
  if (!isOpen(work) || (work.kind === "whole" && (!work.file.onDisk || isSubmodule(work.file))))
    return undefined;
  if (work.kind === "unread") return doing(key, undefined, WAIT);
  return doing(key, "in project", { kind: "edit in project" });
}
