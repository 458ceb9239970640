// Bazel's query language: https://bazel.build/query/language
// The arguments of functions are read as expressions; `functions.ts` says what each must be.

Query = _ @Expression _

Expression
  = head:Primary tail:(_ @Operator _ @Primary)* {
      const steps = tail.map(([operator, operand]) => ({ operator, operand }));
      return steps.length === 0 ? head : { kind: "Operation", head, steps, ...range() };
    }

Operator "an operator"
  = ("+" / "union" !WordCharacter) { return "union"; }
  / ("-" / "except" !WordCharacter) { return "except"; }
  / ("^" / "intersect" !WordCharacter) { return "intersect"; }

Primary = Let / Set / Call / "(" _ @Expression _ ")" / Word

Let
  = LetKeyword _ name:Name _ "=" _ value:Expression _ "in" !WordCharacter _ body:Expression {
      return { kind: "Let", name, value, body, ...range() };
    }

LetKeyword "a target pattern" = "let" !WordCharacter

Set = SetKeyword words:(_ @Word)* _ ")" { return { kind: "Set", words, ...range() }; }

SetKeyword "a target pattern" = "set" _ "("

Call
  = name:Callee _ args:Expression|.., _ "," _| _ ")" { return { kind: "Call", name, args, ...range() }; }

Callee "a target pattern" = !Keyword @Name _ "("

Name "a name" = $([A-Za-z_] [A-Za-z0-9_]*)

Word "a target pattern"
  = text:('"' @$[^"]* '"' / "'" @$[^']* "'") { return { kind: "Word", text, ...range() }; }
  / !Keyword !Callee ![-*] text:$("@@" (WordCharacter / "+")* / WordCharacter+) {
      return { kind: "Word", text, ...range() };
    }

Keyword = ("except" / "intersect" / "in" / "let" / "set" / "union") !WordCharacter

WordCharacter = [-A-Za-z0-9*/@._:$~[\]\u00A1-\uFFFF]

_ "white space" = [ \t\r\n]*
