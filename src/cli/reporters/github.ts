import { sep } from "node:path";
import { printable } from "../terminal";
import { fullMessage, type Report } from "./summary";

/** GitHub Actions' workflow commands, which show each finding on its line of a pull request. */
export function renderGithub({ diagnostics }: Report): string {
  const lines = diagnostics.map((diagnostic) => {
    const { severity, rule, path, line, column, endLine, endColumn } = diagnostic;
    // GitHub takes columns only for a finding within one line.
    const columns = line === endLine ? { col: column, endColumn } : {};
    const properties = Object.entries({
      file: path.replaceAll(sep, "/"),
      line,
      endLine,
      ...columns,
      title: rule,
    });
    const list = properties.map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`).join(",");
    return `::${severity} ${list}::${escape(fullMessage(diagnostic), /[%\r\n]/g)}\n`;
  });
  return lines.join("");
}

function escape(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
