//! What can be wrong with the text of a file, as data. The words are in [`wording`].

mod wording;

use hulk_parsing::{ParseError, StrayCharacter, TextRange, scan};

use crate::SyntaxKind;

/// A lexical error, a syntactic error or a relaxed form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    range: TextRange,
    pub(crate) problem: Problem,
    fix: Option<(TextRange, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Problem {
    Lexical(LexicalMistake),

    Expected(Expected, Found),
    MissingSemicolon(Found),
    Unclosed { opener: SyntaxKind, opened_at: TextRange, found: Found },
    Unopened(SyntaxKind),
    MissingOpener { closed_at: TextRange },
    Extra(Found),
    MissingElse,
    UnbracedBranch,
    DetachedElse(SyntaxKind),
    MissingIn { keyword: TextRange, is_statement: bool },
    MissingParentheses(Parenthesized),
    EqualsForAssignment,
    EqualsForComparison,
    EqualsForEither,
    AssignmentForEquals,
    CompoundAssignment(String),
    UnknownOperator(String),
    Return,
    ForeignSpelling { written: String, meant: SyntaxKind },
    ForeignVariable(String),
    NeedlessWord(String),
    MissingKeyword(SyntaxKind),
    InvalidPlace,
    KeywordAsName(SyntaxKind),
    NestedDeclaration,
    NamedLambda,
    ExtraSeparator { separator: SyntaxKind, before: Found },
    TooDeep,
    Annotation(AnnotationMistake),
    CountingFor,
    MissingValue(Initialized),
    SelfInAttribute,
    Protocol(ProtocolMistake),
    SeveralParents,
    Implements,
    BareDecimalPoint,
    Tuple,
    DefaultValue,
    MissingLength,

    Relaxed(RelaxedForm),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LexicalMistake {
    StrayCharacter(StrayCharacter),
    LookAlike(StrayCharacter),
    WrongQuotes(StrayCharacter),
    UnclosedString,
    UnpairedQuote,
    MultilineString,
    UnknownEscape(char),
    UnclosedComment,
    MalformedNumber(String),
    LeadingUnderscore(String),
    MisplacedDollar,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expected {
    Token(SyntaxKind),
    CommaOr(SyntaxKind),
    OperatorOrSemicolon,
    Expression,
    Condition,
    NameOrValue,
    Type,
    Pattern,
    BinderType,
    Name(Named),
    Body,
    Member,
    Case,
}

/// What a name was to be the name of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Named {
    Variable,
    Parameter,
    Function,
    Macro,
    Type,
    Protocol,
    Member,
}

/// The token at which the parser stopped.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Found {
    pub(crate) kind: SyntaxKind,
    pub(crate) excerpt: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Parenthesized {
    /// What follows this keyword.
    Header(SyntaxKind),
    Params,
    LambdaParam,
    ParamType,
    Arguments,
    NewArguments,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum AnnotationMistake {
    MissingColon,
    TypeFirst,
    ArrowBeforeResult,
    ElementInBrackets,
    TypeArguments,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Initialized {
    Variable,
    Attribute,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ProtocolMistake {
    NoResult,
    Body,
    Attribute,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RelaxedForm {
    SeveralExpressions { first: TextRange },
    LateDeclaration { expression: TextRange },
    HashComment,
    DoubledOperator(SyntaxKind),
    ThinArrow,
    FunctionBeforeMethod,
}

impl SyntaxError {
    pub fn range(&self) -> TextRange {
        self.range
    }

    /// Whether the form is accepted, and an error only under `--strict`.
    pub fn is_relaxed(&self) -> bool {
        matches!(self.problem, Problem::Relaxed(_))
    }

    pub(crate) fn with_fix(self, range: TextRange, replacement: impl Into<String>) -> SyntaxError {
        SyntaxError { fix: Some((range, replacement.into())), ..self }
    }

    /// A fix that repeats `code` from the source. It is left out if that is long, or nested
    /// mistakes would copy the same text over and over.
    pub(crate) fn with_fix_around(
        self,
        range: TextRange,
        before: &str,
        code: &str,
        after: &str,
    ) -> SyntaxError {
        const LONGEST_CODE: usize = 1000;
        if code.len() > LONGEST_CODE {
            self
        } else {
            self.with_fix(range, [before, code, after].concat())
        }
    }

    pub(crate) fn replaced_by(self, replacement: impl Into<String>) -> SyntaxError {
        let range = self.range;
        self.with_fix(range, replacement)
    }

    pub(crate) fn removed(self) -> SyntaxError {
        self.replaced_by("")
    }
}

impl Found {
    pub(crate) fn new(kind: SyntaxKind, text: &str) -> Found {
        // Only these are quoted as written, so most errors allocate nothing.
        let is_quoted =
            matches!(kind, SyntaxKind::IDENT | SyntaxKind::NUMBER | SyntaxKind::MALFORMED);
        Found { kind, excerpt: if is_quoted { scan::excerpt(text) } else { String::new() } }
    }
}

impl Problem {
    pub(crate) fn at(self, range: TextRange) -> SyntaxError {
        SyntaxError { range, problem: self, fix: None }
    }
}

impl LexicalMistake {
    pub(crate) fn at(self, range: TextRange) -> SyntaxError {
        Problem::Lexical(self).at(range)
    }
}

impl RelaxedForm {
    pub(crate) fn at(self, range: TextRange) -> SyntaxError {
        Problem::Relaxed(self).at(range)
    }
}

impl ParseError for SyntaxError {
    fn too_deep(range: TextRange) -> SyntaxError {
        Problem::TooDeep.at(range)
    }

    fn range(&self) -> TextRange {
        self.range
    }
}
