//! The code and the words of every lexical and syntactic diagnostic.

mod lexical;
mod relaxed;

use std::fmt;

use hulk_parsing::{Kind, MAX_DEPTH};
use hulk_source::{Code, Diagnostic, Edit, Fix, Phase, Severity, SourceFile, Span};

use super::{
    AnnotationMistake, BlockOwner, Expected, Found, Initialized, LetForm, Named, Parenthesized,
    Problem, ProtocolMistake, Respelling, SyntaxError, TextEdit,
};
use crate::SyntaxKind::{self, *};

impl SyntaxError {
    pub fn to_diagnostic(&self, file: SourceFile) -> Diagnostic {
        let Words { code, message, label, related_label, note, help } = self.problem.words();
        let phase = match self.problem {
            Problem::Lexical(_) => Phase::Lexical,
            _ => Phase::Syntactic,
        };
        let span = |range| Span::new(file, range);
        let mut diagnostic =
            Diagnostic::error(Code(code), phase, span(self.range), message).with_label(label);
        diagnostic.notes.extend(note.map(str::to_owned));
        diagnostic.help = help;
        if self.is_relaxed() {
            diagnostic = diagnostic.with_severity(Severity::Relaxed);
        }
        if let Some((range, message)) = self.related.zip(related_label) {
            diagnostic = diagnostic.with_secondary(span(range), message);
        }
        // A fix may repeat code from the file, but its lines must end in `\n`.
        let edit = |TextEdit { range, replacement }: &TextEdit| {
            Edit::replace(span(*range), replacement.replace("\r\n", "\n").replace('\r', "\n"))
        };
        for fix in &self.fixes {
            diagnostic = diagnostic.with_fix(Fix::new(fix.certainty, fix.edits.iter().map(edit)));
        }
        diagnostic
    }
}

/// A diagnostic that has no file yet.
#[derive(Default)]
struct Words {
    code: &'static str,
    message: String,
    label: String,
    related_label: Option<&'static str>,
    note: Option<&'static str>,
    help: Option<String>,
}

fn say(code: &'static str, message: impl Into<String>) -> Words {
    Words { code, message: message.into(), ..Words::default() }
}

impl Words {
    fn label(self, label: impl Into<String>) -> Words {
        Words { label: label.into(), ..self }
    }

    /// Words the error's related place.
    fn also(self, label: &'static str) -> Words {
        Words { related_label: Some(label), ..self }
    }

    fn note(self, note: &'static str) -> Words {
        Words { note: Some(note), ..self }
    }

    fn help(self, help: impl Into<String>) -> Words {
        Words { help: Some(help.into()), ..self }
    }
}

