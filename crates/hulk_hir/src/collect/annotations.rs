//! Lowers written types, and notes each name in them for the checker to look up.

use hulk_source::TextRange;
use hulk_syntax::ast::{self, Down, Typed};

use super::lowering::Lowering;
use super::{Annotation, Ident};
use crate::interned::Interned;
use crate::name::Name;
use crate::ty::TypeRef;

impl Lowering {
    pub(super) fn annotation(&mut self, ty: ast::Type<Down<'_>>) -> Annotation {
        let site = self.site(ty.text_range());
        Annotation { ty: self.type_ref(Some(ty)), site }
    }

    pub(super) fn required_type(
        &mut self,
        ty: Option<ast::Type<Down<'_>>>,
        parent: TextRange,
    ) -> Annotation {
        match ty {
            Some(ty) => self.annotation(ty),
            None => Annotation { ty: TypeRef::Missing, site: self.site(parent) },
        }
    }

    pub(super) fn type_name(
        &mut self,
        name: Option<ast::NameRef<Down<'_>>>,
        fallback: TextRange,
    ) -> Ident {
        let ident = self.name_ref(name, fallback);
        self.mention(ident)
    }

    fn mention(&mut self, written: Ident) -> Ident {
        let ident = Ident { name: self.global(written.name), ..written };
        if ident.name != Name::MISSING && TypeRef::Named(ident.name).as_fixed().is_none() {
            self.type_mentions.push(ident);
        }
        ident
    }

    fn type_ref(&mut self, ty: Option<ast::Type<Down<'_>>>) -> TypeRef {
        match ty {
            None | Some(ast::Type::ErrorType(_)) => TypeRef::Missing,
            Some(ast::Type::NameType(it)) => {
                let name = Name::new(it.text());
                if TypeRef::Named(name).as_fixed().is_some() {
                    return TypeRef::Named(name);
                }
                let site = self.site(it.text_range());
                TypeRef::Named(self.mention(Ident { name, site }).name)
            }
            Some(ast::Type::ParenType(it)) => self.type_ref(it.ty()),
            Some(ast::Type::VectorType(it)) => TypeRef::vector(self.type_ref(it.element())),
            Some(ast::Type::IterableType(it)) => {
                TypeRef::Iterable(Interned::new(self.type_ref(it.element())))
            }
            Some(ast::Type::FunctionType(it)) => {
                let params = it.param_type_list().into_iter().flat_map(|list| list.types());
                let params = params.map(|param| self.type_ref(Some(param))).collect();
                TypeRef::Function(Interned::new((params, self.type_ref(it.result()))))
            }
        }
    }
}
