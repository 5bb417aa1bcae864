//! The few rules of HULK that stop every beginner, and the way through each in the program's names.
//!
//! All come from one fact: a variable, parameter, attribute or result has a single type, and there
//! are no generics.
//!
//! | Wall | The way through |
//! |---|---|
//! | A variable starts as a `Nil` and later holds a `Node` | Annotate it with a type that both have |
//! | One `map` or `Stack` is used at two types | A copy for each type, a macro, or a cast (see also `generics`) |
//! | Visitors return different types | Cast the result of `accept`, or keep it in the visitor |
//! | `[]` is filled later | Annotate it, and grow it by making a longer one (see `vectors`) |
//!
//! `docs/language.md` has a whole program for each.

use hulk_hir::build::type_text;
use hulk_hir::collect::{ExprId, ExprKind};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::{Part, Position, Slot};
use hulk_hir::ty::{Source, Ty};
use hulk_source::Diagnostic;
use hulk_types::infer::{Evidence, Reason, Want};
use hulk_types::problem::{Found, Origin};

use crate::holders::{Holder, Role};
use crate::words::list;
use crate::{At, Decorate, Reporter};

/// How far to follow a value back through slots that only hand it on.
const LONGEST_TRAIL: usize = 16;

/// A value of a type that is wider than any of the things that it may be.
pub(crate) struct Mixture {
    /// Where those things come together.
    pub(crate) holder: Holder,
    pub(crate) types: Vec<Ty>,
}

