//! The wording of problems inside a method or an initialiser.

use hulk_frontend::{Report, Site, Spot, count, quote};
use hulk_source::{Code, Diagnostic};

use super::{Wording, defined_twice, named_self};
use crate::check::{Demand, Origin, Problem};
use crate::declarations::Difference;
use crate::hierarchy::{ClassId, Type};
use crate::items::{MemberId, PlacedMember};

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

    /// The members of `class`, inherited ones included, of one sort.
    fn member_names(&self, class: ClassId, methods: bool) -> impl Iterator<Item = &str> {
        let ancestry = self.classes.hierarchy.ancestry(class);
        let members = ancestry.flat_map(|class| self.classes.items.members_of(class));
        let members = members.map(|(_, placed)| &*placed.member);
        members.filter(move |it| it.is_method() == methods).map(|it| it.name.text.as_str())
    }

    fn undefined_variable(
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

    fn no_such_attribute(&self, report: &Report<'_>, site: Site<'_>, class: ClassId) -> Diagnostic {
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

    fn only_in_subclass(&self, error: Diagnostic, member: MemberId) -> Diagnostic {
        let subclass = self.class(self.classes.member(member).class);
        error
            .with_note(format!(
                "its subclass {subclass} has one, but only the declared type counts"
            ))
            .with_help("declare the value with that class, or find out its class with `case`")
    }

    fn no_such_method(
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

    fn mismatch(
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

    fn explain_mismatch(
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
