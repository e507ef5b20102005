import type { ScanResult } from "../scan/result";
import { githubReport } from "./github";
import { jsonReport } from "./json";
import { sarifReport } from "./sarif";
import { textReport, type TextStyle } from "./text";

export const FORMATS = {
  text: textReport,
  json: jsonReport,
  sarif: sarifReport,
  github: githubReport,
} as const satisfies Record<string, (result: ScanResult, style: TextStyle) => string>;

export type Format = keyof typeof FORMATS;
