/** Where the token that starts at an offset ends. These are loops: a regex overflows on huge tokens. */

function isLineTerminator(code: number): boolean {
  return code === 0x0a || code === 0x0d || code === 0x2028 || code === 0x2029;
}

function isWordCharacter(code: number): boolean {
  const letter = code | 0x20;
  if ((letter >= 0x61 && letter <= 0x7a) || (code >= 0x30 && code <= 0x39)) return true;
  return (
    code === 0x24 || code === 0x5f || (code > 0xa0 && code !== 0xfeff && !isLineTerminator(code))
  );
}

/** A name, keyword or number. Returns `start` if there is none. */
export function wordEnd(text: string, start: number): number {
  let end = start;
  while (end < text.length && isWordCharacter(text.charCodeAt(end))) end++;
  return end;
}

/** A `//` comment or a hashbang: up to LF, CR, U+2028, U+2029 or the end of the text. */
export function commentEnd(text: string, start: number): number {
  let end = start;
  while (end < text.length && !isLineTerminator(text.charCodeAt(end))) end++;
  return end;
}

/** A string that is not closed ends with its line. */
export function stringEnd(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    const character = text[at];
    if (character === text[start]) return at + 1;
    if (character === "\n" || character === "\r") return at;
    if (character === "\\") at += text.startsWith("\r\n", at + 1) ? 2 : 1;
  }
  return text.length;
}

/** `undefined` if the slash is not closed on its line, and so starts no regex. */
export function regexEnd(text: string, start: number): number | undefined {
  let inClass = false;
  for (let at = start + 1; at < text.length && !isLineTerminator(text.charCodeAt(at)); at++) {
    const character = text[at];
    if (character === "/" && !inClass) return at + 1;
    if (character === "[") inClass = true;
    else if (character === "]") inClass = false;
    else if (character === "\\" && !isLineTerminator(text.charCodeAt(at + 1))) at++;
  }
  return undefined;
}

/** One character, or one of the pairs that mean something else to the lexer than their parts. */
export function operatorAt(text: string, start: number): string {
  const first = text[start]!;
  const second = text[start + 1];
  if (first === "=") return second === ">" ? "=>" : first;
  return first === second && "<+-".includes(first) ? first + second : first;
}
