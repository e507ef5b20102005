/** The resolver's keys, with no terminal and no disk. */
import { bytesOf } from "../../src/resolver/decide/decision";
import { actionFor } from "../../src/resolver/decide/keys/keys";
import { startSession, withWork } from "../../src/resolver/decide/session";
import { workOn } from "../../src/resolver/decide/work";
import { screenOf } from "../../src/resolver/draw/screen";
import { readTextFile } from "../../src/resolver/read/text-file";
import { ANSWERS } from "../../src/resolver/study/questions";
import { decode } from "../../src/text/encoding";

const PLACE = { root: ".", gitFolder: undefined, operation: undefined };

export function fileOf(content, versions, path = "a.py") {
  const target = {
    place: PLACE,
    path,
    shown: path,
    named: true,
    allowsMarkers: false,
    settings: { auto: "safe" },
  };
  const background = { target, markerSize: 7, versions, committed: [], examples: "committed" };
  return readTextFile(decode(content), background, content);
}

/** Answers at once, as the worker would in time. */
const INSIGHTS = {
  withBase: (file, index) => ANSWERS.place(file, { index }).conflict,
  advice: (file, decisions, index) => ANSWERS.advice(file, { decisions, index }),
  proposal: () => [],
  problems: (file, decisions) => ANSWERS.problems(file, { decisions }),
};

/** Follows the keys that change nothing but the session and the file's text. */
export function afterKeys(files, keys, size = { columns: 80, rows: 24 }, insights = INSIGHTS) {
  let session = startSession(files.map(workOn), { place: PLACE, stage: true, insights });
  for (const key of keys) {
    const before = session;
    const action = actionFor(before, key === "\r" ? "enter" : key, () => screenOf(before, size));
    if (action.kind === "show") session = action.session;
    if (action.kind === "save") session = withWork(session, action.work);
  }
  return session;
}

export function textAfterKeys(file, keys) {
  // Some kinds of file are loaded in a way that works only in the build.
  const unchecked = { ...INSIGHTS, problems: () => [] };
  const [work] = afterKeys([file], keys, undefined, unchecked).works.values();
  return Buffer.from(bytesOf(work.file, work.decisions)).toString();
}
