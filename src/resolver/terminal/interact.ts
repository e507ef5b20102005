import { printError } from "../../system/output";
import { printable } from "../../text/printable";
import type { ConflictedFile } from "../file";
import { bindingsOf, type Action } from "../decide/keys";
import type { Outcome } from "../decide/outcome";
import { currentWork, moved, outcomeOfWork, startSession, type Session } from "../decide/session";
import { screenOf } from "../draw/screen";
import { perform } from "./actions";
import { openTerminal, type Terminal } from "./terminal";

/** Runs the full-screen resolver until every file is accepted or the user leaves. */
export async function interact(
  files: readonly ConflictedFile[],
  stage: boolean,
): Promise<Outcome[]> {
  const messages: string[] = [];
  const terminal = await openTerminal();
  const host = { lend: terminal.lend, remember: (message: string) => void messages.push(message) };
  let session = startSession(files, stage);
  try {
    while (!currentWork(session).outcome) {
      // Keys that are waiting go first, so that a held key does not run on after it is let go.
      if (!terminal.hasInput()) terminal.show(screenOf(session, terminal.size()));
      const key = await terminal.nextKey();
      if (key === "interrupt") break;
      if (key === "resize") continue;
      const calm = { ...session, notice: undefined };
      const action = actionFor(calm, key, terminal);
      if (action?.kind === "quit") break;
      if (action) session = await perform(calm, action, host);
    }
  } finally {
    terminal.close();
    for (const message of messages) printError(`mergeward: ${printable(message)}\n`);
  }
  return session.works.map(outcomeOfWork);
}

/** How far each key scrolls, given the height of a page. */
const SCROLLS = new Map<string, (page: number) => number>([
  ["up", () => -1],
  ["down", () => 1],
  ["page-up", (page) => -page],
  ["page-down", (page) => page],
  [" ", (page) => page],
  ["home", () => -Infinity],
  ["end", () => Infinity],
]);

function actionFor(session: Session, key: string, terminal: Terminal): Action | undefined {
  const bound = bindingsOf(session).find(({ keys }) => keys.includes(key));
  const distance = SCROLLS.get(key);
  if (bound || !distance) return bound?.act();
  const { longestScroll, page } = screenOf(session, terminal.size());
  if (longestScroll === 0 && !session.showsHelp && (key === "up" || key === "down")) {
    const next = moved(session, key === "up" ? -1 : 1);
    return next && { kind: "show", session: next };
  }
  const wanted = Math.min(session.scroll, longestScroll) + distance(page);
  const scroll = Math.max(0, Math.min(wanted, longestScroll));
  return { kind: "show", session: { ...session, scroll } };
}
