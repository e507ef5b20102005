/** The keys that apply now. The footer shows this list, and a key press is looked up in it. */
import { inOverview, moved, otherOpenFile } from "../order";
import { currentWork, opened, told, type Session } from "../session";
import { doing, showing, undoOfLastStep, type Action, type Binding, type Offer } from "./binding";
import { filterKeys, overviewKeys, typedIntoFilter } from "./overview";
import { movement, type Reach } from "./movement";
import { pickingKeys, textKeys } from "./text";
import { wholeKeys } from "./whole";

/** The key that opens a page closes it too. */
const PAGE_KEYS = { help: "?", commits: "h", review: "v" } as const;

/** The more a key is needed, the earlier it comes: a narrow footer shows the first, and the last two. */
export function bindingsOf(session: Session): Binding[] {
  const help = showing(["?"], "help", { ...session, page: "help", scroll: 0 });
  const back = { ...session, page: undefined, scroll: 0 };
  const quit = doing(["q"], "quit", { kind: "quit" });
  const offers = session.isTypingFilter
    ? filterKeys(session)
    : session.page
      ? [showing(["escape", "enter", PAGE_KEYS[session.page]], "back", back), quit]
      : [
          ...(session.screen === "overview" ? overviewKeys(session) : fileKeys(session)),
          help,
          quit,
        ];
  return offers.filter((offer) => offer !== false && offer !== undefined);
}

/** `reach` tells how far the screen can scroll. It is asked only for a key that moves. */
export function actionFor(session: Session, key: string, reach: () => Reach): Action {
  const bound = bindingsOf(session).find(({ keys }) => keys.includes(key));
  if (bound) return bound.act();
  const next =
    (session.isTypingFilter ? typedIntoFilter(session, key) : undefined) ??
    movement(session, key, reach);
  if (next) return { kind: "show", session: next };
  const work = currentWork(session);
  if (session.screen === "file" && work.kind === "unread" && !work.outcome) return { kind: "wait" };
  const message = `${nameOfKey(key)} does nothing here. Press ? for the keys.`;
  return { kind: "show", session: told(session, "plain", message) };
}

export function nameOfKey(key: string): string {
  if (key === " " || key === "escape") return key === " " ? "Space" : "Esc";
  return Array.from(key).length > 1 ? key[0]!.toUpperCase() + key.slice(1) : key;
}

function fileKeys(session: Session): Offer[] {
  const work = currentWork(session);
  if (work.kind === "text" && session.picking) return pickingKeys(session, work, session.picking);
  const inFile = (step: 1 | -1): Session | undefined => {
    const key = otherOpenFile(session, step, true);
    return key === undefined ? undefined : opened(session, key);
  };
  const isReady = work.kind !== "unread" || work.outcome !== undefined;
  return [
    ...ownKeys(session),
    showing(["f", "escape"], session.works.size > 1 ? "files" : undefined, inOverview(session)),
    isReady && showing(["n", "right"], "next", moved(session, 1)),
    isReady && showing(["p", "left"], "previous", moved(session, -1)),
    work.kind !== "merged" &&
      session.reviews.has(session.at) &&
      showing(["v"], "review", { ...session, page: "review", scroll: 0 }),
    showing(["tab"], undefined, inFile(1)),
    showing(["shift-tab"], undefined, inFile(-1)),
  ];
}

function ownKeys(session: Session): Offer[] {
  const work = currentWork(session);
  if (work.kind === "merged")
    return [session.stage && doing(["x"], "back to Git's merge", { kind: "unmerge" })];
  if (work.outcome) return [work.outcome.state !== "failed" && undoOfLastStep(session)];
  if (work.stale) return [doing(["r"], "read it again", { kind: "reload" })];
  if (work.kind === "unread") return [undoOfLastStep(session)];
  return work.kind === "whole" ? wholeKeys(session, work) : textKeys(session, work);
}