impl Reporter<'_> {
    /// A type as an annotation. A synthesised protocol has no such text.
    pub(crate) fn annotation_text(&self, ty: Ty) -> Option<String> {
        Some(type_text(self.view.world(), ty)).filter(|it| !it.contains(['?', '{', '.']))
    }

    pub(crate) fn literal_of(&self, ty: Ty) -> Option<&'static str> {
        match ty {
            Ty::Number => Some("0"),
            Ty::String => Some("\"\""),
            Ty::Boolean => Some("false"),
            _ => None,
        }
    }

    /// A type other than `Object` that all of `types` conform to: their join, the `T*` of their
    /// elements, or the declared protocol with the most methods.
    pub(crate) fn type_for_all(&self, types: &[Ty]) -> Option<Ty> {
        let world = self.view.world();
        let joined = world.join(types.iter().copied());
        if joined != Ty::Object {
            return Some(joined);
        }
        let methods = self.methods_of(*types.first()?);
        let owners = methods.into_iter().flat_map(|name| self.view.method_owners(name));
        let protocols = owners.filter_map(|owner| world.declared_type(owner));
        let iterable = world.loop_element(types[0]).found().map(|it| Ty::iterable(world.ty(it)));
        (protocols.filter(|it| matches!(it, Ty::Protocol(_))).chain(iterable))
            .filter(|&wide| types.iter().all(|&it| world.conforms(it, wide)))
            .max_by_key(|&it| (world.method_names(it).len(), it))
    }

    /// For a holder that is too narrow to take values of the `others` too.
    pub(crate) fn with_wider_holder(
        &self,
        diagnostic: Diagnostic,
        holder: Holder,
        others: &[Ty],
    ) -> Diagnostic {
        let (world, name) = (self.view.world(), holder.name);
        let types: Vec<Ty> = [holder.ty].into_iter().chain(others.iter().copied()).collect();
        let rule = "a variable or attribute keeps the type of its first value";
        let diagnostic = diagnostic.with_note(rule);
        let advised = self.with_common_type(diagnostic, &Mixture { holder, types });
        if advised.help.is_some() {
            return advised;
        }
        let later = world.join(others.iter().copied());
        advised.with_help(match self.literal_of(later) {
            Some(literal) => format!(
                "if `{name}` is meant to be {}, start it as one, such as `{literal}`; if not, keep the new value under another name",
                self.a(later)
            ),
            None if later == Ty::Object => {
                format!("declare it as `{name}: Object`, and cast it where it is used")
            }
            None => format!(
                "start `{name}` as {}, or declare it as `{name}: Object` and cast it where it is used",
                self.a(later)
            ),
        })
    }

    /// Says how to annotate the holder so that it takes all the types and keeps their methods. It
    /// adds no help if they have nothing in common.
    pub(crate) fn with_common_type(&self, diagnostic: Diagnostic, mixture: &Mixture) -> Diagnostic {
        let Mixture { holder, types } = mixture;
        let suffix = "[]".repeat(holder.ty.innermost().1.saturating_sub(types[0].innermost().1));
        let declare = |ty: &str| match holder.role {
            Role::Result(_) => format!("annotate {} as `{ty}{suffix}`", holder.describe()),
            _ => format!("declare it as `{}: {ty}{suffix}`", holder.name),
        };
        let annotation = |ty: &str| self.annotate(*holder, &format!("{ty}{suffix}"));
        if let Some(common) = self.type_for_all(types).and_then(|it| self.annotation_text(it)) {
            return diagnostic
                .with_help(format!("to take both, {}", declare(&common)))
                .with_certain(annotation(&common).map(|it| [it]));
        }
        let Some((name, methods)) = self.new_protocol(types) else { return diagnostic };
        let one_line = format!("protocol {name} {{ {} }}", methods.join(" "));
        let declaration = format!("protocol {name} {{\n    {}\n}}", methods.join("\n    "));
        let edits = annotation(&name).map(|it| [self.add_declaration(it.span, &declaration), it]);
        diagnostic
            .with_note(format!(
                "{} have no common parent, but a protocol can stand for both",
                list(types.iter().map(|&it| type_text(self.view.world(), it)))
            ))
            .with_help(format!("add `{one_line}`, and {}", declare(&name)))
            .with_guess(edits)
    }

    /// A name for a protocol of the methods that all the `classes` have, and those methods.
    fn new_protocol(&self, classes: &[Ty]) -> Option<(String, Vec<String>)> {
        let world = self.view.world();
        let name_of = |ty: &Ty| if let Ty::Class(it) = ty { Some(it.as_str()) } else { None };
        let names = classes.iter().map(name_of).collect::<Option<Vec<_>>>()?;
        let name = if names.len() == 2 { names.join("Or") } else { format!("{}Like", names[0]) };
        // `Nil.rest` returns a `Nil` and `Node.rest` a `Node`: the protocol's returns the protocol.
        let text = |versions: Vec<Ty>, is_param: bool| {
            if versions.iter().any(|it| classes.contains(it)) {
                return Some(name.clone());
            }
            let narrowest = || world.most_specific(versions.iter().copied())[0];
            self.annotation_text(if is_param { narrowest() } else { world.join(versions.clone()) })
        };
        let shared = |method: Name| {
            let versions = classes.iter().map(|&ty| world.method(ty, method).found());
            let versions = versions.collect::<Option<Vec<_>>>()?;
            let arity = versions[0].signature.params.len();
            let param = |index: usize| {
                let types = versions.iter().map(|it| world.ty(it.signature.params[index]));
                let name = self.param(versions[0].def?, index)?.0.name;
                Some(format!("{name}: {}", text(types.collect(), true)?))
            };
            if versions.iter().any(|it| it.signature.params.len() != arity) {
                return None;
            }
            let params = (0..arity).map(param).collect::<Option<Vec<_>>>()?.join(", ");
            let results = versions.iter().map(|it| world.ty(it.signature.result));
            Some(format!("{method}({params}): {};", text(results.collect(), false)?))
        };
        let methods = Vec::from_iter(self.methods_of(classes[0]).into_iter().filter_map(shared));
        (!methods.is_empty()).then_some((name, methods))
    }

    /// For an object that does not fit an inferred class: the use that demanded that class.
    pub(crate) fn demand_for_sibling(&self, expected: Found, found: Ty) -> Option<Evidence> {
        let (Origin::Slot(slot), Ty::Class(_), Ty::Class(_)) =
            (expected.origin, expected.ty, found)
        else {
            return None;
        };
        let search = || self.first_use(slot, |want| want == Want::Type(expected.ty));
        self.demands.get(self.view, slot, search)
    }

    /// The attribute that a parameter is assigned to, if that is why it must be `expected`:
    /// `next = new Nil();` makes `link(node) => self.next := node;` take only a `Nil`.
    pub(crate) fn attribute_fed_by(&self, expected: Found, found: Ty) -> Option<Holder> {
        let usage = self.demand_for_sibling(expected, found)?;
        let body = self.view.body(usage.declaration);
        let place = body.exprs.values().find_map(|expr| match expr.kind {
            ExprKind::Assign { place, value } if body.exprs[value].site == usage.site => {
                Some(place)
            }
            _ => None,
        })?;
        let holder = match body.exprs[place].kind {
            ExprKind::Local(local) => self.local_holder(usage.declaration, local),
            ExprKind::Attribute { attribute, .. } => {
                let owner = self.view.item(usage.declaration).def.owner()?;
                self.declared_holder(Def::Attribute { owner, name: attribute.name })
            }
            _ => None,
        };
        holder.filter(Holder::is_typed_by_first_value)
    }

    /// Follows a value back to the slot where different types were joined, and gives those types.
    pub(crate) fn joined_in(&self, mut slot: Slot) -> Option<(Slot, Vec<Ty>)> {
        let ty = self.view.world().ty(Source::Inferred(slot));
        let mut visited = Vec::new();
        while visited.len() < LONGEST_TRAIL {
            visited.push(slot);
            let given = self.view.evidence(slot, |it| matches!(it, Reason::Given(_)));
            let mut types = Vec::from_iter(given.iter().filter_map(|it| match it.reason {
                Reason::Given(it) if it != ty && it != Ty::Error => Some(it),
                _ => None,
            }));
            types.sort_unstable();
            types.dedup();
            if types.len() > 1 {
                return Some((slot, types));
            }
            let same = given.iter().filter(|it| it.reason == Reason::Given(ty));
            slot = same.filter_map(|it| it.via).find(|via| !visited.contains(via))?;
        }
        None
    }

    /// For a value that is an `Object` because it may be one of several unrelated types.
    pub(crate) fn mixture(&self, at: At<'_>, found: &Found) -> Option<Mixture> {
        let (holder, types) = match found.origin {
            _ if found.ty != Ty::Object => return None,
            Origin::Join([(site, _), _]) => {
                let part = at.tree.node_at(site)?;
                let whole = part.parent()?;
                let mut types = Vec::new();
                let parts: Vec<ExprId> = match whole.kind() {
                    ExprKind::Vector(elements) => elements.to_vec(),
                    ExprKind::If { arms, otherwise } => {
                        arms.iter().map(|arm| arm.1).chain([*otherwise]).collect()
                    }
                    _ => return None,
                };
                types.extend(parts.into_iter().map(|it| self.type_of(at.declaration, it)));
                types.sort_unstable();
                types.dedup();
                (self.holder_given(at, whole)?, types)
            }
            Origin::Slot(slot) => {
                let (slot, types) = self.joined_in(slot)?;
                let holder = match slot.part {
                    Part::Own(Position::Result) => self.declared_holder(slot.def)?,
                    Part::Own(Position::Param(index)) => {
                        self.param_holder(slot.def, index as usize)?
                    }
                    _ => return None,
                };
                (holder, types)
            }
            _ => return None,
        };
        holder.annotation.is_none().then_some(Mixture { holder, types })
    }

    /// The help for a value that is wider than `wanted` because its slot serves several types.
    pub(crate) fn one_type_help(&self, found: &Found, cast: &str) -> Option<String> {
        let Origin::Slot(slot) = found.origin else { return None };
        let (slot, _) = self.joined_in(slot).filter(|(it, _)| it.is_parameter_like())?;
        let owner = slot.def.top_level_name();
        Some(match (slot.as_member(), slot.def) {
            (Some((method, Position::Result)), def) if method != Name::INVOKE => format!(
                "`{def}` has one result type for every visitor: cast it, as in `{cast}`, or let each visitor keep its result in an attribute"
            ),
            (_, Def::Function(_)) => format!(
                "HULK has no generics: cast the result, as in `{cast}`, or write a copy of `{owner}` for each type"
            ),
            _ => format!(
                "HULK has no generics: cast what comes out, as in `{cast}`, or write a copy of `{owner}` for each type"
            ),
        })
    }
}
