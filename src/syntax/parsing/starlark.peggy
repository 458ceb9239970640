// Starlark, over tokens. The input has one character per token, so `offset()` is a token's index.
//
// A literal such as "def" or "NAME" stands for one token: the build replaces it with that token's
// character. Each action is one `return` statement. No two alternatives parse the same expression, so parsing takes linear time.

{
  const tree = options.builder;
}

File = body:Statement* "END_OF_FILE" { return tree.file(body); }

// Statements

Statement = SimpleStatements / DefStatement / IfStatement / ForStatement / WhileStatement

SimpleStatements
  = first:SmallStatement rest:(";" @(@SmallStatement|1.., ";"| ";"? / NoItems))? "NEWLINE"
    { return rest ? [first, ...rest] : first; }

SmallStatement
  = ReturnStatement / JumpStatement / LoadStatement / TypeAlias / AnnotatedStatement / ExpressionOrAssignment

ReturnStatement = "return" value:Expression? { return tree.return(offset(), value); }

JumpStatement = ("pass" / "break" / "continue") { return tree.jump(offset()); }

LoadStatement
  = "load" "(" Commas? module:String Commas symbols:LoadSymbol|1.., Commas| Commas? close:CloseParen
    { return tree.load(offset(), module, symbols, close); }

LoadSymbol = alias:(@Identifier "=")? name:String { return tree.loadSymbol(alias, name); }

TypeAlias
  = &("NAME" "NAME") &{ return tree.spells(offset(), "type"); }
    "NAME" name:Identifier parameters:TypeParameters? "=" value:Test
    { return tree.typeAlias(offset(), name, parameters, value); }

TypeParameters = "[" @Identifier|1.., ","| ","? "]"

AnnotatedStatement
  = &("NAME" ":") target:Identifier ":" type:Test value:("=" @Expression)?
    { return value ? tree.assignment(target, type, "=", value) : tree.declaration(target, type); }

ExpressionOrAssignment
  = target:Expression assigned:(AssignmentOperator Expression)?
    { return assigned ? tree.assignment(target, null, assigned[0], assigned[1]) : target; }

AssignmentOperator
  = ("=" / "+=" / "-=" / "*=" / "/=" / "//=" / "%=" / "&=" / "|=" / "^=" / "<<=" / ">>=")
    { return tree.spelling(offset()); }

DefStatement
  = "def" name:Identifier types:TypeParameters? "(" parameters:Parameters ")" returnType:("->" @Test)? body:Suite
    { return tree.def(offset(), name, types, parameters, returnType, body); }

Parameters = @Parameter|1.., ","| ","? / NoItems

Parameter
  = name:Identifier type:Annotation? value:Default? { return tree.parameter(offset(), name, type, value); }
  / ("*" / "**") name:Identifier type:Annotation? { return tree.parameter(offset(), name, type, null); }
  / ParameterMarker

ParameterMarker = ("*" / "/") { return tree.parameter(offset(), null, null, null); }

Annotation = ":" @Test

Default = "=" @Test

IfStatement = first:IfBranch middle:ElifBranch* last:ElseBranch? { return tree.if(first, middle, last); }

IfBranch = "if" condition:Expression body:Suite { return tree.branch(offset(), condition, body); }

// `else if` is a legacy form.
ElifBranch = ("elif" / "else" "if") condition:Expression body:Suite { return tree.branch(offset(), condition, body); }

ElseBranch = "else" body:Suite { return tree.branch(offset(), null, body); }

ForStatement
  = "for" target:LoopVariables "in" iterable:Expression body:Suite
    { return tree.for(offset(), target, iterable, body); }

WhileStatement = "while" condition:Test body:Suite { return tree.while(offset(), condition, body); }

Suite = ":" @("NEWLINE" "INDENT" @Statement+ "DEDENT" / SimpleStatements|1|)

LoopVariables
  = first:PrimaryExpression rest:("," @PrimaryExpression|1.., ","|)? { return rest ? tree.bareTuple(first, rest) : first; }

// Expressions

Expression = first:Test rest:("," @Test|1.., ","|)? { return rest ? tree.bareTuple(first, rest) : first; }

// Only brackets allow a tuple to end in a comma.
Subscript = index:Expression comma:("," &"]" { return offset(); })? { return comma ? tree.withComma(index, comma) : index; }

// Most expressions are a single token, which the first alternative takes by a short cut.
Test = &(("NAME" / "STRING") ("," / ")" / "]" / ":" / "NEWLINE")) @Atom / ConditionalExpression

