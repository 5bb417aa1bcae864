//! The tools for writing fixes: where a piece of code is, and how to put text next to it.
//!
//! A body knows the spans of its names and expressions, but not those of its punctuation, and an
//! expression's span leaves out the parentheses around it. So these functions read the text between
//! the known spans. Each gives `None` where it finds something unexpected, or where the code is a
//! macro's, and the diagnostic then goes without a fix.

use hulk_hir::build::DeclarationPlace;
use hulk_hir::collect::{ExprKind, Site};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::operators::binary_types;
use hulk_hir::ty::Ty;
use hulk_source::{Edit, Span, TextRange, TextSize};

use crate::surroundings::Node;
use crate::{At, Reporter};

pub(crate) fn before(span: Span, text: impl Into<String>) -> Edit {
    Edit::insert(span.file, span.range.start(), text)
}

pub(crate) fn after(span: Span, text: impl Into<String>) -> Edit {
    Edit::insert(span.file, span.range.end(), text)
}

/// What lies after `first` and before `second`.
pub(crate) fn between(first: Span, second: Span) -> Option<Span> {
    let (start, end) = (first.range.end(), second.range.start());
    (first.file == second.file && start <= end)
        .then(|| Span::new(first.file, TextRange::new(start, end)))
}

/// From the start of `first` to the end of `last`.
pub(crate) fn covering(first: Span, last: Span) -> Span {
    Span::new(first.file, first.range.cover(last.range))
}

/// Whether it needs no parentheses before a `.`.
pub(crate) fn is_atom(node: Node<'_>) -> bool {
    use ExprKind::*;
    matches!(
        node.kind(),
        Number(_)
            | String(_)
            | Boolean(_)
            | Local(_)
            | Global(_)
            | Call { .. }
            | MethodCall(_)
            | New(_)
            | Attribute { .. }
            | Index { .. }
            | Vector(_)
            | Comprehension(_)
    )
}

/// Whether it needs no parentheses beside an `@`.
pub(crate) fn can_be_joined(node: Node<'_>) -> bool {
    match node.kind() {
        ExprKind::Binary(op, ..) => binary_types(*op).1 != Ty::Boolean,
        ExprKind::Prefix(..) => true,
        _ => is_atom(node),
    }
}

/// The characters of `text` that are neither white space nor in a comment, with their offsets. It
/// knows nothing of string literals, so it is only for the text between expressions.
fn punctuation(text: &str) -> impl Iterator<Item = (TextSize, char)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start();
            if rest.starts_with("//") || rest.starts_with('#') {
                rest = &rest[rest.find(['\n', '\r'])?..];
            } else if let Some(comment) = rest.strip_prefix("/*") {
                rest = comment.split_once("*/")?.1;
            } else {
                let (offset, next) =
                    (TextSize::of(text) - TextSize::of(rest), rest.chars().next()?);
                rest = &rest[next.len_utf8()..];
                return Some((offset, next));
            }
        }
    })
}

impl<'a> Reporter<'a> {
    /// The span of a site, unless its text is a macro's.
    pub(crate) fn own_span(&self, declaration: DeclarationPlace, site: Site) -> Option<Span> {
        site.expansion.is_none().then(|| self.view.span(declaration, site))
    }

    pub(crate) fn span_of(&self, at: At<'_>, node: Node<'_>) -> Option<Span> {
        self.own_span(at.declaration, node.site())
    }

