import { mapSides, type Sides } from "../../../conflict/sides";
import { withLineEnds } from "../../../text/lines";
import { Unreadable, type Format, type Lock, type Memory } from "./lock";

export function readLock(text: string, format: Format, memory: Memory): Lock {
  return format.read(text.includes("\r") ? withLineEnds(text, "\n") : text, memory);
}

/** Throws `Unreadable` unless the three can be merged with each other. */
export function readSides(texts: Sides<string>, format: Format, memory: Memory): Sides<Lock> {
  // Without a base, a package that one side lacks may be one that it removed.
  if (texts.base === "") throw new Unreadable("both sides created it");
  const locks = mapSides(texts, (text, side) => {
    try {
      return readLock(text, format, memory);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      throw new Unreadable(`in ${side === "base" ? "the base" : side}, ${error.message}`);
    }
  });
  const { ours, theirs } = locks;
  if (ours.version !== theirs.version)
    throw new Unreadable(`ours has version ${ours.version} and theirs ${theirs.version}`);
  return locks;
}