ConditionalExpression
  = value:BinaryExpression choice:("if" @BinaryExpression Else @Test)?
    { return choice ? tree.conditional(value, choice[0], choice[1]) : value; }

// Failing here at once keeps an enclosing lambda from parsing the condition a second time.
Else = "else" / "" { return tree.missingElse(offset()); }

// Operators are read as a flat list; the builder applies their precedence.
BinaryExpression
  = first:UnaryExpression rest:(BinaryOperator UnaryExpression)*
    { return rest.length > 0 ? tree.binary(first, rest) : first; }

BinaryOperator
  = ( "or" / "and" / "==" / "!=" / "<" / ">" / "<=" / ">=" / "in" / "|" / "^" / "&" / "<<" / ">>"
    / "+" / "-" / "*" / "/" / "//" / "%" )
    { return tree.spelling(offset()); }
  / "not" "in" { return "not in"; }

UnaryExpression
  = PrimaryExpression
  / ("not" / "-" / "+" / "~") operand:UnaryExpression { return tree.unary(offset(), operand); }
  / LambdaExpression

LambdaExpression
  = "lambda" parameters:(@LambdaParameter|1.., ","| ","? / NoItems) ":" result:Test
    { return tree.lambda(offset(), parameters, result); }

LambdaParameter
  = name:Identifier value:Default? { return tree.parameter(offset(), name, null, value); }
  / ("*" / "**") name:Identifier { return tree.parameter(offset(), name, null, null); }
  / ParameterMarker

PrimaryExpression
  = operand:Operand suffixes:(CallSuffix / DotSuffix / SubscriptSuffix)*
    { return suffixes.length > 0 ? tree.primary(operand, suffixes) : operand; }

CallSuffix
  = "(" args:(Commas? @Argument|1.., Commas| Commas? / NoItems) close:CloseParen
    { return tree.call(offset(), args, close); }

Argument
  = &("NAME" "=") name:Identifier "=" value:Test { return tree.keyword(name, value); }
  / Test
  / ("*" / "**") value:Test { return tree.unpack(offset(), value); }

DotSuffix = "." "NAME" { return tree.dot(offset() + 1); }

SubscriptSuffix
  = "[" from:Subscript? slice:SliceTail? &{ return from || slice; } close:CloseBracket
    { return slice ? tree.slice(from, slice[0], slice[1], close) : tree.index(from, close); }

SliceTail = ":" @Test? @(":" step:Test? { return { step }; })?

Operand = Atom / ListExpression / ParenExpression / BraceExpression

Atom
  = Identifier
  / "STRING" { return tree.literal(offset()); }
  / "NUMBER" { return tree.number(offset()); }
  / "..." { return tree.ellipsis(offset()); }

Identifier = "NAME" { return tree.identifier(offset()); }

String = "STRING" { return tree.string(offset()); }

ListExpression
  = "[" items:Test|.., Commas| clauses:(&{ return items.length === 1; } @Clauses)?
    (&{ return items.length > 0 && !clauses; } Commas)? close:CloseBracket
    { return clauses ? tree.comprehension(offset(), items[0], clauses, close) : tree.list(offset(), items, close); }

ParenExpression
  = "(" items:Test|.., Commas| comma:(&{ return items.length > 0; } Commas)? close:CloseParen
    { return items.length === 1 && !comma ? tree.paren(offset(), items[0], close) : tree.tuple(offset(), items, close); }

// The first item decides between a dict, a set and a comprehension.
BraceExpression
  = "{" close:CloseBrace { return tree.dict(offset(), [], close); }
  / "{" key:Test value:(":" @Test)?
    rest:(&{ return value; } @MoreEntries / &{ return !value; } @MoreTests) close:CloseBrace
    { return tree.braces(offset(), key, value, rest, close); }

MoreEntries = Clauses / @(Commas @Entry)* Commas?

MoreTests = @(Commas @Test)* Commas?

Entry = key:Test ":" value:Test { return tree.entry(key, value); }

Clauses = &"for" @(ForClause / IfClause)+

ForClause
  = "for" target:LoopVariables "in" iterable:BinaryExpression { return tree.forClause(offset(), target, iterable); }

IfClause = "if" condition:BinaryExpression { return tree.ifClause(offset(), condition); }

// Repeated commas are a legacy form, which formatting mends.
Commas = "," (&"," ","+)?

NoItems = "" { return []; }

CloseParen = ")" { return offset(); }

CloseBracket = "]" { return offset(); }

CloseBrace = "}" { return offset(); }
