//! The wording of problems inside a method or an initialiser.

use hulk_language_kit::{Report, Site, Spot, count, quote};
use hulk_source::{Code, Diagnostic};

use super::{Wording, defined_twice, named_self};
use crate::check::{Origin, Problem};
use crate::hierarchy::Type;
use crate::items::PlacedMember;

impl Wording<'_> {
    pub(crate) fn body(
        &self,
        report: &Report<'_>,
        site: Site<'_>,
        placed: &PlacedMember,
        problem: &Problem,
    ) -> Option<Diagnostic> {
        let (written, at) = (site.quoted(), |spot: Spot| site.at(placed.map[spot]));
        let error = |code, message: &str| site.semantic_error(Code(code), message);
        let with_operands = |error: Diagnostic, operands: [(Spot, Type); 2]| {
            let label =
                |error: Diagnostic, (spot, ty)| error.with_secondary(at(spot).span, self.ty(ty));
            operands.into_iter().fold(error, label)
        };
        Some(match *problem {
            Problem::BadType(bad) => self.bad_type(report, site, bad)?,
            Problem::NamedSelf => named_self(site),
            Problem::AssignedSelf => error("Y0311", "`self` cannot be assigned")
                .with_help("assign to its attributes, or keep the other object in a variable"),
            Problem::DuplicateBinding { first } => {
                defined_twice(site, placed.map[first], "one `let`")
            }
            Problem::DuplicateBranch { first } => {
                error("Y0411", &format!("this `case` has two branches for {written}"))
                    .with_label("this one could never be chosen")
                    .with_secondary(at(first).span, "first branch")
            }
            Problem::UndefinedVariable
            | Problem::NoSuchAttribute(_)
            | Problem::NoSuchMethod { .. }
                if report.may_have_lost(site.text()) =>
            {
                return None;
            }
            Problem::UndefinedVariable => self.undefined_variable(report, site, placed),
            Problem::NoSuchAttribute(class) => self.no_such_attribute(report, site, class),
            Problem::NoSuchMethod { class, has_receiver } => {
                self.no_such_method(report, site, class, has_receiver)
            }
            Problem::LaterAttribute => {
                let error = error("Y0402", &format!("{written} is used before its declaration"))
                    .with_note("attributes are initialised from top to bottom")
                    .with_help(format!("move {written} above {}", quote(&placed.member.name.text)));
                let later = self.classes.attribute(placed.class, site.text())?;
                self.point_at(error, later, "declared here")
            }
            Problem::WrongArgumentCount { class, given } => {
                let method = self.classes.method(class, site.text());
                let method = method.filter(|method| !self.is_damaged(report, *method))?;
                let wanted =
                    count(self.classes.member(method).member.parameters().len(), "argument");
                let message = format!("{written} takes {wanted}, but this call passes {given}");
                self.point_at(error("Y0405", &message), method, "declared here")
            }
            Problem::Mismatch { expected, found, ref demand, origin } => {
                let error = self.mismatch(report, site, placed, demand, [expected, found])?;
                self.explain_mismatch(error, placed.class, [expected, found], origin)
            }
            Problem::NotAnAncestor { receiver, found } => {
                error("Y0407", &format!("{} does not inherit from {written}", self.ty(found)))
                    .with_secondary(at(receiver).span, self.ty(found))
                    .with_note("`e@T.f()` calls the `f` that the class of `e` inherits from `T`")
            }
            Problem::ForeignSelfTypeAttribute => {
                error("Y0412", &format!("only its own object can assign the attribute {written}"))
                    .with_note(
                        "its type is `SELF_TYPE`, which may be any subclass of this object's type",
                    )
                    .with_help("assign it in a method of its class, or declare it with a class")
            }
            Problem::BadOperand { operator, expected, found } => {
                let (operator, wanted) = (at(operator).quoted(), self.ty(expected));
                let message = format!("{operator} needs {wanted}, found {}", self.ty(found));
                let error =
                    error("Y0408", &message).with_label(format!("this is {}", self.ty(found)));
                self.explain_mismatch(error, placed.class, [expected, found], Origin::Plain)
            }
            Problem::MixedSum { operands } => {
                let [left, right] = operands.map(|(_, ty)| self.ty(ty));
                with_operands(error("Y0408", &format!("cannot add {left} and {right}")), operands)
                    .with_note(
                        "`+` adds two integers or joins two strings, and converts nothing to text",
                    )
                    .with_help("write each part by itself: `out_string(\"n = \").out_int(n)`")
            }
            Problem::Incomparable { operands } => {
                let [left, right] = operands.map(|(_, ty)| self.ty(ty));
                let is_basic = |(_, ty): &(_, Type)| matches!(ty, Type::Class(it) if it.is_basic());
                let reason = match operands.iter().filter(|operand| is_basic(operand)).count() {
                    0 => {
                        "objects are comparable if their classes share an \
                         ancestor other than `Object`"
                    }
                    1 => {
                        "an `Int`, `Bool` or `String` is never comparable with a \
                         class type, not even `Object`"
                    }
                    _ => "a `String` is comparable only with another",
                };
                let error = error("Y0409", &format!("cannot compare {left} with {right}"));
                with_operands(error, operands).with_note(reason)
            }
            Problem::BadCondition(found) => {
                let help = match found {
                    Type::STRING => "compare it, as in `s != \"\"`",
                    _ => "to ask whether there is an object, write `not isvoid x`",
                };
                error("Y0410", &format!("a condition must be `Bool`, found {}", self.ty(found)))
                    .with_label(format!("this is {}", self.ty(found)))
                    .with_help(help)
            }
            Problem::IoWithoutInheriting => {
                let class = self.classes.items.class(placed.class);
                let message = format!(
                    "{} calls {written} but does not inherit `IO`",
                    quote(&class.name.text)
                );
                let warning =
                    site.warning(Code("Y0501"), message).with_label("the built-in is used");
                match class.parent {
                    Some(_) => warning
                        .with_help("call it on an object of that class: `(new IO).out_int(1)`"),
                    None => warning.with_secondary(
                        site.at(class.name.range).span,
                        "add `inherits IO` after this",
                    ),
                }
            }
            Problem::Converted { to: Type::INT } => site
                .warning(Code("Y0502"), "this `Bool` is used as an `Int`")
                .with_label("false counts as 0, and true as 1")
                .with_help("to be explicit, write `if b then 1 else 0 fi`"),
            Problem::Converted { .. } => site
                .warning(Code("Y0502"), "this `Int` is used as a `Bool`")
                .with_label("0 counts as false, and anything else as true")
                .with_help("to be explicit, write `n != 0`"),
            Problem::DiscardedComparison => site
                .warning(Code("Y0503"), "the result of this comparison is not used")
                .with_label(format!("{written} compares, and changes nothing"))
                .with_help("assignment is written `<-`")
                .with_suggestion(site.span, "<-"),
        })
    }
}
