//! The wording for a variable, attribute or method that is not there.

use hulk_language_kit::{Report, Site};
use hulk_source::{Code, Diagnostic};

use super::Wording;
use crate::hierarchy::ClassId;
use crate::items::{MemberId, PlacedMember};

impl Wording<'_> {
    pub(super) fn undefined_variable(
        &self,
        report: &Report<'_>,
        site: Site<'_>,
        placed: &PlacedMember,
    ) -> Diagnostic {
        let (name, written) = (site.text(), site.quoted());
        let error = site
            .semantic_error(
                Code("Y0401"),
                format!("there is no variable or attribute {written} here"),
            )
            .with_label("not declared");
        let locals = || placed.member.locals.values().map(|local| &local.name);
        if let Some(namesake) = locals().find(|local| local.text == name) {
            return error
                .with_label("out of its scope")
                .with_secondary(site.at(placed.map[namesake.spot]).span, "declared here")
                .with_note(
                    "a `let` name reaches the later bindings and the one \
                     expression after `in`; a `case` name, its branch",
                );
        }
        match name {
            "this" => {
                error.with_help("the current object is `self`").with_suggestion(site.span, "self")
            }
            "null" | "nil" | "void" => error
                .with_note(
                    "void has no literal: a variable of a class type holds it until it is assigned",
                )
                .with_help("test for it with `isvoid x`"),
            "super" => error.with_help("call an ancestor's method with `self@Parent.f()`"),
            "break" | "continue" => error.with_help("a loop ends only when its condition is false"),
            _ if self.classes.method(placed.class, name).is_some() => {
                error.with_help(format!("{written} is a method: call it with parentheses"))
            }
            _ => {
                let locals = locals().map(|local| local.text.as_str());
                let names = locals.chain(self.member_names(placed.class, false)).chain(["self"]);
                report.suggest(error.with_help("declare it as an attribute, or with `let`"), names)
            }
        }
    }

    pub(super) fn no_such_attribute(
        &self,
        report: &Report<'_>,
        site: Site<'_>,
        class: ClassId,
    ) -> Diagnostic {
        let message = format!("{} has no attribute {}", self.class(class), site.quoted());
        let error = site.semantic_error(Code("Y0403"), message).with_label("unknown attribute");
        let definer =
            self.classes.table.attributes.first_below(self.classes.hierarchy, class, site.text());
        match (self.classes.method(class, site.text()), definer) {
            (Some(_), _) => error
                .with_help("it is a method: call it with parentheses")
                .with_suggestion(site.span, format!("{}()", site.text())),
            (None, Some(attribute)) => self.only_in_subclass(error, attribute),
            (None, None) => report.suggest(error, self.member_names(class, false)),
        }
    }

    pub(super) fn no_such_method(
        &self,
        report: &Report<'_>,
        site: Site<'_>,
        class: ClassId,
        has_receiver: bool,
    ) -> Diagnostic {
        let (name, hierarchy) = (site.text(), self.classes.hierarchy);
        let message = format!("{} has no method {}", self.class(class), site.quoted());
        let error = site.semantic_error(Code("Y0404"), message).with_label("unknown method");
        let definer = self.classes.table.methods.first_below(hierarchy, class, name);
        match (name, definer) {
            _ if self.classes.attribute(class, name).is_some() => {
                error.with_help("it is an attribute: remove the parentheses")
            }
            (_, Some(method)) if has_receiver => self.only_in_subclass(error, method),
            ("print" | "println" | "printf" | "write", _) if !has_receiver => {
                error.with_help("output is written with `out_string` and `out_int`")
            }
            ("return", _) if !has_receiver => {
                error.with_help("YAPL has no `return`: a method gives the value of its body")
            }
            _ if self.classes.method(ClassId::IO, name).is_some() && !class.is_basic() => error
                .with_help(format!("it is a method of `IO`: let {} inherit it", self.class(class))),
            _ => {
                let io = self.member_names(ClassId::IO, true).filter(|_| !has_receiver);
                report.suggest(error, self.member_names(class, true).chain(io))
            }
        }
    }

    fn only_in_subclass(&self, error: Diagnostic, member: MemberId) -> Diagnostic {
        let subclass = self.class(self.classes.member(member).class);
        error
            .with_note(format!(
                "its subclass {subclass} has one, but only the declared type counts"
            ))
            .with_help("declare the value with that class, or find out its class with `case`")
    }

    /// The members of `class`, inherited ones included, of one sort.
    fn member_names(&self, class: ClassId, methods: bool) -> impl Iterator<Item = &str> {
        let ancestry = self.classes.hierarchy.ancestry(class);
        let members = ancestry.flat_map(|class| self.classes.items.members_of(class));
        let members = members.map(|(_, placed)| &*placed.member);
        members.filter(move |it| it.is_method() == methods).map(|it| it.name.text.as_str())
    }
}
