import { diagnose, SourceError } from "../text/diagnostic";
import type { Source, Span } from "../text/source";

export interface Explanation {
  readonly message: string;
  readonly hint?: string;
}

export function syntaxError(source: Source, span: Span, explanation: Explanation): SourceError {
  return new SourceError(diagnose(source, span, { rule: "syntax", severity: "error", ...explanation }));
}
