//! The wording for a value of the wrong type, with what asked for another.

use hulk_language_kit::{Report, Site, quote};
use hulk_source::{Code, Diagnostic};

use super::{Wording, type_name};
use crate::body::{Role, Type};
use crate::check::Demand;
use crate::items::PlacedBody;

impl Wording<'_> {
    pub(super) fn mismatch(
        &self,
        report: &Report<'_>,
        site: Site<'_>,
        demand: &Demand,
        types: [Type; 2],
    ) -> Option<Diagnostic> {
        let [expected, found] = types.map(type_name);
        let error = |code, subject: &str| {
            site.semantic_error(Code(code), format!("{subject} {expected}, found {found}"))
                .with_label(format!("this gives {found}"))
        };
        let point_at = |error: Diagnostic, placed: &PlacedBody, role, position| {
            let declared =
                site.at(placed.map[placed.body.declared_as(role).nth(position)?.name.spot]);
            Some(error.with_secondary(declared.span, format!("declared {expected} here")))
        };
        let error = match *demand {
            Demand::Target(target) => {
                let target = self.at(site, target);
                error("P0404", &format!("{} must hold", target.quoted()))
                    .with_secondary(target.span, format!("this is {expected}"))
            }
            Demand::Argument { ref subprogram, position } => {
                let callee = self.items.subprogram(subprogram);
                let callee = callee.filter(|callee| !callee.has_damaged_header(report))?;
                let subject = format!("argument {} of {} must be", position + 1, quote(subprogram));
                point_at(error("P0404", &subject), callee, Role::Input, position)?
            }
            Demand::Output { position } => {
                let name = quote(&self.placed.body.name.text);
                let subject = format!("output {} of {name} must be", position + 1);
                point_at(error("P0404", &subject), self.placed, Role::Output, position)?
            }
            Demand::Operand { operator } => {
                let error = error("P0405", &format!("{} needs", self.at(site, operator).quoted()));
                return Some(error.with_note("`LOG` values and sequences have no arithmetic"));
            }
            Demand::Element(first) => error("P0405", "the elements of this sequence must all be")
                .with_secondary(self.at(site, first).span, format!("the first is {expected}")),
            Demand::Position => error("P0404", "a position must be"),
            Demand::Bound => error("P0404", "the bounds of a quantifier must be"),
            Demand::Progress => error("P0404", "a progress expression must be"),
        };
        Some(match types {
            [Type::LOG, Type::NUM] => {
                error.with_note("nothing is converted: the values of `LOG` are `T` and `F`")
            }
            [Type::Scalar(wanted), Type::Sequence(element)] if wanted == element => {
                error.with_help("take one of its elements, as in `s[0]`")
            }
            _ => error,
        })
    }
}
