//! What lies at the top level of a file, kept so that an edit needs only a part of it parsed.
//!
//! The tree and the errors of a [section](crate::sections) depend only on its own text and on the
//! first line of the next, whether or not it has errors. So after an edit it is enough to parse the
//! sections that the edit touches, and to shift the positions in those after them:
//!
//! ```text
//! function a() => 1;          kept
//! function b() => 2 +;        edited: parsed again
//! function c() { ...          its first line is parsed, to see that a section still starts here
//! function d() => 4 &&  5;    kept with its warning, at a new offset
//! ```
//!
//! The result is exactly that of parsing the whole text. The few things that do reach across
//! sections are listed in [`Outline::is_sectional`], and where one of them occurs the whole text is
//! parsed.

mod main_expression;

use std::ops::Range;

use hulk_parsing::{Cursor, MAX_ERRORS, TextRange, TextSize, scan};
use hulk_source::common_ends;
use rowan::{GreenNode, GreenNodeData, Language, NodeOrToken};

use crate::SyntaxKind::{self, *};
use crate::ast::{self, AstNode, Down, Typed};
use crate::error::{Shift, SyntaxError};
use crate::sections::{self, Section};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outline {
    sections: Vec<Section>,
    pieces: Vec<Piece>,
    /// By position. The warnings about the order of the pieces are not among them.
    errors: Vec<SyntaxError>,
    crossed_fences: bool,
}

/// A child of the tree's root.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Piece {
    /// With the `;` after it.
    range: TextRange,
    first_token_length: TextSize,
    /// The tree of an expression. All expressions together are the main one, so an edit of one
    /// needs the others. A declaration's tree is not kept, since trees take much memory.
    expression: Option<GreenNode>,
}

/// The outcome of parsing only the sections around an edit.
pub struct Reparsed {
    /// That of the whole new text.
    pub outline: Outline,
    /// The sections that were replaced, in the old text. The new ones start at the same offset.
    pub old_range: TextRange,
    /// How far the text after them has moved.
    pub shift: Shift,
    /// Whether the main expression has changed, other than by moving as a whole.
    pub touches_main: bool,
    /// The tree of the new sections, and of one more line.
    green: GreenNode,
}

impl Reparsed {
    /// The declarations of the new sections, at their positions in the whole text. As in
    /// [`Parse::items`](crate::Parse::items), those wrongly put in a block are among them.
    pub fn items(&self) -> Vec<ast::Item<Down<'_>>> {
        let end = self.shift.offset(self.old_range.end());
        let nodes = Down::at(&self.green, self.old_range.start()).preorder_nodes();
        nodes.filter_map(ast::Item::wrap).filter(|item| item.text_range().start() < end).collect()
    }
}

impl Outline {
    pub(crate) fn new(
        root: &GreenNodeData,
        sections: Vec<Section>,
        errors: Vec<SyntaxError>,
        crossed_fences: bool,
    ) -> Outline {
        let mut pieces = Vec::<Piece>::with_capacity(sections.len() + 1);
        let mut range = TextRange::default();
        for child in root.children() {
            range = TextRange::at(range.end(), child.text_len());
            let kind = SyntaxKind::kind_from_raw(child.kind());
            match (child, pieces.last_mut()) {
                (NodeOrToken::Node(node), _) => pieces.push(Piece {
                    range,
                    first_token_length: first_token_length(node),
                    expression: ast::Expr::can_cast(kind).then(|| node.to_owned()),
                }),
                (_, Some(last)) if kind == SEMICOLON => last.range = last.range.cover(range),
                _ => {}
            }
        }
        Outline { sections, pieces, errors, crossed_fences }
    }

    /// The errors and the relaxed forms of `text`, by position. It must be the outlined text.
    pub fn errors(&self, text: &str) -> Vec<SyntaxError> {
        let mut errors = self.errors.clone();
        // After an error there are no warnings: a second expression may be a piece of a broken one.
        if self.has_errors() {
            main_expression::fix_global_variables(text, &self.pieces, &mut errors);
        } else {
            errors.extend(main_expression::warnings(text, &self.pieces));
            errors.sort_by_key(|error| error.range().start());
        }
        errors
    }

