/** Suggestions are guesses, so `review` shows them as it does the driver's merges. */
import { messageOf } from "../../failure";
import { openRecord } from "../../review/entries";
import { positionNow } from "../../review/operation";
import { addEntry } from "../../review/record";
import type { Written } from "../decide/outcome";
import type { TextFile } from "../file";
import { suggestedMerge } from "../study/suggest";

/** Outside a merge there are no versions to record. A record that cannot be written fails nothing. */
export async function withRecord(file: TextFile, written: Written): Promise<Written> {
  const { target, versions, conflicts } = file;
  const { root, gitFolder, operation } = target.place;
  const { outcome, content } = written;
  if (!gitFolder || !operation || !versions || !content || !conflicts[0]) return written;
  const { entry, results } = suggestedMerge(file, content);
  const command = operation.kind ?? "";
  try {
    // `review` shows one operation, so this joins what the driver has recorded of the same step.
    const earlier = (await openRecord(root, gitFolder)).latest.at(-1)?.position;
    const isSameStep = earlier?.head.startsWith(operation.ours.id);
    const position = isSameStep ? earlier! : positionNow(gitFolder, command);
    const facts = { path: target.path, time: Date.now(), command, position };
    const settings = { auto: "all", versions: target.settings.versions } as const;
    const { labels } = conflicts[0];
    const recorded = addEntry(
      gitFolder,
      { ...entry, ...facts, labels, settings },
      { ...versions, ...results },
    );
    return { ...written, outcome: { ...outcome, recorded } };
  } catch (error) {
    const account = `${outcome.account} (not noted for review: ${messageOf(error)})`;
    return { ...written, outcome: { ...outcome, account } };
  }
}