impl Problem {
    fn words(&self) -> Words {
        match self {
            Problem::Lexical(mistake) => lexical::words(mistake),
            Problem::Expected(expected, found) => expectation(*expected, found),
            Problem::MissingSemicolon(found) => say("E0202", format!("missing `;` before {found}"))
                .label("expected `;`")
                .help("end the expression with `;`"),
            Problem::Unclosed { opener, found } => {
                let (open, close) = (spelling(*opener), spelling(opener.partner()));
                say("E0203", format!("unclosed `{open}`: expected `{close}` before {found}"))
                    .label(format!("expected `{close}`"))
                    .also("to close this")
            }
            Problem::UnclosedBlock(owner) => unclosed_block(owner),
            Problem::UnfinishedKeyword(word) => {
                say("E0201", format!("expected a declaration, found only `{word}`"))
                    .help("a declaration starts with `function`, `type`, `protocol` or `def`")
            }
            Problem::Unopened(closer) => {
                let (open, close) = (spelling(closer.partner()), spelling(*closer));
                say("E0204", format!("this `{close}` closes nothing"))
                    .help(format!("remove it, or add the `{open}` that it was meant to close"))
            }
            Problem::MissingOpener => say("E0204", "missing `{` at the start of a block")
                .label("expected `{`")
                .also("the block ends here"),
            Problem::Extra(found) => {
                let token = if found.kind == STRING { "string" } else { &found.to_string() };
                say("E0201", format!("unexpected {token}"))
                    .help("the code around it parses without it")
            }
            Problem::MissingElse => say("E0205", "this `if` has no `else`")
                .note("an `if` is an expression, so it needs a value in every case")
                .help("add an `else` branch; `else {}` does nothing"),
            Problem::MissingElseKeyword => say("E0205", "missing `else` before the last branch")
                .label("expected `else`")
                .also("the `if` starts here")
                .help("write `else` between the two branches"),
            Problem::UnbracedBranch => say("E0205", "a branch of an `if` is one expression")
                .label("these are several")
                .help("put them between `{` and `}`"),
            Problem::DetachedElse(keyword) => {
                say("E0205", format!("this `{}` belongs to no `if`", spelling(*keyword)))
                    .help("a branch is one expression; put several between `{` and `}`")
            }
            Problem::MissingIn(form) => {
                let words = say("E0206", "this `let` has no `in`")
                    .label("expected `in`")
                    .also("the `let` starts here")
                    .note("a variable exists only in the expression after `in`");
                words.help(match form {
                    LetForm::Statement | LetForm::Global => {
                        "write `let x = 1 in { ... }`, and use `x` inside the block"
                    }
                    LetForm::Expression => {
                        "write `in` before the expression that uses the variable"
                    }
                })
            }
            Problem::MissingParentheses(part) => missing_parentheses(*part),
            Problem::EqualsForAssignment => say("E0208", "assignment is written `:=`, not `=`")
                .help("write `:=` to assign, `==` to compare, or `let x = 1 in ...` to declare"),
            Problem::EqualsForComparison => {
                say("E0208", "comparison is written `==`, not `=`").help("write `==` to compare")
            }
            Problem::EqualsForEither => say("E0208", "expected `==` or `:=`, found `=`")
                .help("write `==` to compare, or `:=` to assign"),
            Problem::AssignmentForEquals => {
                say("E0208", "a declaration gives its value with `=`, not `:=`")
                    .note("`:=` changes a variable or attribute that already exists")
                    .help("write `=`")
            }
            Problem::CompoundAssignment(operator) => {
                let amount = if operator.ends_with('=') { "y" } else { "1" };
                let plain = operator.get(..operator.len() - 1).unwrap_or_default();
                say("E0209", format!("HULK has no `{operator}` operator"))
                    .help(format!("write the assignment out, as in `x := x {plain} {amount}`"))
            }
            Problem::UnknownOperator(operator) => {
                say("E0209", format!("HULK has no `{operator}` operator"))
            }
            Problem::Return => say("E0210", "HULK has no `return`")
                .note("the result of a function is the last expression of its body")
                .help("remove `return`; to leave early, put the rest in an `else` branch"),
            Problem::CommentHidesCode => {
                say("E0209", "`//` starts a comment, which hides the rest of this line")
                    .label("this is a comment")
                    .help("divide with `/`; the whole part of a quotient is `(a - a % b) / b`")
            }
            Problem::ForeignSpellings(pair) => {
                let [(first, first_meant), (second, second_meant)] =
                    pair.each_ref().map(|it| (&it.written, spelling(it.meant)));
                say("E0211", format!("expected `{first_meant}` and `{second_meant}`, found `{first}` and `{second}`"))
                    .also("and here")
                    .help(format!("HULK writes these `{first_meant}` and `{second_meant}`"))
            }
            Problem::ForeignSpelling(Respelling { written, meant }) => {
                let meant = spelling(*meant);
                say("E0211", format!("expected `{meant}`, found `{written}`"))
                    .help(format!("HULK writes this `{meant}`"))
            }
            Problem::ForeignVariable(word) => {
                say("E0211", format!("a variable is declared with `let`, not `{word}`"))
                    .help("write `let x = 1 in ...`, with the code that uses `x` after `in`")
            }
            Problem::NeedlessWord(word) => {
                say("E0211", format!("HULK has no `{word}` here")).help("remove it")
            }
            Problem::MissingKeyword(keyword) => {
                let keyword = spelling(*keyword);
                say("E0211", format!("this declaration does not start with `{keyword}`"))
                    .help(format!("write `{keyword}` before the name"))
            }
            Problem::InvalidPlace => say("E0212", "cannot assign to this expression")
                .note("the left of `:=` is a variable, an attribute or an element of a vector"),
            Problem::KeywordAsName(keyword) => {
                say("E0213", format!("`{}` is a keyword, and cannot be a name", spelling(*keyword)))
                    .help("choose another name")
            }
            Problem::NestedDeclaration => say("E0214", "a declaration cannot be inside a block")
                .help("move it to the top level, or write `let f = (x) => ... in ...`"),
            Problem::NamedLambda => say("E0214", "a function inside an expression has no name")
                .help("remove the name, or move the function to the top level"),
            Problem::ExtraSeparator { separator, before } => {
                let words =
                    say("E0215", format!("extra `{}` before {before}", spelling(*separator)))
                        .help("remove it");
                match before.kind {
                    ELSE_KW | ELIF_KW => {
                        words.note("a whole `if` is one expression, which `;` ends")
                    }
                    _ => words,
                }
            }
            Problem::TooDeep => {
                say("E0216", format!("this code is nested more than {MAX_DEPTH} levels deep"))
                    .note("each operator of a chain such as `a + b + c` counts as a level")
                    .help("move parts of it into variables or functions")
            }
            Problem::Annotation(mistake) => annotation(*mistake),
            Problem::CountingFor => say("E0218", "HULK has no `for` with three parts")
                .help("count with `for (i in range(0, n))`, or use `while`"),
            Problem::MissingValue(Initialized::Variable) => {
                say("E0219", "this variable has no initial value").help("add `=` and a value")
            }
            Problem::MissingValue(Initialized::Attribute) => {
                say("E0219", "this attribute has no initial value")
                    .help("add `=` and a value, often a parameter: `type Point(x) { x = x; }`")
            }
            Problem::SelfInAttribute => say("E0220", "an attribute is declared without `self.`")
                .help("remove `self.`; only methods use it"),
            Problem::Protocol(mistake) => protocol(*mistake),
            Problem::SeveralParents => say("E0222", "a type inherits from only one type")
                .note("to conform to a protocol, a type only needs its methods"),
            Problem::Implements => {
                say("E0222", "a type does not list the protocols that it implements")
                    .help("remove this; a type conforms by having the methods")
            }
            Problem::BareDecimalPoint => {
                say("E0223", "a decimal point needs a digit on each side").help("add a `0`")
            }
            Problem::Tuple => say("E0224", "HULK has no tuples")
                .help("write `[a, b]` for a vector, or `(a, b) => ...` for a lambda"),
            Problem::ForeignLambda => say("E0211", "HULK has no `lambda` keyword")
                .help("write the parameters in parentheses, and then `=>`: `(x) => x + 1`"),
            Problem::FormatString => say("E0211", "HULK has no `f\"...\"` strings")
                .help("join the pieces with `@`, as in `\"total: \" @ total`"),
            Problem::MissingLength => say("E0225", "this new vector has no length")
                .help("write `new Number[n]`, or list the elements: `[1, 2, 3]`"),
            Problem::DefaultValue => say("E0226", "a parameter cannot have a default value")
                .help("remove it, and pass the value in each call"),
            Problem::MatchOnValue(word) => say("E0227", format!("HULK has no `{word}` on a value"))
                .note("`match` is only for macros, where it looks at how an argument is written")
                .help("write `if (n == 1) ... elif (n == 2) ... else ...`"),
            Problem::BlockInParentheses => {
                say("E0228", "a block is written between `{` and `}`, not parentheses")
                    .also("the block ends here")
                    .help("replace the parentheses with braces")
            }
            Problem::Relaxed(form) => relaxed::words(*form),
        }
    }
}