    pub(crate) fn text_of(&self, at: At<'_>, node: Node<'_>) -> Option<&'a str> {
        Some(self.view.text(self.span_of(at, node)?))
    }

    /// Its text, in parentheses unless `stands_bare` says that it needs none.
    pub(crate) fn operand_text(
        &self,
        at: At<'_>,
        node: Node<'_>,
        stands_bare: fn(Node<'_>) -> bool,
    ) -> Option<String> {
        let text = self.text_of(at, node)?;
        Some(if stands_bare(node) { text.into() } else { format!("({text})") })
    }

    /// The operator, or the comma, between two expressions.
    pub(crate) fn separator(&self, at: At<'_>, left: Node<'_>, right: Node<'_>) -> Option<Span> {
        let gap = between(self.span_of(at, left)?, self.span_of(at, right)?)?;
        let mut marks = punctuation(self.view.text(gap)).filter(|(_, it)| !"()".contains(*it));
        let first = marks.next()?;
        let (last, mark) = marks.last().unwrap_or(first);
        let range = TextRange::new(first.0, last + TextSize::of(mark));
        Some(Span::new(gap.file, range + gap.range.start()))
    }

    /// The characters of code that follow `span` in its file, each with its own span.
    pub(crate) fn following(&self, span: Span) -> impl Iterator<Item = (Span, char)> + use<'a> {
        let rest = &self.view.whole_text(span.file)[usize::from(span.range.end())..];
        punctuation(rest).map(move |(offset, it)| {
            (Span::new(span.file, TextRange::at(span.range.end() + offset, TextSize::of(it))), it)
        })
    }

    /// `span` and the white space after it.
    pub(crate) fn with_space_after(&self, span: Span) -> Span {
        let rest = &self.view.whole_text(span.file)[usize::from(span.range.end())..];
        let space = TextSize::of(rest) - TextSize::of(rest.trim_start());
        Span::new(span.file, TextRange::at(span.range.start(), span.range.len() + space))
    }

    /// The parameter list after a declaration's name, with its parentheses.
    pub(crate) fn param_list(&self, name: Span) -> Option<Span> {
        let mut rest = self.following(name);
        let (open, '(') = rest.next()? else { return None };
        let mut depth = 1;
        let (close, _) = rest.find(|(_, it)| {
            depth += i32::from(*it == '(') - i32::from(*it == ')');
            depth == 0
        })?;
        Some(covering(open, close))
    }

    /// What goes between the code at `span` and a new neighbour: a line end and the same indentation
    /// if it starts its line, and otherwise a space.
    pub(crate) fn spacing_at(&self, span: Span) -> String {
        let preceding = &self.view.whole_text(span.file)[..usize::from(span.range.start())];
        let line = preceding.rsplit(['\n', '\r']).next().unwrap_or_default();
        if line.trim().is_empty() { format!("\n{line}") } else { " ".into() }
    }

    /// Adds `text` as the last thing in the braces whose last expression is now at `last`.
    pub(crate) fn append_in_braces(&self, last: Span, text: &str) -> Option<Vec<Edit>> {
        let mut end = last;
        let mut rest = self.following(last);
        let close = loop {
            match rest.next()? {
                (span, ')' | ';') => end = span,
                (span, '}') => break span,
                _ => return None,
            }
        };
        let mut edits = Vec::new();
        if !self.view.text(end).ends_with([';', '}']) {
            edits.push(after(end, ";"));
        }
        // A comment at the end of the line stays with the code that it is about.
        let comments = self.view.text(between(end, close)?).trim_end();
        edits.push(Edit::insert(end.file, end.range.end() + TextSize::of(comments), text));
        Some(edits)
    }

    /// Adds a method at the end of a type that has a member already.
    pub(crate) fn add_method(&self, owner: Name, method: &str) -> Option<Vec<Edit>> {
        let place = self.view.place_of(Def::Type(owner))?;
        let position = place.position + self.view.members(place).len();
        let last = DeclarationPlace { position, ..place };
        let body = &self.view.item(last).body;
        let spacing = self.spacing_at(self.view.span(last, Site::NAME));
        let root = self.view.span(last, body.exprs[body.root?].site);
        self.append_in_braces(root, &format!("{spacing}{method}"))
    }

    /// Adds an attribute at the start of a type that has a member already.
    pub(crate) fn add_attribute(&self, owner: Name, attribute: &str) -> Option<Edit> {
        let place = self.view.place_of(Def::Type(owner))?;
        self.view.members(place).first()?;
        let first = DeclarationPlace { position: place.position + 1, ..place };
        let name = self.view.span(first, Site::NAME);
        Some(before(name, format!("{attribute}{}", self.spacing_at(name))))
    }

    /// Adds a declaration to the file of `span`, at the top but below its opening comment.
    pub(crate) fn add_declaration(&self, span: Span, declaration: &str) -> Edit {
        let text = self.view.whole_text(span.file);
        let code = punctuation(text).next().map_or(0, |(offset, _)| usize::from(offset));
        let blank_line = |it: &str| Some(text[..code].rfind(it)? + it.len());
        let offset = blank_line("\n\n").or(blank_line("\r\n\r\n")).unwrap_or(0);
        Edit::insert(span.file, TextSize::of(&text[..offset]), format!("{declaration}\n\n"))
    }
}
