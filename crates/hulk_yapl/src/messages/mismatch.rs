//! The wording for a value of the wrong type: what asked for another, and why it has this one.

use hulk_language_kit::{Report, Site, quote};
use hulk_source::{Code, Diagnostic};

use super::Wording;
use crate::check::{Demand, Origin};
use crate::declarations::Difference;
use crate::hierarchy::{ClassId, Type};
use crate::items::PlacedMember;

impl Wording<'_> {
    pub(super) fn mismatch(
        &self,
        report: &Report<'_>,
        site: Site<'_>,
        placed: &PlacedMember,
        demand: &Demand,
        types: [Type; 2],
    ) -> Option<Diagnostic> {
        let [expected, found] = types.map(|ty| self.ty(ty));
        let error = |subject: String| {
            site.semantic_error(Code("Y0406"), format!("{subject} {expected}, found {found}"))
                .with_label(format!("this is {found}"))
        };
        let holder = |name: &str| error(format!("{} must hold", quote(name)));
        let label = format!("{expected} is declared here");
        let (error, ty) = match demand {
            Demand::Member if placed.member.is_method() => {
                (error(format!("{} must give", quote(&placed.member.name.text))), &placed.member.ty)
            }
            Demand::Member => (holder(&placed.member.name.text), &placed.member.ty),
            Demand::Local(local) => {
                let local = &placed.member.locals[*local];
                (holder(&local.name.text), &local.ty)
            }
            Demand::Attribute { class, name } => {
                let attribute = self.classes.attribute(*class, name)?;
                let range = Difference::Result.range_in(self.classes.member(attribute));
                return Some(self.point_into(holder(name), (attribute, range), &label));
            }
            Demand::Argument { class, method, position } => {
                let id = self.classes.method(*class, method);
                let id = id.filter(|id| !self.is_damaged(report, *id))?;
                let range = Difference::Parameter(*position).range_in(self.classes.member(id));
                let error =
                    error(format!("argument {} of {} must be", position + 1, quote(method)));
                return Some(self.point_into(error, (id, range), &label));
            }
        };
        Some(error.with_secondary(site.at(placed.map[ty.as_ref()?.spot]).span, label))
    }

    pub(super) fn explain_mismatch(
        &self,
        error: Diagnostic,
        current: ClassId,
        [expected, found]: [Type; 2],
        origin: Origin,
    ) -> Diagnostic {
        let is_narrower = matches!((expected, found.class(current)),
            (Type::Class(narrow), Some(wide)) if self.classes.hierarchy.descends(narrow, wide));
        match (origin, expected, found) {
            (Origin::Loop, ..) => {
                error.with_note("a `while` has the type `Object`, and its value is void").with_help(
                    "put it in a block, and the value after it: `{ while ... pool; value; }`",
                )
            }
            (Origin::Join, ..) => error
                .with_note(
                    "branches of different types give their nearest common \
                     ancestor, with no conversion",
                )
                .with_help("give every branch the same type"),
            (Origin::Assignment, ..) => error.with_note("an assignment gives the value assigned"),
            (_, Type::SelfType, _) => error
                .with_note("`SELF_TYPE` is the class of `self`, which may be any subclass")
                .with_help(
                    "give `self` or `new SELF_TYPE`, or declare a \
                     class in place of `SELF_TYPE`",
                ),
            (_, Type::STRING, Type::INT | Type::BOOL) => error
                .with_note("nothing is converted to `String`")
                .with_help("to print such a value, use `out_int` or `out_bool`"),
            (_, Type::INT | Type::BOOL, Type::STRING) => {
                error.with_note("a `String` is never converted")
            }
            _ if is_narrower => {
                let (found, expected) = (self.ty(found), self.ty(expected));
                error
                    .with_note(format!("not every {found} is {expected}"))
                    .with_help("find out the value's class at run time with `case`")
            }
            _ => error,
        }
    }
}
