import { count } from "../../text/printable";
import { onward } from "./order";
import { isFinished, type Outcome } from "./outcome";
import { currentWork, keyOf, told, type Session } from "./session";

/** After a key for whole files: goes on to the next open file, and says how it went. */
export function concluded(session: Session, outcomes: readonly Outcome[]): Session {
  const left = outcomes.filter((outcome) => !isFinished(outcome));
  const faulty = left.find(({ target }) => session.works.get(keyOf(target))!.needsLook);
  const describe = ({ target, state, account, problems: [problem] }: Outcome): string =>
    state === "failed"
      ? account
      : `${target.shown}: ${account}${problem ? ` (line ${problem.line}: ${problem.message})` : ""}`;
  const tally = `${outcomes.length - left.length} of ${count(outcomes.length, "file")} ${session.stage ? "staged" : "resolved"}.`;
  const parts =
    outcomes.length > 1 ? [tally, faulty && describe(faulty)] : [describe(outcomes[0]!)];
  const at = faulty && currentWork(session).outcome ? keyOf(faulty.target) : session.at;
  const next = onward({ ...session, at, marked: new Set(), scroll: 0, page: undefined });
  const tone = faulty ? "bad" : left.length > 0 ? "plain" : "good";
  return told(next, tone, parts.filter(Boolean).join(" "));
}