    /// Whether anything is wrong other than relaxed forms.
    pub fn has_errors(&self) -> bool {
        self.errors.iter().any(|error| !error.is_relaxed())
    }

    /// The expressions at the top level, which together are the main one.
    pub fn expressions(&self) -> impl Iterator<Item = ast::Expr<Down<'_>>> {
        self.pieces.iter().filter_map(|piece| {
            ast::Expr::wrap(Down::at(piece.expression.as_ref()?, piece.range.start()))
        })
    }

    /// Parses the part of `new` that differs from `old`, which is the outlined text. It is `None`
    /// if the whole of `new` must be parsed.
    pub fn reparse(&self, old: &str, new: &str) -> Option<Reparsed> {
        if !self.is_sectional(old) {
            return None;
        }
        let replaced = self.sections_around_edit(old, new);
        let old_range =
            self.sections[replaced.start].range.cover(self.sections[replaced.end - 1].range);
        let shift = Shift::between(TextSize::of(old), TextSize::of(new));
        let (start, end) = (old_range.start(), shift.offset(old_range.end()));
        let is_last = replaced.end == self.sections.len();

        let next_line = scan::line_length(&new[end.into()..]);
        let (green, mut part) =
            crate::parse_sections(&new[start.into()..usize::from(end) + next_line]);
        part.shift(Shift::between(TextSize::new(0), start));
        // The sections around must still be cut off where they were.
        if replaced.start > 0 && !part.sections[0].has_head {
            return None;
        }
        if !is_last {
            part.sections.pop_if(|next| next.has_head && next.range.start() == end)?;
            part.pieces.retain(|piece| piece.range.start() < end);
            part.errors.retain(|error| error.range().start() < end);
        }

        // An error at the very end of the file belongs to the last section.
        let limit = if is_last { TextSize::new(u32::MAX) } else { old_range.end() };
        let pieces = indexes(&self.pieces, start..limit, |piece| piece.range.start());
        let errors = indexes(&self.errors, start..limit, |error| error.range().start());
        let has_expression = |pieces: &[Piece]| pieces.iter().any(|it| it.expression.is_some());
        let touches_main = has_expression(&part.pieces)
            || has_expression(&self.pieces[pieces.clone()])
            || has_expression(&self.pieces[..pieces.start])
                && has_expression(&self.pieces[pieces.end..]);
        let outline = Outline {
            sections: splice(&self.sections, replaced, part.sections, |it| {
                it.range = shift.range(it.range)
            }),
            pieces: splice(&self.pieces, pieces, part.pieces, |it| {
                it.range = shift.range(it.range)
            }),
            errors: splice(&self.errors, errors, part.errors, |it| it.shift(shift)),
            crossed_fences: part.crossed_fences,
        };
        let is_exact = outline.is_sectional(new);
        is_exact.then_some(Reparsed { outline, old_range, shift, touches_main, green })
    }

    /// The sections that the edit may affect: from the last whose first line is before it, up to
    /// the first that starts after it.
    fn sections_around_edit(&self, old: &str, new: &str) -> Range<usize> {
        let (same_start, same_end) = common_ends(old, new);
        let start_of = |section: &Section| usize::from(section.range.start());
        let edited = self.sections.partition_point(|it| start_of(it) <= same_start) - 1;
        let start = start_of(&self.sections[edited]);
        let is_on_first_line = same_start <= start + scan::line_length(&old[start..]);
        let end = self.sections.partition_point(|it| start_of(it) <= old.len() - same_end);
        edited.saturating_sub(usize::from(is_on_first_line))..end
    }

    /// Whether nothing in `text` reaches from one section to another.
    fn is_sectional(&self, text: &str) -> bool {
        // A `{` and a later `}` make one section of all between them.
        let mut from_open_brace = self.sections.iter().skip_while(|it| !it.has_unclosed_brace);
        let has_far_braces = from_open_brace.next().is_some()
            && from_open_brace.any(|section| section.has_unopened_brace);
        // So do a `/*` and a later `*/`.
        let open_comment = self.errors.iter().find(|error| error.is_unclosed_comment());
        let has_far_comment =
            open_comment.is_some_and(|it| text[it.range().end().into()..].contains("*/"));
        // The limit on errors is one for the whole file.
        let first_errors: usize = self.sections.iter().map(|it| it.first_error_count).sum();
        let is_at_limit = first_errors.max(self.errors.len()) >= MAX_ERRORS;
        !(has_far_braces || has_far_comment || is_at_limit || self.crossed_fences)
    }

    fn shift(&mut self, shift: Shift) {
        for section in &mut self.sections {
            section.range = shift.range(section.range);
        }
        for piece in &mut self.pieces {
            piece.range = shift.range(piece.range);
        }
        for error in &mut self.errors {
            error.shift(shift);
        }
    }

    /// Whether the file has a main expression that was meant as one. That decides which files are
    /// one program, so it must not change while a declaration is being typed.
    pub fn has_main(&self, text: &str) -> bool {
        let has_errors = self.has_errors();
        let is_main = |index: usize| match self.pieces.get(index + 1) {
            _ if self.pieces[index].expression.is_none() => false,
            // `func` is a valid expression, but at the end of a file it is a declaration to be.
            None if sections::is_keyword_prefix(&text[self.pieces[index].range]) => false,
            _ if !has_errors => true,
            // An expression after an error may have spilled out of a broken declaration.
            None => {
                !self.has_error_in_section_before(index, index) || self.is_outdented(text, index)
            }
            Some(_) => !self.has_error_in_section_before(index, index + 1),
        };
        (0..self.pieces.len()).any(is_main)
    }

    /// Whether the section of the piece at `index` has an error before the piece at `limit`.
    fn has_error_in_section_before(&self, index: usize, limit: usize) -> bool {
        let section = sections::index_at(&self.sections, self.pieces[index].range.start());
        let offsets = self.sections[section].range.start()..self.pieces[limit].range.start();
        let errors = indexes(&self.errors, offsets, |error| error.range().start());
        self.errors[errors].iter().any(|error| !error.is_relaxed())
    }

    /// Whether the piece at `index` starts a line that is indented no further than the file's first.
    fn is_outdented(&self, text: &str, index: usize) -> bool {
        let [first, start] = [0, index].map(|index| usize::from(self.pieces[index].range.start()));
        text[..start].trim_end_matches([' ', '\t']).ends_with(['\n', '\r'])
            && scan::indentation(text, start) <= scan::indentation(text, first)
    }
}

fn first_token_length(mut node: &GreenNodeData) -> TextSize {
    loop {
        match node.children().next() {
            Some(NodeOrToken::Node(child)) => node = child,
            token => return token.map(|token| token.text_len()).unwrap_or_default(),
        }
    }
}

/// The indexes of the `sorted` things that start at one of the `offsets`.
fn indexes<T>(
    sorted: &[T],
    offsets: Range<TextSize>,
    start: impl Fn(&T) -> TextSize,
) -> Range<usize> {
    let index = |offset| sorted.partition_point(|it| start(it) < offset);
    index(offsets.start)..index(offsets.end)
}

/// `old` with `new` in the `replaced` places, and with `shift` applied to all that follows them.
fn splice<T: Clone>(
    old: &[T],
    replaced: Range<usize>,
    new: Vec<T>,
    shift: impl Fn(&mut T),
) -> Vec<T> {
    let shifted_from = replaced.start + new.len();
    let mut all = old.to_vec();
    all.splice(replaced, new);
    for later in &mut all[shifted_from..] {
        shift(later);
    }
    all
}
