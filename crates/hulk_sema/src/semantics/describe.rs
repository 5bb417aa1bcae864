//! Puts a symbol's types into words.

use hulk_hir::build::type_text;
use hulk_hir::collect::Header;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::{Signature, Ty};
use hulk_syntax::ast::Sigil;
use hulk_types::check::type_body;

use super::{Identity, Semantics, Symbol, SymbolKind};
use crate::dump::header_text;

pub struct TypeText {
    pub text: String,
    /// Whether an annotation could say this. A synthesised protocol, for one, has no spelling.
    pub is_writable: bool,
}

/// What a call takes and gives.
pub struct CallSignature {
    /// Such as `x: Number`, or only a type where the parameter has no name.
    pub params: Vec<String>,
    /// `None` for a constructor, and for a macro that does not say.
    pub result: Option<String>,
}

impl Semantics<'_> {
    /// The symbol as its declaration would read with every annotation written out.
    pub fn signature(&self, symbol: Symbol) -> String {
        let name = symbol.name();
        match (symbol.def().and_then(|def| self.item(def)), self.call_signature(symbol)) {
            (Some(item), _) => header_text(&self.view, item),
            (None, Some(call)) if symbol.kind == SymbolKind::Method => {
                format!("{name}({}): {}", call.params.join(", "), call.result.unwrap_or_default())
            }
            (None, _) if symbol.kind == SymbolKind::Type => format!("type {name}"),
            (None, _) if symbol.ty == Ty::Error => name.to_owned(),
            (None, _) => format!("{name}: {}", self.text(symbol.ty)),
        }
    }

    /// The type of a variable, parameter or attribute, or the result of a function or method.
    pub fn value_type(&self, symbol: Symbol) -> Option<TypeText> {
        let world = self.view.world();
        let ty = match symbol.def() {
            Some(def) => world.ty(world.signature(def)?.result),
            None => symbol.ty,
        };
        // An override may have a narrower inferred result than its parent's method, but an
        // annotation must repeat the parent's.
        let inherited = symbol.def().filter(|_| symbol.kind == SymbolKind::Method);
        let inherited = inherited.and_then(|def| world.overridden(def).found());
        let is_narrowed =
            inherited.is_some_and(|it| !world.is_same(world.ty(it.signature.result), ty));
        (ty != Ty::Error).then(|| {
            let text = self.text(ty);
            // `{` is a synthesised protocol, `?` an error, and `...` a type that was cut short. Without
            // those the type is finite, so that `is_nameable` ends.
            let is_spelt = !text.contains(['{', '?', '.']);
            TypeText { is_writable: is_spelt && !is_narrowed && self.is_nameable(ty), text }
        })
    }

    /// The type of the main expression, if there is one.
    pub fn main_type(&self) -> Option<String> {
        let declaration = self.view.place_of(Def::Main)?;
        let body = self.view.body(declaration);
        Some(
            self.text(
                type_body(self.view.world(), self.view.item(declaration), body).expr(body.root?),
            ),
        )
    }

    /// `None` if the symbol cannot be called. A type is called by `new`.
    pub fn call_signature(&self, symbol: Symbol) -> Option<CallSignature> {
        let world = self.view.world();
        let method = match (symbol.identity, symbol.kind) {
            (Identity::Declared(_), SymbolKind::Attribute | SymbolKind::Protocol) => return None,
            (Identity::Declared(def), _) => return self.declared_signature(def),
            (Identity::Undeclared(receiver, name), _) => world.method(receiver, name),
            _ => world.method(symbol.ty, Name::INVOKE),
        };
        let method = method.found()?;
        let Signature { params, result } = &*method.signature;
        method.def.and_then(|def| self.declared_signature(def)).or_else(|| {
            Some(CallSignature {
                params: params.iter().map(|&param| self.text(world.ty(param))).collect(),
                result: Some(self.text(world.ty(*result))),
            })
        })
    }

    fn declared_signature(&self, def: Def) -> Option<CallSignature> {
        let world = self.view.world();
        let signature = world.signature(def);
        let with_params = match def {
            Def::Type(class) if signature.is_some() => {
                world.constructor_params(class).map_or(def, |(owner, _)| Def::Type(owner))
            }
            _ => def,
        };
        let item = self.item(with_params)?;
        let params = item.body.params().enumerate().map(|(index, (_, param))| {
            let inferred = signature.and_then(|it| it.params.get(index)).map(|&it| world.ty(it));
            let ty = inferred.or(param.annotation.map(|it| world.resolve(it.ty)));
            let ty = ty.filter(|ty| *ty != Ty::Error);
            let sigil = match &*item.header {
                Header::Macro(sigils) => sigils[index].map_or("", Sigil::text),
                _ => "",
            };
            let annotation = ty.map(|ty| format!(": {}", self.text(ty))).unwrap_or_default();
            format!("{sigil}{}{annotation}", param.name)
        });
        let result = (signature.map(|it| world.ty(it.result)))
            .or(item.result.map(|it| world.resolve(it.ty)))
            .filter(|_| !matches!(def, Def::Type(_)));
        Some(CallSignature { params: params.collect(), result: result.map(|ty| self.text(ty)) })
    }

    fn text(&self, ty: Ty) -> String {
        type_text(self.view.world(), ty)
    }

    /// Whether each name in the spelling of `ty` would mean that type. It does not if the program
    /// declares its own `Range`, and `ty` is the built-in one that `range(0, 1)` gives.
    fn is_nameable(&self, ty: Ty) -> bool {
        let world = self.view.world();
        let is_nameable = |signature: &Signature| {
            let mut parts = signature.params.iter().chain([&signature.result]);
            parts.all(|&part| self.is_nameable(world.ty(part)))
        };
        match ty {
            Ty::Class(name) | Ty::Protocol(name) => {
                world.type_named(Name::new(name.as_str())) == Some(ty)
            }
            Ty::Vector(element) | Ty::Iterable(element) => self.is_nameable(*element),
            _ => world.requirements(ty).iter().all(|(_, method)| is_nameable(&method.signature)),
        }
    }
}
