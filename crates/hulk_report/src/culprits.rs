//! Words the mistakes that `suspects` has traced back to a declaration.

use hulk_hir::collect::ExprKind;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_source::{Certainty, Code, Diagnostic, Edit, Fix, Phase, Span, TextRange, TextSize};

use crate::holders::Holder;
use crate::rewrite::{after, before};
use crate::suspects::{Clue, Culprit, Suspect};
use crate::words::{count, list};
use crate::{Decorate, Reporter};

impl Reporter<'_> {
    /// `clues` are sorted, so that the words do not depend on the order of the uses.
    pub(crate) fn word_culprit(&self, code: Code, culprit: Culprit, clues: &[Clue]) -> Diagnostic {
        let blank = Diagnostic::error(code, Phase::Semantic, culprit.span, "");
        let mut given: Vec<Ty> = (clues.iter())
            .filter_map(|clue| match *clue {
                Clue::Value(ty) | Clue::Argument(ty) => Some(ty),
                _ => None,
            })
            .collect();
        given.dedup();
        match culprit.suspect {
            Suspect::Name { declared, meant } => {
                let message = format!("this is declared as `{declared}`, but used as `{meant}`");
                Diagnostic { message, ..blank }
                    .with_label("nothing uses this spelling")
                    .with_help(format!("rename it to `{meant}`"))
                    .with_correction(culprit.span, meant.as_str())
            }
            Suspect::SelfParam(def) => {
                let message = format!("`{def}` lists `self` among its parameters");
                Diagnostic { message, ..blank }
                    .with_label("this is an ordinary parameter, which each call would have to pass")
                    .with_help("every method has `self` already: leave it out of the parameters")
                    .with_certain(self.remove_first_param(def, culprit.span).map(|it| [it]))
            }
            Suspect::MissingParam(def) => self.missing_param(blank, def, clues),
            Suspect::Annotation(holder) => {
                self.wrong_annotation(blank, holder, &given, clues.contains(&Clue::Use))
            }
            Suspect::FirstValue(holder) => {
                let (subject, first, later) =
                    (holder.describe(), self.a(holder.ty), self.a(given[0]));
                let message = format!("{subject} starts as {first}, but is later given {later}");
                let diagnostic = Diagnostic { message, ..blank }
                    .with_label(format!("its first value makes this {first} for good"));
                self.with_wider_holder(diagnostic, holder, &given)
            }
            Suspect::Placeholder(def) => {
                let result = self.declared_holder(def).map_or(Ty::Error, |it| it.ty);
                let (is, other) = (self.a(result), self.a(given[0]));
                let message =
                    format!("`{def}` returns {is}, but an override of it returns {other}");
                let diagnostic = Diagnostic { message, ..blank }
                    .with_label(format!("its body makes every version of this return {is}"));
                self.with_better_placeholder(diagnostic, def, &given)
            }
            Suspect::Generic(def) => self.generic_use(blank, def),
            Suspect::LastExpression(def) => match clues[0] {
                Clue::Needs(need) => self.last_expression(blank, def, need),
                _ => blank,
            },
            Suspect::ArgumentOrder(callee, [first, second]) => {
                let message = format!("two arguments of `{callee}` are in each other's place");
                let swap = [(first, second), (second, first)]
                    .map(|(span, other)| Edit::replace(span, self.view.text(other)));
                Diagnostic { message, ..blank }.with_help("swap them").with_fix(Fix::certain(swap))
            }
        }
    }

    fn remove_first_param(&self, def: Def, first: Span) -> Option<Edit> {
        let end = match self.param(def, 1) {
            Some((_, second)) => second?.range.start(),
            None => self.param_list(self.view.name_span(def)?)?.range.end() - TextSize::of(')'),
        };
        let start = Some(first.range.start()).filter(|&start| start <= end)?;
        Some(Edit::delete(Span::new(first.file, TextRange::new(start, end))))
    }

    fn missing_param(&self, blank: Diagnostic, def: Option<Def>, clues: &[Clue]) -> Diagnostic {
        let mut names: Vec<Name> = (clues.iter())
            .filter_map(|it| if let Clue::Undefined(name) = it { Some(*name) } else { None })
            .collect();
        names.dedup();
        let subject = def.map_or("the lambda".into(), |def| format!("`{def}`"));
        let message = format!("{subject} uses {}, which it does not declare", list(&names));
        let passed = clues.iter().find_map(|it| match it {
            Clue::ArgumentCount(count) => Some(*count),
            _ => None,
        });
        let label = format!("this should have {}", count(passed.unwrap_or(1), "parameter"));
        let mut diagnostic = Diagnostic { message, ..blank }
            .with_label(label)
            .with_help(format!("add {} to its parameters", list(&names)));
        if let [name] = names[..] {
            let span = diagnostic.primary.span;
            for edit in self.ways_to_add_param(span, def, name).unwrap_or_default() {
                diagnostic = diagnostic.with_fix(Fix::certain([edit]));
            }
        }
        diagnostic
    }

    /// One edit for each position. Only their types can tell which is meant, when `hulk fix` tries
    /// them. `span` is the name of `def`, or a lambda.
    fn ways_to_add_param(&self, span: Span, def: Option<Def>, name: Name) -> Option<Vec<Edit>> {
        let start = Span::new(span.file, TextRange::empty(span.range.start()));
        let Some(list) = self.param_list(if def.is_some() { span } else { start }) else {
            return matches!(def, Some(Def::Type(_)))
                .then(|| vec![after(span, format!("({name})"))]);
        };
        let inside = self.view.text(list).strip_suffix(')')?;
        let at_end =
            |text| Edit::insert(span.file, list.range.start() + TextSize::of(inside), text);
        if inside.trim() == "(" {
            return Some(vec![at_end(name.to_string())]);
        }
        let others = (0..).map_while(|index| self.param(def?, index)?.1);
        let mut edits = vec![at_end(format!(", {name}"))];
        edits.extend(others.map(|it| before(it, format!("{name}, "))));
        if def.is_none() {
            let open = Span::new(span.file, TextRange::at(list.range.start(), TextSize::of('(')));
            edits.push(after(open, format!("{name}, ")));
        }
        Some(edits)
    }

    fn wrong_annotation(
        &self,
        blank: Diagnostic,
        holder: Holder,
        given: &[Ty],
        do_uses_agree: bool,
    ) -> Diagnostic {
        let (subject, is, other) = (holder.describe(), self.a(holder.ty), self.a(given[0]));
        let message = format!("{subject} is declared as {is}, but is given {other}");
        let diagnostic = Diagnostic { message, ..blank }.with_label("this annotation does not fit");
        let Some(better) = self.type_for_all(given).and_then(|it| self.annotation_text(it)) else {
            return diagnostic.with_help("change the annotation, or the values");
        };
        let certainty = if do_uses_agree { Certainty::Certain } else { Certainty::Guess };
        diagnostic
            .with_help(format!("if the values are right, write `{better}`"))
            .with_edits(certainty, self.annotate(holder, &better).map(|it| [it]))
    }

    /// For a parent's method whose overrides return the `wanted` types.
    pub(crate) fn with_better_placeholder(
        &self,
        diagnostic: Diagnostic,
        def: Def,
        wanted: &[Ty],
    ) -> Diagnostic {
        let world = self.view.world();
        let (Some(holder), Some(declaration)) =
            (self.declared_holder(def), self.view.place_of(def))
        else {
            return diagnostic;
        };
        let (body, common) = (self.view.body(declaration), world.join(wanted.iter().copied()));
        let root = body.root.map(|root| &body.exprs[root]);
        let with_own = world.join([common, holder.ty]);
        let (ty, value) = match self.literal_of(common) {
            Some(literal) => (common, Some(literal)),
            None if with_own != Ty::Object => (with_own, None),
            None => match world.join([common, world.receiver(def)]) {
                Ty::Object => (Ty::Object, None),
                family => (family, Some("self")),
            },
        };
        let Some(ty) = self.annotation_text(ty) else { return diagnostic };
        let annotation = self.annotate(holder, &ty);
        let Some(value) = value else {
            return diagnostic
                .with_help(format!(
                    "annotate the result of `{def}` as `{ty}`, which covers them all"
                ))
                .with_guess(annotation.map(|it| [it]));
        };
        let edits = || {
            let (root, span) = (root?, self.own_span(declaration, root?.site)?);
            let mut edits = vec![annotation?];
            match &root.kind {
                ExprKind::Number(_) | ExprKind::String(_) | ExprKind::Boolean(_) => {
                    edits.push(Edit::replace(span, value));
                }
                ExprKind::Block(items) if let Some(&last) = items.last() => {
                    let last = self.own_span(declaration, body.exprs[last].site)?;
                    let spacing = self.spacing_at(last);
                    edits.extend(self.append_in_braces(last, &format!("{spacing}{value};"))?);
                }
                ExprKind::Block(_) => edits.push(Edit::replace(span, format!("{{ {value}; }}"))),
                _ => edits.extend([before(span, "{ "), after(span, format!("; {value}; }}"))]),
            }
            Some(edits)
        };
        let help =
            format!("declare the result of `{def}` as `{ty}`, and end its body with `{value}`");
        diagnostic.with_help(help).with_guess(edits())
    }
}
