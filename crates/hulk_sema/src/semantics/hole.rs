//! What could stand at a place in code that is still being written.
//!
//! The caller puts a made-up name, the *hole*, at the cursor in a copy of the file's text. The
//! declaration around it is lowered from that copy and typed against the unchanged program. In
//! `let s = new Square() in s.HOLE` the receiver then has a type, whose members are the answer.

use hulk_hir::collect::{
    Body, ExprId, ExprKind, Item, LocalId, LocalKind, Namespace, Pattern, Site, lower_file,
};
use hulk_hir::def::Def;
use hulk_hir::expand::expanded_copy;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_source::{SourceFile, Span, TextRange};
use hulk_syntax::Parse;
use hulk_types::check::{Typing, type_body};
use rustc_hash::FxHashSet;

use super::occurrences::{local_symbol, owner_if_self, placeholder_arguments};
use super::{Identity, Semantics, Symbol, SymbolKind};

pub enum Hole {
    /// Where an expression starts.
    Value {
        /// Innermost first.
        locals: Vec<Symbol>,
        /// What `base` would call.
        overridden: Option<Symbol>,
    },
    /// After a `.`: the receiver's methods, and those of its attributes that this body may read.
    Member(Vec<Symbol>),
}

impl Semantics<'_> {
    /// `None` unless the name at `hole` in `parse`, a version of `file`, is part of an expression.
    pub fn hole(&self, file: SourceFile, parse: &Parse, hole: TextRange) -> Option<Hole> {
        let items = lower_file(parse, Namespace::Program);
        items.iter().filter(|(_, map)| map.touches(hole)).find_map(|(item, map)| {
            let is_hole = |site: Site| site.expansion.is_none() && map.range(site) == hole;
            let placeholders = placeholder_arguments(self.view.world(), &item.body).into_iter();
            let placeholders = placeholders
                .filter(|(call, it)| map.range(*call).contains_range(hole) && !is_hole(it.site));
            let placeholders: Vec<Name> = placeholders.map(|(_, it)| it.name).collect();
            let in_body =
                |body| self.hole_in(item, body, &placeholders, Span::new(file, hole), &is_hole);
            // Expansion drops the arguments of an unfinished macro call, and the hole may be among them.
            let expanded = expanded_copy(self.view.world(), item);
            expanded.as_ref().and_then(in_body).or_else(|| in_body(&item.body))
        })
    }

    /// `placeholders` are the variables that the macro calls around the hole declare through `$` parameters.
    fn hole_in(
        &self,
        item: &Item,
        body: &Body,
        placeholders: &[Name],
        span: Span,
        is_hole: &dyn Fn(Site) -> bool,
    ) -> Option<Hole> {
        let world = self.view.world();
        let (hole, receiver) = body.exprs.iter().find_map(|(id, expr)| match &expr.kind {
            ExprKind::Global(_) if is_hole(expr.site) => Some((id, None)),
            ExprKind::Attribute { receiver, attribute } if is_hole(attribute.site) => {
                Some((id, Some(*receiver)))
            }
            ExprKind::MethodCall(call) if is_hole(call.method.site) => {
                Some((id, Some(call.receiver)))
            }
            _ => None,
        })?;
        let typing = type_body(world, item, body);
        if let Some(receiver) = receiver {
            return Some(Hole::Member(self.members(&typing, receiver)));
        }

        let outermost = body.locals.iter().take_while(|(_, local)| {
            matches!(local.kind, LocalKind::Param(_) | LocalKind::Receiver)
        });
        let mut scope: Vec<LocalId> = outermost.map(|(id, _)| id).collect();
        bind_down_to_hole(body, body.root?, hole, &mut scope);
        // Macros are hygienic: their variables are hidden, unless the caller gave them their names.
        scope.retain(|&id| {
            body.locals[id].site.expansion.is_none() || placeholders.contains(&body.locals[id].name)
        });
        let typed = scope.into_iter().rev().map(|id| local_symbol(&typing, id, span));
        let untyped = placeholders
            .iter()
            .map(|&name| Symbol::new(Identity::Local(span), name, SymbolKind::Variable));
        let mut seen = FxHashSet::default();
        let method = Some(item.def).filter(|def| matches!(def, Def::Method { .. }));
        Some(Hole::Value {
            locals: typed.chain(untyped).filter(|it| seen.insert(it.name)).collect(),
            overridden: method.and_then(|def| self.declared(world.overridden(def).found()?.def?)),
        })
    }

    fn members(&self, typing: &Typing<'_>, receiver: ExprId) -> Vec<Symbol> {
        let (world, declarations) = (self.view.world(), self.view.declarations);
        let methods_of = |ty: Ty| {
            world.method_names(ty).into_iter().filter_map(move |name| self.method(ty, name))
        };
        let ty = typing.expr(receiver);
        let mut members: Vec<Symbol> = methods_of(ty).collect();
        let Some(owner) = typing.def.owner() else { return members };
        let Some(&declaration) = declarations.places(Def::Type(owner)).first() else {
            return members;
        };
        let is_self = owner_if_self(typing, receiver).is_some();

        let own =
            declarations.members(declaration).iter().map(|item| item.def).filter(|def| match def {
                Def::Attribute { name, .. } => {
                    is_self || world.attribute(ty, *name, typing.def).found().is_some()
                }
                _ => is_self && ty == Ty::Error,
            });
        members.extend(own.filter_map(|def| self.declared(def)));
        if is_self && ty == Ty::Error {
            let parents = self.view.item(declaration).parents.iter();
            let inherited = parents.filter_map(|it| world.type_named(it.name)).flat_map(methods_of);
            members.extend(inherited);
        }
        let mut seen = FxHashSet::default();
        members.retain(|it| seen.insert((it.name, std::mem::discriminant(&it.kind))));
        members
    }
}

