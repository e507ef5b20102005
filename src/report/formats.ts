import type { ScanResult } from "../scan/result";
import { fromRepositoryRoot } from "./from-root";
import { githubReport } from "./github";
import { jsonReport } from "./json";
import { sarifReport } from "./sarif";
import { textReport, type TextStyle } from "./text";

export const FORMATS = {
  text: textReport,
  json: jsonReport,
  sarif: (result) => sarifReport(fromRepositoryRoot(result)),
  github: (result) => githubReport(fromRepositoryRoot(result)),
} as const satisfies Record<string, (result: ScanResult, style: TextStyle) => string>;

export type Format = keyof typeof FORMATS;
