/** JSON under other names than `.json` and `.jsonc`. */
import type { Sides } from "../../../conflict/sides";

export const JSON_FILES: readonly string[] = [
  "*.json5",
  "*.jsonld",
  "*.webmanifest",
  "*.importmap",
  "*.code-workspace",
  "*.code-snippets",
  ".all-contributorsrc",
  ".auto-changelog",
  ".babelrc",
  ".bowerrc",
  ".c8rc",
  ".czrc",
  ".ember-cli",
  ".firebaserc",
  ".hintrc",
  ".htmlhintrc",
  ".jsbeautifyrc",
  ".jscsrc",
  ".jshintrc",
  ".nycrc",
  ".parcelrc",
  ".renovaterc",
  ".swcrc",
  ".terserrc",
  ".watchmanconfig",
];

/** The tools that read these take either language. */
export const JSON_OR_YAML_FILES: readonly string[] = [
  ".commitlintrc",
  ".depcheckrc",
  ".eslintrc",
  ".graphqlrc",
  ".huskyrc",
  ".lintstagedrc",
  ".markdownlintrc",
  ".ncurc",
  ".postcssrc",
  ".prettierrc",
  ".releaserc",
  ".remarkrc",
  ".secretlintrc",
  ".stylelintrc",
  ".syncpackrc",
  ".textlintrc",
  ".versionrc",
];

/** A bracket or a comment of JS. No block of YAML starts with these. */
const JSON_START = /^\s*(?:[{[]|\/[/*])/;

export function isWrittenAsJson({ ours, theirs }: Sides<string>): boolean {
  return JSON_START.test(ours) && JSON_START.test(theirs);
}