/// Whether `hole` is in `expr`. If so, `scope` has gained the locals bound on the way to it.
fn bind_down_to_hole(body: &Body, expr: ExprId, hole: ExprId, scope: &mut Vec<LocalId>) -> bool {
    let kind = &body.exprs[expr].kind;
    let outer = scope.len();
    let (mut is_inside, mut index) = (expr == hole, 0);
    kind.for_each_child(|child| {
        if !is_inside {
            bind_before_child(kind, index, outer, scope);
            is_inside = bind_down_to_hole(body, child, hole, scope);
            index += 1;
        }
    });
    if !is_inside {
        scope.truncate(outer);
    }
    is_inside
}

/// Adds the locals that come into scope at the operand with this index. `outer` is how many were in
/// scope before the first operand.
fn bind_before_child(kind: &ExprKind, index: usize, outer: usize, scope: &mut Vec<LocalId>) {
    match (kind, index) {
        (ExprKind::Lambda(lambda), _) => scope.extend(&lambda.params),
        (ExprKind::Let { bindings, .. }, 1..) => scope.push(bindings[index - 1].0),
        (ExprKind::For(each) | ExprKind::Comprehension(each), 1) => scope.push(each.variable),
        (ExprKind::NewVector(new), 1) => scope.extend(new.fill.map(|(variable, _)| variable)),
        (ExprKind::Match(node), 1..) => {
            scope.truncate(outer);
            let mut patterns = Vec::from_iter(node.cases.get(index - 1).map(|(it, _)| it));
            while let Some(pattern) = patterns.pop() {
                match pattern {
                    Pattern::Binder(local) => scope.push(*local),
                    Pattern::Prefix(_, operand) => patterns.push(operand),
                    Pattern::Binary(_, sides) => patterns.extend([&sides.0, &sides.1]),
                    Pattern::Missing | Pattern::Literal(_) => {}
                }
            }
        }
        _ => {}
    }
}
