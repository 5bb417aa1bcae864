//! The advice for a vector that starts empty, or is meant to grow.
//!
//! `[]` has no type by itself, so we look ahead at what the code puts into it, and name that type.

use hulk_hir::build::DeclarationPlace;
use hulk_hir::collect::{Body, ExprId, ExprKind, LocalKind};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_source::{Diagnostic, Edit, Fix};

use crate::holders::{Holder, Role};
use crate::surroundings::Node;
use crate::walls::Mixture;
use crate::{At, Decorate, Reporter};

/// What the code puts into a vector.
#[derive(Default)]
struct Filling {
    /// Sorted.
    elements: Vec<Ty>,
    /// Whether the vector is ever replaced, passed on or pushed to. If not, only its elements are
    /// assigned, and an empty vector has none.
    may_grow: bool,
}

impl Reporter<'_> {
    pub(crate) fn empty_vector(&self, at: At<'_>) -> Diagnostic {
        let diagnostic = at
            .diagnostic("cannot infer the element type of `[]`")
            .with_label("nothing says what this will hold");
        let holder = at.node.and_then(|it| self.holder_given(at, it));
        let Some(holder) = holder.filter(Holder::is_typed_by_first_value) else {
            return diagnostic.with_help("name the element type, as in `new Number[0]`");
        };
        let name = holder.name;
        let filling = self.is_detailed.then(|| self.filling(at, holder)).flatten();
        let Some(Filling { elements, may_grow }) = filling.filter(|it| !it.elements.is_empty())
        else {
            return diagnostic.with_help(format!(
                "add an annotation with the type of its elements, as in `{name}: Number[] = []`"
            ));
        };
        let common = self.type_for_all(&elements);
        let are_objects = elements.iter().all(|it| matches!(it, Ty::Class(_)));
        if common.is_none() && may_grow && are_objects {
            // `Object[]` would check here, and lose every method of the elements.
            let help = format!(
                "give its elements a common parent or protocol `T`, and declare it as `{name}: T[]`"
            );
            let holder = Holder { ty: Ty::vector(Ty::Object), ..holder };
            return self.with_common_type(
                diagnostic.with_help(help),
                &Mixture { holder, types: elements },
            );
        }
        let element = common.and_then(|it| self.annotation_text(it)).unwrap_or("Object".into());
        if may_grow {
            diagnostic
                .with_help(format!("add an annotation: `{name}: {element}[] = []`"))
                .with_certain(self.annotate(holder, &format!("{element}[]")).map(|it| [it]))
        } else {
            diagnostic
                .with_note("a vector never grows, and `[]` has no place to assign to")
                .with_help(format!("make it as long as it will need to be: `new {element}[n]`"))
        }
    }

    /// What the code goes on to put into an empty vector.
    fn filling(&self, at: At<'_>, holder: Holder) -> Option<Filling> {
        let mut places = vec![at.declaration];
        if let Some(owner) = self.view.item(at.declaration).def.owner()
            && holder.role == Role::Attribute
        {
            let place = self.view.place_of(Def::Type(owner))?;
            let members = 1..=self.view.members(place).len();
            places = members
                .map(|it| DeclarationPlace { position: place.position + it, ..place })
                .collect();
        }
        let mut filling = Filling::default();
        for place in places {
            let body = self.view.body(place);
            let is_it = |id: ExprId| match body.exprs[id].kind {
                ExprKind::Local(local) => {
                    self.own_span(place, body.locals[local].site) == Some(holder.name_span)
                }
                ExprKind::Attribute { attribute, .. } => {
                    holder.role == Role::Attribute && attribute.name == holder.name
                }
                _ => false,
            };
            for expr in body.exprs.values() {
                if let Some((elements, may_grow)) = self.fills(place, body, &expr.kind, is_it) {
                    filling.elements.extend(elements.into_iter().filter(|&it| it != Ty::Error));
                    filling.may_grow |= may_grow;
                }
            }
        }
        filling.elements.sort_unstable();
        filling.elements.dedup();
        Some(filling)
    }

    /// The types that one expression puts into the vector that `is_it` recognises, and whether that
    /// may make it longer.
    fn fills(
        &self,
        place: DeclarationPlace,
        body: &Body,
        kind: &ExprKind,
        is_it: impl Fn(ExprId) -> bool,
    ) -> Option<(Vec<Ty>, bool)> {
        let world = self.view.world();
        let element_of = |ty| Some(world.ty(world.loop_element(ty).found()?));
        Some(match kind {
            ExprKind::Assign { place: target, value } => match body.exprs[*target].kind {
                ExprKind::Index { vector, .. } if is_it(vector) => {
                    (self.kinds_of(place, *value), false)
                }
                _ if is_it(*target)
                    && let ExprKind::Vector(items) = &body.exprs[*value].kind =>
                {
                    (items.iter().flat_map(|&it| self.kinds_of(place, it)).collect(), true)
                }
                _ if is_it(*target) => (vec![element_of(self.type_of(place, *value))?], true),
                _ => return None,
            },
            // `v.push(x)`, which is the next error.
            ExprKind::MethodCall(call) if is_it(call.receiver) => {
                (self.kinds_of(place, *call.args.last()?), true)
            }
            ExprKind::Call { callee, args } => {
                let ExprKind::Global(name) = body.exprs[*callee].kind else { return None };
                let index = args.iter().position(|&it| is_it(it))?;
                let param = *world.signature(Def::Function(name))?.params.get(index)?;
                (vec![element_of(world.ty(param)).filter(|&it| it != Ty::Object)?], true)
            }
            _ => return None,
        })
    }

    /// The type of a value or, for a parameter that is inferred as `Object`, those of its arguments.
    fn kinds_of(&self, place: DeclarationPlace, value: ExprId) -> Vec<Ty> {
        let (body, ty) = (self.view.body(place), self.type_of(place, value));
        let slot = || {
            let ExprKind::Local(local) = body.exprs[value].kind else { return None };
            let LocalKind::Param(index) = body.locals[local].kind else { return None };
            let def = self.view.item(place).def.parameter_owner();
            self.view.world().signature(def)?.params.get(index as usize)?.slot()
        };
        match slot().filter(|_| ty == Ty::Object) {
            Some(slot) => self.joined_in(slot).map(|(_, types)| types).unwrap_or_default(),
            None => vec![ty],
        }
    }

    /// For `v.push(x)` and its kin.
    pub(crate) fn with_longer_vector(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        element: Ty,
    ) -> Diagnostic {
        let diagnostic = diagnostic.with_note("a vector never changes its length");
        let rewrite = || {
            let (call, element) = (at.node?, self.annotation_text(element)?);
            let is_place = |it: &Node<'_>| {
                matches!(it.kind(), ExprKind::Local(_) | ExprKind::Attribute { .. })
            };
            let [item] = *call.arguments() else { return None };
            let v = self.text_of(at, call.receiver().filter(is_place)?)?;
            let item = self.text_of(at, call.at(item))?;
            let is_free = |it: &&str| !at.tree.locals.contains_key(&Name::new(it));
            let i = ["i", "j", "k", "index"].into_iter().find(is_free)?;
            let fill = format!("{i} -> if ({i} < {v}.size()) {v}[{i}] else {item}");
            Some((
                self.span_of(at, call)?,
                format!("{v} := new {element}[{v}.size() + 1]{{ {fill} }}"),
            ))
        };
        match rewrite() {
            Some((span, text)) => diagnostic
                .with_help(format!("make a longer one: `{text}`"))
                .with_fix(Fix::guess([Edit::replace(span, text)])),
            None => diagnostic.with_help("make a new one with `new T[n]{ i -> ... }`"),
        }
    }
}
