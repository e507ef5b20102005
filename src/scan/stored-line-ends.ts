import { INDEX, type Attributes, type Repository } from "../git/reading/repository";
import { leadingHashbang } from "../hashbang/locate";
import { decode, type Decoded } from "../text/encoding";

export function hasCrlfHashbang(content: Decoded | undefined): boolean {
  const hashbang = content && leadingHashbang(content.text);
  return hashbang !== undefined && content!.text.startsWith("\r\n", hashbang.end);
}

/** Of these work-tree files with CRLF after their hashbang, those where it is the checkout's doing. */
export async function storedWithLf(
  repository: Repository,
  paths: readonly string[],
  attributes: ReadonlyMap<string, Attributes>,
): Promise<Set<string>> {
  const autocrlf = paths.length > 0 && (await repository.autocrlf());
  const converted = paths.filter((path) => {
    const { text, eol } = attributes.get(path)!;
    return text === "unspecified" ? autocrlf || eol === "lf" || eol === "crlf" : text !== "unset";
  });
  const stored = new Set<string>();
  let index = 0;
  for await (const blob of repository.readFiles(INDEX, converted)) {
    const path = converted[index++]!;
    if (!hasCrlfHashbang(blob && decode(blob))) stored.add(path);
  }
  return stored;
}
