/** How each kind of file is read. */
import { findLooseMarkers } from "../conflict/loose-markers";
import {
  DEFAULT_MARKER_SIZE,
  findMarkers,
  findShortenedMarkers,
  type Marker,
} from "../conflict/markers";
import { findNotebookMarkers } from "../conflict/notebook-markers";
import { dialectOfPath } from "../syntax/dialect";
import { extensionOf, type Language } from "../syntax/language";
import { markdownReader } from "../syntax/markdown-reader";
import { markupReader } from "../syntax/markup-reader";
import { uniformReader, type Reader } from "../syntax/reader";
import { scriptReader } from "../syntax/script-reader";
import { styleReader } from "../syntax/style-reader";

const isNotebook = (path: string): boolean => extensionOf(path) === "ipynb";

/** All that is shaped like a marker, in no order. What surrounds it decides whether it is one. */
export function markerCandidates(text: string, path: string, size = DEFAULT_MARKER_SIZE): Marker[] {
  const lines = findMarkers(text, size);
  return lines.concat(
    isNotebook(path) ? findNotebookMarkers(text, size) : findLooseMarkers(text, size, lines),
    findShortenedMarkers(text, size),
  );
}

export function readerFor(text: string, path: string, language: Language | undefined): Reader {
  if (language) return scriptReader(text, language === "jsx" || language === "tsx");
  if (isNotebook(path)) return notebookReader(text);
  const dialect = dialectOfPath(path);
  if (dialect === "markdown") return markdownReader(text, extensionOf(path) !== "mdx");
  if (dialect === "markup") return markupReader(text, extensionOf(path) === "astro");
  return dialect === "style" ? styleReader(text) : uniformReader("prose", dialect);
}

/** A notebook is JSON, whose strings are the lines of its cells. */
function notebookReader(text: string): Reader {
  const json = scriptReader(text, false);
  return {
    ...json,
    readTo(offset) {
      const place = json.readTo(offset);
      return place.context === "string" ? { ...place, context: "cell" } : place;
    },
  };
}
