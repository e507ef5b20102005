/** The screen of a conflict that has no markers. */
import type { Side } from "../../conflict/sides";
import { SUBMODULE_MODE, SYMLINK_MODE } from "../../git/unmerged";
import { decode } from "../../text/encoding";
import { lineStart, locator, nextLineStart } from "../../text/lines";
import type { WholeChoice, WholeFile } from "../file";
import type { Session, WholeWork } from "../decide/session";
import { describeWhole, isSubmodule, keepsDisk, losesEdits } from "../write/whole";
import { changedSpans } from "./changes";
import { layOut } from "./layout";
import { sideTitle } from "./names";
import type { Version } from "./pane";
import { paragraph, type Body, type Size } from "./rows";

const LINES_ABOVE_CHANGE = 3;

export function wholeBody(session: Session, { file, choice }: WholeWork, size: Size): Body {
  const say = (
    text: string,
    role: "strong" | "plain" | "good" | "bad",
  ): ReturnType<typeof paragraph> => paragraph(text, role, size.columns);
  const head = [
    ...say(`This file ${describeWhole(file)}.`, "strong"),
    ...(choice
      ? say(consequence(file, choice), losesEdits(file, choice) ? "bad" : "good")
      : say(advice(file, session.stage), "plain")),
  ];
  const textOf = (name: Side | "base"): string => {
    const bytes = file.stages[name]?.mode === SYMLINK_MODE ? undefined : file.contents[name];
    return (bytes && decode(bytes)?.text) ?? "";
  };
  const [base, ours, theirs] = [textOf("base"), textOf("ours"), textOf("theirs")];
  const skipped = sharedStart([base, ours, theirs].filter((text) => text !== ""));
  const side = (name: Side, text: string): Version => ({
    ...sideTitle(name, file.target),
    tint: name,
    text: text.slice(skipped.length),
    changes:
      base === "" ? [] : changedSpans(base.slice(skipped.length), text.slice(skipped.length)),
    absence: describeSide(file, name),
  });
  const versions = { ours: side("ours", ours), theirs: side("theirs", theirs), extras: [] };
  const { line } = locator(skipped)(skipped.length);
  const around = { path: file.target.path, before: "", after: "", line };
  const body = layOut(versions, around, { ...size, rows: size.rows - head.length }, session.scroll);
  return { ...body, bands: [[{ width: size.columns, rows: head }], ...body.bands] };
}

/** The lines that no version changed, less a few: the screen starts at the first change. */
function sharedStart([first = "", ...others]: readonly string[]): string {
  let end = 0;
  for (let next = 0; others.length > 0 && end < first.length; end = next) {
    next = nextLineStart(first, end);
    if (others.some((other) => !other.startsWith(first.slice(end, next), end))) break;
  }
  if (others.every((other) => other === first)) return "";
  for (let line = 0; line < LINES_ABOVE_CHANGE && end > 0; line++)
    end = lineStart(first, end - (first.startsWith("\r\n", end - 2) ? 2 : 1));
  return first.slice(0, end);
}

function describeSide({ stages, contents }: WholeFile, side: Side): string {
  const [stage, bytes = new Uint8Array()] = [stages[side], contents[side]];
  if (!stage) return stages.base ? "deleted" : "no such file";
  if (stage.mode === SUBMODULE_MODE) return `the submodule at commit ${stage.id.slice(0, 12)}`;
  if (stage.mode === SYMLINK_MODE) return `a symlink to ${Buffer.from(bytes).toString()}`;
  return bytes.length === 0 ? "an empty file" : `binary content, blob ${stage.id.slice(0, 12)}`;
}

function advice(file: WholeFile, stage: boolean): string {
  if (isSubmodule(file) && !stage)
    return "Its commit is chosen in the index, so leave out --no-stage.";
  if (file.reason === "unmarked")
    return "Unless you settled it that way, their changes are missing from it: merge it again.";
  return file.edited ? "Choose a file. The one on disk has edits of its own." : "Choose a file.";
}

function consequence(file: WholeFile, choice: WholeChoice): string {
  if (choice === "disk" || keepsDisk(file, choice)) return "Enter keeps it as it is on disk.";
  const effect = file.stages[choice] ? `Enter takes ${choice}, whole.` : "Enter deletes it.";
  return file.edited ? `${effect} The edited file is copied to a .orig file first.` : effect;
}