fn unclosed_block(owner: &BlockOwner) -> Words {
    let message = match owner {
        BlockOwner::Keyword(keyword) => {
            format!("unclosed `{{`: the `{}` block has no `}}`", spelling(*keyword))
        }
        BlockOwner::Function(name) => format!("unclosed `{{`: the body of `{name}` has no `}}`"),
        BlockOwner::Type(name) => format!("the type `{name}` is not finished: it has no `}}`"),
        BlockOwner::Protocol(name) => {
            format!("the protocol `{name}` is not finished: it has no `}}`")
        }
        BlockOwner::Nothing => "unclosed `{`: this block has no `}`".to_owned(),
    };
    say("E0203", message).label("expected `}`").also("to close this")
}

fn expectation(expected: Expected, found: &Found) -> Words {
    let words = say("E0201", format!("expected {expected}, found {found}"))
        .label(format!("expected {expected}"));
    match expected {
        Expected::Body => words.help("a body is `=> expression;` or a block between `{` and `}`"),
        Expected::Member | Expected::RestOfMember => {
            words.help("an attribute is `name = value;` and a method is `name(x) => value;`")
        }
        Expected::Pattern | Expected::BinderType => {
            words.note("a pattern is a literal, `name: Type`, or patterns joined by operators")
        }
        Expected::Case => words.note("a `match` has `case (pattern) => e;`, then `default => e;`"),
        _ => words,
    }
}

