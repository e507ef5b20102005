/** Files that are not read as code, but have no place for a line of `=` either. */
import { baseName } from "../syntax/language";

const BLOCK_STRING = /"""[^]*?"""|'''[^]*?'''/g;
const BLOCK_COMMENT = /\/\*[^]*?\*\//g;
/** A document that is one text, and a comment of a Go template, as in Helm. Other text is indented. */
const YAML_TEXT = /^(?:--- +)?[|>][-+\d]*\s*$[^]*?(?:^---|(?![^]))|\{\{-? *\/\*[^]*?\*\//gm;

/** The names of each format, and what may hold free text at the start of a line in it. */
const FORMATS: readonly (readonly [RegExp, RegExp?])[] = [
  [/\.ya?ml$/i, YAML_TEXT],
  [/\.lock$|^go\.(?:sum|mod)$/i],
  [/^\.[\w.-]*ignore$|^\.(?:gitattributes|npmrc|yarnrc)$|^CODEOWNERS$/],
  [/\.(?:graphqls?|gql|toml)$/i, BLOCK_STRING],
  [/\.(?:prisma|proto|json5)$/i, BLOCK_COMMENT],
  [/\.sql$/i, /--.*|\/\*[^]*?\*\/|'[^']*'|(\$\w*\$)[^]*?\1/g],
];

/** Returns a test of whether an offset is in the data of such a file. Offsets must rise. */
export function dataTest(path: string, text: string): (offset: number) => boolean {
  let format: (typeof FORMATS)[number] | undefined;
  let texts: RegExpExecArray[] | undefined;
  return (offset) => {
    format ??= FORMATS.find(([name]) => name.test(baseName(path)));
    texts ??= format?.[1] ? [...text.matchAll(format[1])].reverse() : [];
    const endOf = (match: RegExpExecArray): number => match.index + match[0].length;
    while (texts.length > 0 && endOf(texts.at(-1)!) <= offset) texts.pop();
    return format !== undefined && (texts.at(-1)?.index ?? Infinity) > offset;
  };
}
