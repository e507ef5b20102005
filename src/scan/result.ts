import { publicFinding, type Detection, type Finding } from "../rules/check";
import { JUJUTSU_FOLDER } from "../rules/jujutsu-conflict";
import { lineStart, lineStop, nextLineStart } from "../text/lines";

export interface ExcerptLine {
  readonly line: number;
  readonly text: string;
}

export interface FileFinding extends Finding {
  /** Relative to the current folder. */
  readonly path: string;
  readonly excerpt: readonly ExcerptLine[];
  /** It is staged, and `--fix` has just mended it in the work tree. */
  readonly awaitsStaging?: boolean;
  /** In a range or a push: the commit that brought it in. */
  readonly commit?: { readonly id: string; readonly subject: string; readonly mended: boolean };
}

export interface ScanResult {
  readonly findings: readonly FileFinding[];
  readonly fixed: readonly Pick<FileFinding, "path" | "line" | "rule">[];
  /** Why a file could not be read or written. The scan went on, but it is incomplete. */
  readonly failures: readonly string[];
}

/** A finding that no longer needs its file's text, so that the text can be freed. */
export interface Sighting extends Finding {
  readonly excerpt: readonly ExcerptLine[];
  readonly identity: readonly string[];
}

const LINES_BELOW = 3;
const EXCERPT_WIDTH = 120;

export function sightingOf(text: string, detection: Detection): Sighting {
  return {
    ...publicFinding(detection),
    excerpt: excerptOf(text, detection),
    identity: detection.identity.map(detach),
  };
}

export function fileFinding(path: string, sighting: Sighting): FileFinding {
  return { path, ...publicFinding(sighting), excerpt: sighting.excerpt };
}

function excerptOf(text: string, { offset, line, column }: Detection): ExcerptLine[] {
  const start = offset - column + 1;
  const cut = (from: number): string => {
    const head = text.slice(from, from + EXCERPT_WIDTH + 1);
    const stop = lineStop(head, 0);
    return detach(stop > EXCERPT_WIDTH ? `${head.slice(0, EXCERPT_WIDTH)}…` : head.slice(0, stop));
  };
  if (column > EXCERPT_WIDTH) return [{ line, text: `…${cut(offset)}` }];
  const lines: ExcerptLine[] = [];
  if (line > 1) {
    const above = lineStart(text, start - (text.startsWith("\r\n", start - 2) ? 2 : 1));
    lines.push({ line: line - 1, text: cut(above) });
  }
  for (
    let at = start, below = 0;
    at < text.length && below <= LINES_BELOW;
    at = nextLineStart(text, at), below++
  ) {
    lines.push({ line: line + below, text: cut(at) });
  }
  return lines;
}

/** A slice keeps the whole of its string alive; a copy does not. */
function detach(slice: string): string {
  return Buffer.from(slice).toString();
}

export function inOrder<T extends Pick<FileFinding, "path" | "line">>(findings: readonly T[]): T[] {
  return findings.toSorted((a, b) =>
    a.path === b.path ? a.line - b.line : a.path < b.path ? -1 : 1,
  );
}

/** A conflicted Jujutsu commit holds every file of the project several times, and is one finding. */
export function withoutJujutsuCopies(findings: readonly FileFinding[]): FileFinding[] {
  const placeOf = ({ path, commit }: FileFinding): string | undefined => {
    const folder = JUJUTSU_FOLDER.exec(path);
    return folder ? `${commit?.id} ${path.slice(0, folder.index)}` : undefined;
  };
  const conflicts = findings.filter(({ rule }) => rule === "jujutsu-conflict");
  const first = new Map(conflicts.toReversed().map((one) => [placeOf(one), one]));
  first.delete(undefined);
  return findings.filter((one) => (first.get(placeOf(one)) ?? one) === one);
}

export function countErrors(findings: readonly Finding[]): number {
  return findings.filter(({ severity }) => severity === "error").length;
}
