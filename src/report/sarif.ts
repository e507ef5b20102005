import { version } from "../../package.json";
import { RULES } from "../rules/catalog";
import type { FileFinding, ScanResult } from "../scan/result";
import { pathToBytes } from "../system/paths";
import { toJson } from "./json";
import { originOf } from "./text";

export function sarifReport({ findings, failures }: ScanResult): string {
  const rules = RULES.map(({ id, summary, remedy, severity }) => ({
    id,
    shortDescription: { text: summary },
    fullDescription: { text: `${summary} ${remedy}` },
    help: { text: remedy },
    defaultConfiguration: { level: severity },
  }));
  const invocation = {
    executionSuccessful: failures.length === 0,
    toolExecutionNotifications: failures.map((text) => ({
      level: "error",
      message: plainMessage(text),
    })),
  };
  return toJson({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "mergeward", version, rules } },
        invocations: [invocation],
        columnKind: "utf16CodeUnits",
        results: findings.map(resultOf),
      },
    ],
  });
}

function resultOf({ path, line, column, rule, severity, message, commit }: FileFinding): object {
  const physicalLocation = {
    artifactLocation: { uri: uriOf(path) },
    region: { startLine: line, startColumn: column },
  };
  return {
    ruleId: rule,
    ruleIndex: RULES.findIndex(({ id }) => id === rule),
    level: severity,
    message: plainMessage(commit ? `${message} ${originOf(commit)}` : message),
    locations: [{ physicalLocation }],
  };
}

/** In SARIF, square brackets make a link and braces a placeholder. */
function plainMessage(text: string): { readonly text: string } {
  return { text: text.replace(/[[\]\\]/g, "\\$&").replace(/[{}]/g, "$&$&") };
}

function uriOf(path: string): string {
  const escape = (byte: string): string =>
    `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return pathToBytes(path)
    .toString("latin1")
    .replace(/[^\w./~-]/g, escape);
}
