//! What can be wrong with the text of a file, as data. The words are in [`wording`].

mod wording;

use hulk_parsing::{ParseError, StrayCharacter, TextRange, TextSize, scan};
use hulk_source::Certainty;

use crate::SyntaxKind;

/// A lexical error, a syntactic error or a relaxed form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    range: TextRange,
    pub(crate) problem: Problem,
    /// A second place that the message points at, such as the bracket that is not closed.
    pub(crate) related: Option<TextRange>,
    /// The likeliest comes first.
    pub(crate) fixes: Vec<TextFix>,
}

/// A [`hulk_source::Fix`] that has no file yet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TextFix {
    pub(crate) certainty: Certainty,
    pub(crate) edits: Vec<TextEdit>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TextEdit {
    pub(crate) range: TextRange,
    pub(crate) replacement: String,
}

impl TextEdit {
    pub(crate) fn replace(range: TextRange, replacement: impl Into<String>) -> TextEdit {
        TextEdit { range, replacement: replacement.into() }
    }

    pub(crate) fn insert(offset: TextSize, text: impl Into<String>) -> TextEdit {
        TextEdit::replace(TextRange::empty(offset), text)
    }

    pub(crate) fn delete(range: TextRange) -> TextEdit {
        TextEdit::replace(range, "")
    }
}

/// How far text has moved, forwards or backwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shift(i64);

impl Shift {
    pub fn between(from: TextSize, to: TextSize) -> Shift {
        Shift(i64::from(u32::from(to)) - i64::from(u32::from(from)))
    }

    /// This shift followed by another.
    pub fn then(self, next: Shift) -> Shift {
        Shift(self.0 + next.0)
    }

    pub fn offset(self, offset: TextSize) -> TextSize {
        TextSize::new((i64::from(u32::from(offset)) + self.0) as u32)
    }

    pub fn range(self, range: TextRange) -> TextRange {
        TextRange::at(self.offset(range.start()), range.len())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Problem {
    Lexical(LexicalMistake),

    Expected(Expected, Found),
    MissingSemicolon(Found),
    Unclosed {
        opener: SyntaxKind,
        found: Found,
    },
    UnclosedBlock(BlockOwner),
    UnfinishedKeyword(String),
    Unopened(SyntaxKind),
    MissingOpener,
    Extra(Found),
    MissingElse,
    MissingElseKeyword,
    UnbracedBranch,
    DetachedElse(SyntaxKind),
    MissingIn(LetForm),
    MissingParentheses(Parenthesized),
    EqualsForAssignment,
    EqualsForComparison,
    EqualsForEither,
    AssignmentForEquals,
    CompoundAssignment(String),
    UnknownOperator(String),
    Return,
    CommentHidesCode,
    ForeignSpelling(Respelling),
    /// Two keywords of one construct, such as `si` and `sino`.
    ForeignSpellings(Box<[Respelling; 2]>),
    ForeignVariable(String),
    NeedlessWord(String),
    MissingKeyword(SyntaxKind),
    InvalidPlace,
    KeywordAsName(SyntaxKind),
    NestedDeclaration,
    NamedLambda,
    ExtraSeparator {
        separator: SyntaxKind,
        before: Found,
    },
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
    ForeignLambda,
    FormatString,
    DefaultValue,
    MissingLength,
    MatchOnValue(String),
    BlockInParentheses,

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
    RestOfMember,
    Case,
}

/// What was written in place of a keyword or symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Respelling {
    pub(crate) written: String,
    pub(crate) meant: SyntaxKind,
}

/// What a `let` without `in` was meant as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LetForm {
    /// HULK's own `let`, of which only the keyword `in` is lost.
    Expression,
    /// A declaration for the rest of its block, as in other languages.
    Statement,
    /// Such a declaration outside any block, for the rest of the file.
    Global,
}

/// What a pair of braces belongs to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BlockOwner {
    /// The construct with this keyword, such as `else`.
    Keyword(SyntaxKind),
    /// The function, method or macro of this name.
    Function(String),
    Type(String),
    Protocol(String),
    Nothing,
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
    SeveralExpressions,
    LateDeclaration,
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

    pub(crate) fn is_unclosed_comment(&self) -> bool {
        self.problem == Problem::Lexical(LexicalMistake::UnclosedComment)
    }

    /// Whether it is a quote without a partner, after which text and code may have changed places.
    pub(crate) fn is_unpaired_quote(&self) -> bool {
        matches!(
            self.problem,
            Problem::Lexical(LexicalMistake::UnclosedString | LexicalMistake::UnpairedQuote)
        )
    }

    pub(crate) fn shift(&mut self, shift: Shift) {
        self.range = shift.range(self.range);
        self.related = self.related.map(|range| shift.range(range));
        for edit in self.fixes.iter_mut().flat_map(|fix| &mut fix.edits) {
            edit.range = shift.range(edit.range);
        }
    }

    pub(crate) fn related_to(self, range: TextRange) -> SyntaxError {
        SyntaxError { related: Some(range), ..self }
    }

    /// Adds a fix. Like all fixes here it is [certain](Certainty::Certain), unless
    /// [`SyntaxError::certain_if`] then says otherwise.
    pub(crate) fn with_edits(mut self, mut edits: Vec<TextEdit>) -> SyntaxError {
        edits.sort_by_key(|edit| edit.range.start());
        self.fixes.push(TextFix { certainty: Certainty::Certain, edits });
        self
    }

    pub(crate) fn with_fix(self, range: TextRange, replacement: impl Into<String>) -> SyntaxError {
        self.with_edits(vec![TextEdit::replace(range, replacement)])
    }

    /// Makes the last fix a mere guess, unless `is_certain`.
    pub(crate) fn certain_if(mut self, is_certain: bool) -> SyntaxError {
        if let Some(fix) = self.fixes.last_mut().filter(|_| !is_certain) {
            fix.certainty = Certainty::Guess;
        }
        self
    }

    pub(crate) fn without_fixes(self) -> SyntaxError {
        SyntaxError { fixes: Vec::new(), ..self }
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
        SyntaxError { range, problem: self, related: None, fixes: Vec::new() }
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
