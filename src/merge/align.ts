import { isComplete, listSides, mapSides, preferChanged, type Sides } from "../conflict/sides";
import { decode, encode, isWide, type Decoded, type TextFormat } from "../text/encoding";
import { usualLineEnd, withLineEnds, type LineEnd } from "../text/lines";

/** The sides as text in one encoding and with one kind of line end, so that only edits differ. */
export interface Aligned {
  /** Lines end in LF or CRLF: a line merge knows no others. */
  readonly texts: Sides<string>;
  readonly lineEnd: LineEnd;
  /** A line merge of `texts` may differ from one of the bytes. */
  readonly converted: boolean;
  /** Turns merged text into the merged encoding, BOM and line ends. */
  save(text: string): Uint8Array;
  /** Reads a line merge of the bytes as `texts` were read. */
  load(content: Uint8Array): string | undefined;
}

/** Encoding, BOM and line end are each merged as a field. `undefined` if a side is binary. */
export function align(sides: Sides<Uint8Array>): Aligned | undefined {
  const decoded = mapSides(sides, decode);
  if (!isComplete(decoded)) return undefined;
  const isLegacy = listSides(decoded).some(({ encoding }) => encoding === "bytes");
  const hasWide = listSides(decoded).some(({ encoding }) => isWide(encoding));
  // Which characters a legacy code page's bytes stand for is not known, so they cannot be converted.
  if (isLegacy && hasWide) return undefined;
  const format: TextFormat = {
    encoding: isLegacy ? "bytes" : preferChanged(mapSides(decoded, ({ encoding }) => encoding)),
    bom: preferChanged(mapSides(decoded, ({ bom }) => bom)),
  };
  const textOf = ({ text, encoding }: Decoded): string =>
    isLegacy && encoding === "utf8" ? Buffer.from(text).toString("latin1") : text;
  const plain = mapSides(decoded, textOf);

  const usual = mapSides(plain, usualLineEnd);
  const fallback = usual.base ?? usual.ours ?? usual.theirs ?? "\n";
  const lineEnd = preferChanged(mapSides(usual, (end) => end ?? fallback));
  const differs = mapSides(usual, (end) => (end ?? lineEnd) !== lineEnd);
  const swap = lineEnd === "\r" ? swapCrAndLf : (text: string): string => text;
  const texts = mapSides(plain, (text, side) =>
    swap(differs[side] ? withLineEnds(text, lineEnd) : text),
  );
  return {
    texts,
    lineEnd: lineEnd === "\r" ? "\n" : lineEnd,
    converted:
      hasWide ||
      lineEnd === "\r" ||
      listSides(differs).includes(true) ||
      listSides(decoded).some(({ bom, encoding }) => bom || encoding === "bytes"),
    save: (text) => encode(swap(text), format),
    load(content) {
      const result = decode(content);
      return result && swap(textOf(result));
    },
  };
}

/** Its own inverse, so that a stray LF in a file of CRs comes back as it was. */
function swapCrAndLf(text: string): string {
  return text.replace(/[\r\n]/g, (character) => (character === "\r" ? "\n" : "\r"));
}
