import type { Side } from "../../../conflict/sides";
import type { Reversal, Session } from "../session";
import type { TextWork } from "../work";

/** All but `show` reach outside the session, and so are carried out by the terminal's loop. */
export type Action =
  | { readonly kind: "show"; readonly session: Session }
  /** With `displacesEdit`, text that the user wrote leaves the file. */
  | { readonly kind: "save"; readonly work: TextWork; readonly displacesEdit: boolean }
  | { readonly kind: "edit"; readonly work: TextWork }
  | { readonly kind: "accept" | "reload" | "unmerge" }
  | { readonly kind: "settle"; readonly keys: readonly string[]; readonly way: Way }
  | { readonly kind: "carry" | "regenerate"; readonly keys: readonly string[] }
  | { readonly kind: "reverse"; readonly reversals: readonly Reversal[] }
  /** The key needs an answer that is still being found, and is tried again. */
  | { readonly kind: "wait" }
  | { readonly kind: "quit" | "continue" };

/** How each open conflict of a file is decided, or whose version replaces the file. */
export type Way = Side | "both" | "suggestions" | { readonly wholeFile: Side };

export interface Binding {
  /** A character, or a name such as `enter`. The first one is shown. */
  readonly keys: readonly string[];
  /** Without one, it is not shown. */
  readonly label?: string | undefined;
  act(): Action;
}

export type Offer = Binding | false | undefined;

export const WAIT: Action = { kind: "wait" };

export function doing(keys: string[], label: string | undefined, action: Action): Binding {
  return { keys, label, act: () => action };
}

export function showing(keys: string[], label: string | undefined, session?: Session): Offer {
  return session && doing(keys, label, { kind: "show", session });
}

/** Takes back the last key that accepted files. In one of those files, it does so for that one alone. */
export function undoOfLastStep({ steps, screen, at }: Session): Offer {
  const own = screen === "file" && steps.flat().findLast(({ works }) => works.has(at));
  const reversals = own ? [own] : steps.at(-1);
  return reversals && doing(["u"], "undo", { kind: "reverse", reversals });
}