fn missing_parentheses(part: Parenthesized) -> Words {
    let (what, example) = match part {
        Parenthesized::Header(FOR_KW) => ("the head of a `for`", "for (x in xs) ..."),
        Parenthesized::Header(WHILE_KW) => ("the condition of a `while`", "while (x > 0) ..."),
        Parenthesized::Header(ELIF_KW) => ("the condition of an `elif`", "elif (x > 0) ..."),
        Parenthesized::Header(CASE_KW) => ("the pattern of a `case`", "case (0) => ..."),
        Parenthesized::Header(MATCH_KW) => ("the subject of a `match`", "match (e) { ... }"),
        Parenthesized::Header(_) => ("the condition of an `if`", "if (x > 0) ..."),
        Parenthesized::Params => ("an empty list of parameters", "name() => ..."),
        Parenthesized::LambdaParam => ("the parameter of a lambda", "(x) => x + 1"),
        Parenthesized::ParamType => ("the parameters of a function type", "(Number) -> Number"),
        Parenthesized::Arguments => ("the arguments of a call", "print(x)"),
        Parenthesized::NewArguments => ("the arguments of `new`", "new Stack()"),
    };
    say("E0207", format!("missing parentheses around {what}")).help(format!("write `{example}`"))
}

fn annotation(mistake: AnnotationMistake) -> Words {
    let (message, example) = match mistake {
        AnnotationMistake::MissingColon => ("missing `:` before this type", "x: Number"),
        AnnotationMistake::TypeFirst => ("the type goes after the name", "x: Number"),
        AnnotationMistake::ArrowBeforeResult => {
            ("the type of a result follows `:`, not an arrow", "f(x): Number")
        }
        AnnotationMistake::ElementInBrackets => {
            ("the brackets of a vector type go after the element type", "Number[]")
        }
        AnnotationMistake::TypeArguments => {
            return say("E0217", "HULK has no generic types").help(
                "a vector is `Number[]`, an iterable is `Number*`, and `Object` takes any value",
            );
        }
    };
    say("E0217", message).help(format!("for example, `{example}`"))
}

fn protocol(mistake: ProtocolMistake) -> Words {
    let message = match mistake {
        ProtocolMistake::NoResult => "a method of a protocol needs the type of its result",
        ProtocolMistake::Body => "a method of a protocol cannot have a body",
        ProtocolMistake::Attribute => "a protocol cannot have attributes",
    };
    say("E0221", message).help("a protocol lists only signatures, such as `size(): Number;`")
}

fn spelling(kind: SyntaxKind) -> &'static str {
    kind.fixed_text().unwrap_or_default()
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Expected::Token(kind) => return write!(f, "`{}`", spelling(kind)),
            Expected::CommaOr(kind) => return write!(f, "`,` or `{}`", spelling(kind)),
            Expected::OperatorOrSemicolon => "an operator or `;`",
            Expected::Expression => "an expression",
            Expected::NameOrValue => "a name or a value",
            Expected::Condition => "a condition in parentheses",
            Expected::Type => "a type",
            Expected::Pattern => "a pattern",
            Expected::BinderType => "`:` and a type",
            Expected::Body => "`=>` or `{`",
            Expected::Member => "an attribute or a method",
            Expected::RestOfMember => "`=` or `(`",
            Expected::Case => "`case`, `default` or `}`",
            Expected::Name(Named::Variable) => "the name of a variable",
            Expected::Name(Named::Parameter) => "the name of a parameter",
            Expected::Name(Named::Function) => "the name of a function",
            Expected::Name(Named::Macro) => "the name of a macro",
            Expected::Name(Named::Type) => "the name of a type",
            Expected::Name(Named::Protocol) => "the name of a protocol",
            Expected::Name(Named::Member) => "the name of an attribute or a method",
        })
    }
}

impl fmt::Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            EOF => f.write_str("the end of the file"),
            STRING => f.write_str("a string"),
            kind => write!(f, "`{}`", kind.fixed_text().unwrap_or(&self.excerpt)),
        }
    }
}
