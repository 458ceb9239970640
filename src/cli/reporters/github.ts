import { printable } from "../terminal";
import type { FromRoot } from "./repository-paths";
import { fullMessage, type Report } from "./summary";

/** GitHub Actions' workflow commands, which show each finding on its line of a pull request. */
export function renderGithub({ diagnostics }: Report, fromRoot: FromRoot): string {
  const lines = diagnostics.map((diagnostic) => {
    const { severity, rule, path, line, column, endLine, endColumn } = diagnostic;
    const file = fromRoot(path);
    // GitHub takes columns only for a finding within one line.
    const columns = line === endLine ? { col: column, endColumn } : {};
    const properties = Object.entries({ file, line, endLine, ...columns, title: rule });
    const list = properties.map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`).join(",");
    // GitHub annotates ten warnings and ten errors of a step. Of the rest, its log shows the message and no property.
    const message = `${file}:${line}:${column}: ${fullMessage(diagnostic)} [${rule}]`;
    return `::${severity} ${list}::${escape(message, /[%\r\n]/g)}\n`;
  });
  return lines.join("");
}

function escape(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
