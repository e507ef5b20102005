/** The keys that apply now. The footer shows this list, and a key press is looked up in it. */
import { inOverview, moved, otherOpenFile } from "../order";
import { currentWork, opened, told, type Session } from "../session";
import {
  doing,
  inProjectKey,
  showing,
  undoOfLastStep,
  type Action,
  type Binding,
  type Offer,
  type Reach,
} from "./binding";
import { ANYWHERE, DECIDE, LOOK } from "./catalog";
import { filterKeys, overviewKeys, typedIntoFilter } from "./overview";
import { movement } from "./movement";
import { takeSuggestionsKey } from "./suggestions";
import { pickingKeys, textKeys } from "./text";
import { wholeKeys } from "./whole";

/** The key that opens a page closes it too. */
function closing(page: NonNullable<Session["page"]>): string[] {
  const { help, commits, review } = { ...ANYWHERE, ...LOOK };
  return page === "suggestions"
    ? ["escape"]
    : ["escape", "enter", ...{ help, commits, review }[page].keys];
}

/** The more a key is needed, the earlier it comes: a narrow footer shows the first, and the last two. */
export function bindingsOf(session: Session): Binding[] {
  const help = showing(ANYWHERE.help, "help", { ...session, page: "help", scroll: 0 });
  const back = { ...session, page: undefined, scroll: 0 };
  const quit = doing(ANYWHERE.quit, "quit", { kind: "quit" });
  const offers = session.isTypingFilter
    ? filterKeys(session)
    : session.page
      ? [takeSuggestionsKey(session), showing({ keys: closing(session.page) }, "back", back), quit]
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
  if (bound) return bound.act(reach);
  const next =
    (session.isTypingFilter ? typedIntoFilter(session, key) : undefined) ??
    movement(session, key, reach);
  if (next) return { kind: "show", session: next };
  const work = currentWork(session);
  if (session.screen === "file" && work.kind === "unread" && !work.outcome) return { kind: "wait" };
  const message = `${nameOfKey(key)} does nothing here. Press ? for the keys.`;
  return { kind: "show", session: told(session, "plain", message) };
}

const SHORT_NAMES = new Map(
  Object.entries({
    " ": "Space",
    escape: "Esc",
    "shift-tab": "⇧Tab",
    up: "↑",
    down: "↓",
    left: "←",
    right: "→",
  }),
);

export function nameOfKey(key: string): string {
  return (
    SHORT_NAMES.get(key) ??
    (Array.from(key).length > 1 ? key[0]!.toUpperCase() + key.slice(1) : key)
  );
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
    showing(LOOK.files, session.works.size > 1 ? "files" : undefined, inOverview(session)),
    isReady && showing(LOOK.next, "next", moved(session, 1)),
    isReady && showing(LOOK.previous, "previous", moved(session, -1)),
    work.kind !== "merged" &&
      session.reviews.has(session.at) &&
      showing(LOOK.review, "review", { ...session, page: "review", scroll: 0 }),
    inProjectKey(work, DECIDE.inProject),
    showing(LOOK.nextFile, undefined, inFile(1)),
    showing(LOOK.previousFile, undefined, inFile(-1)),
  ];
}

function ownKeys(session: Session): Offer[] {
  const work = currentWork(session);
  if (work.kind === "merged")
    return [session.stage && doing(LOOK.unmerge, "back to Git's merge", { kind: "unmerge" })];
  if (work.outcome) return [work.outcome.state !== "failed" && undoOfLastStep(session)];
  if (work.stale) return [doing(DECIDE.reload, "read it again", { kind: "reload" })];
  if (work.kind === "unread") return [undoOfLastStep(session)];
  return work.kind === "whole" ? wholeKeys(session, work) : textKeys(session, work);
}
