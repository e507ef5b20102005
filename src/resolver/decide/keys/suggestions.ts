/** Taking the suggestions of whole files. They are guesses, so none is taken before it was shown. */
import { told, type Session } from "../session";
import { proposalOf } from "../status";
import { WAIT, type Action, type Binding, type Offer } from "./binding";
import { DECIDE_FILES } from "./catalog";

export function showSuggestionsKey(session: Session, keys: readonly string[]): Offer {
  // Asked only at the key press, as the marks may be on hundreds of files.
  const act = (): Action => {
    const proposals = keys.map((key) => proposalOf(session.works.get(key)!, session.insights));
    if (proposals.includes(undefined)) return WAIT;
    const suggested = keys.filter((_, at) => proposals[at]!.length > 0);
    const next =
      suggested.length > 0
        ? { ...session, page: "suggestions" as const, suggested, scroll: 0 }
        : told(session, "plain", "There is no suggestion for these conflicts.");
    return { kind: "show", session: next };
  };
  return { ...DECIDE_FILES.suggestions, label: "suggestions", act };
}

export function takeSuggestionsKey(session: Session): Offer {
  const { page, suggested: keys = [], scroll, isKeyEarly } = session;
  if (page !== "suggestions") return undefined;
  const act: Binding["act"] = (reach) => {
    if (isKeyEarly) return { kind: "show", session };
    const { longestScroll, page: rows } = reach();
    return scroll < longestScroll
      ? { kind: "show", session: { ...session, scroll: Math.min(scroll + rows, longestScroll) } }
      : { kind: "settle", keys, way: "suggestions" };
  };
  return { keys: ["enter"], label: "read on; at the end, take them all", act };
}
