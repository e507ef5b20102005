/** Gettext's `.po` and `.pot`: messages by context and id. */
import type { MergeInput, Merger } from "../../merger";
import { repeatedIn, thereTwice } from "../list-file/faults";
import { openListFile } from "../list-file/list-file";
import { fileOf, filledLines, Unreadable, type Part, type Piece } from "../list-file/pieces";

/** A keyword with its string, or a string that goes on. `#~` marks a message that is no longer used. */
const FIELD = /^(#~ *)?(?:(msgctxt|msgid|msgid_plural|msgstr(?:\[\d+\])?)\s*)?"((?:[^"\\]|\\.)*)"$/;

interface Message {
  readonly start: number;
  readonly isObsolete: boolean;
  readonly fields: Map<string, string>;
  end: number;
}

export function openGettext(input: MergeInput): Merger {
  return openListFile<Piece>(input, {
    rule: "entries",
    read,
    bindsComments: true,
    usualGap: () => input.lineEnd,
    firstOf: (ours, theirs) =>
      ours.form === theirs.form ? undefined : ours.form === "obsolete" ? "theirs" : "ours",
    faultsOf: (file) => repeatedIn(file).map(thereTwice),
  });
}

function read(text: string): Piece {
  const messages: Message[] = [];
  let field = "msgstr";
  for (const { line, start, end } of filledLines(text)) {
    const [, obsolete, keyword, words] = FIELD.exec(line) ?? [];
    if (words === undefined && line.startsWith("#")) continue;
    if (field.startsWith("msgstr") && (keyword === "msgctxt" || keyword === "msgid"))
      messages.push({ start, end, isObsolete: !!obsolete, fields: new Map() });
    const message = messages.at(-1);
    if (words === undefined || !message || (keyword && message.fields.has(keyword)))
      throw new Unreadable("this line does not fit into a message", start);
    field = keyword ?? field;
    message.fields.set(field, (message.fields.get(field) ?? "") + words);
    message.end = end;
  }
  return fileOf(text, messages.map(partOf));
}

function partOf({ start, end, isObsolete, fields }: Message): Part {
  const name = fields.get("msgid") ?? "";
  const key = JSON.stringify([fields.get("msgctxt"), name]);
  const label = name === "" ? "the header" : `the message "${name}"`;
  return { start, end, facts: { form: isObsolete ? "obsolete" : "message", key, name, label } };
}
