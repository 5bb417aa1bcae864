//! Checks what a declaration says outside its body: names, parents, overrides and restatements.

use hulk_hir::build::{Method, Misfit};
use hulk_hir::collect::{Header, Ident, LocalId, LocalKind, Site};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::{Signature, Ty, TypeRef};
use hulk_syntax::ast::Sigil;
use rustc_hash::FxHashMap;

use super::Checker;
use super::expected::Expected;
use super::typing::LocalSource;
use crate::problem::{Because, ProblemKind};

impl Checker<'_> {
    pub(super) fn declaration(&mut self) {
        let (world, item, body) = (self.world, self.item, self.body);
        for &Ident { name, site } in &item.type_mentions {
            match world.type_named(name) {
                None if self.has_nameless_declaration(Def::Type) => {}
                None => self.report(site, ProblemKind::UndefinedType(name)),
                Some(Ty::Boolean) => self.report(site, ProblemKind::BoolAlias),
                Some(_) => {}
            }
        }
        if !matches!(item.def, Def::Attribute { .. }) {
            self.repeated_params(body.params().map(|(id, _)| id));
        }
        self.params();

        let mut because = Because::InferredResult;
        match (&*item.header, item.def) {
            (Header::Type(_) | Header::Protocol { .. }, _) => self.type_header(),
            (Header::Macro(sigils), _) => self.macro_header(sigils),
            (_, Def::Method { .. }) if body.root.is_none() => self.protocol_method(),
            (_, Def::Method { .. }) if item.owner_inherits => {
                if let Some(Method { def: Some(def), signature }) =
                    world.overridden(item.def).found()
                {
                    self.override_of(def, &signature);
                    because = Because::Overrides(def);
                }
            }
            _ => {}
        }

        let expected = match (item.result, item.def) {
            (Some(it), Def::Attribute { .. }) => {
                Expected::written(world.resolve(it.ty), Because::Annotation(it.site))
            }
            (Some(it), _) => Expected::written(world.resolve(it.ty), Because::Result(it.site)),
            (None, Def::Main | Def::Type(_)) => None,
            (None, def) => world.signature(def).and_then(|it| self.expected(it.result, because)),
        };
        if let Some(root) = body.root {
            self.check(root, expected);
        }
    }

    fn params(&mut self) {
        let (world, def) = (self.world, self.item.def);
        for (id, local) in self.body.locals.iter() {
            match local.kind {
                // A macro's argument keeps its own type, which may be a subtype of the annotation.
                // So only a primitive annotation, which has no subtypes, tells the type.
                LocalKind::Param(_) if self.is_in_macro() => {
                    let ty = local
                        .annotation
                        .map(|it| world.resolve(it.ty))
                        .filter(|ty| ty.is_primitive());
                    self.declare(id, ty.unwrap_or(Ty::Error), LocalSource::Annotation);
                }
                LocalKind::Param(_) if local.annotation.is_some() => self.declare_param(id, None),
                LocalKind::Param(index) => {
                    let signature = world.signature(def.parameter_owner());
                    self.declare_param(
                        id,
                        signature.and_then(|it| it.params.get(index as usize).copied()),
                    );
                }
                LocalKind::Receiver => self.declare(id, world.receiver(def), LocalSource::Fixed),
                LocalKind::LambdaParam | LocalKind::Variable => break,
            }
        }
    }

    pub(super) fn repeated_params(&mut self, params: impl Iterator<Item = LocalId>) {
        let mut seen = FxHashMap::default();
        let mut params = params.map(|id| self.body.locals[id]).peekable();
        while let Some(param) = params.next() {
            match seen.get(&param.name) {
                Some(&first) => {
                    self.report(param.site, ProblemKind::RepeatedParam { name: param.name, first })
                }
                // Nothing can repeat the last one. Skipping it saves an allocation for `f(x)`.
                None if params.peek().is_some() && param.name != Name::MISSING => {
                    seen.insert(param.name, param.site);
                }
                None => {}
            }
        }
    }

    fn type_header(&mut self) {
        let (world, item, name) = (self.world, self.item, self.item.def.name());
        if TypeRef::Named(name).as_fixed().is_some() {
            return self.report(Site::NAME, ProblemKind::ReservedType(name));
        }
        for parent in &item.parents {
            match (world.type_named(parent.name), item.header.is_protocol()) {
                (None | Some(Ty::Error), _)
                | (Some(Ty::Protocol(_)), true)
                | (Some(Ty::Class(_) | Ty::Object), false) => {}
                (Some(other), _) => self.report(parent.site, ProblemKind::InvalidParent(other)),
            }
        }
        if item.parents.is_empty() || !world.is_declared_once(item.def) {
            return;
        }
        if let Some(members) = world.cycle_through(name) {
            // Every type in the cycle finds it, so only the first one reports it.
            let parent = item.parents.iter().find(|parent| members.contains(&parent.name));
            if let Some(parent) = parent.filter(|_| members[0] == name) {
                self.report(parent.site, ProblemKind::Cycle(members.to_vec()));
            }
        } else if item.header.is_protocol() {
            self.clashing_parents(name);
        } else {
            self.near_overrides(name);
        }
    }

    /// Reports a method that the protocol inherits in two versions, neither of which can stand for
    /// the other. If one parent brings both, that parent has reported it.
    fn clashing_parents(&mut self, protocol: Name) {
        let world = self.world;
        let brings_both = |parent: &Ident, pair: &[(Name, Name)]| {
            matches!(world.type_named(parent.name), Some(Ty::Protocol(parent))
                if pair.iter().all(|it| world.protocol_methods(parent).methods.contains(it)))
        };
        for pair in world
            .protocol_methods(protocol)
            .methods
            .windows(2)
            .filter(|pair| pair[0].0 == pair[1].0)
        {
            let defs = [pair[0], pair[1]].map(|(name, owner)| Def::Method { owner, name });
            if let [Some(a), Some(b)] = defs.map(|def| world.signature(def))
                && world.misfit(a, b).is_some()
                && world.misfit(b, a).is_some()
                && !self.item.parents.iter().any(|parent| brings_both(parent, pair))
            {
                self.report(Site::NAME, ProblemKind::ClashingParents(defs));
            }
        }
    }

    fn macro_header(&mut self, sigils: &[Option<Sigil>]) {
        let early = self.body.params().zip(&sigils[..sigils.len().saturating_sub(1)]);
        for ((_, param), _) in early.filter(|(_, sigil)| **sigil == Some(Sigil::Block)) {
            self.report(param.site, ProblemKind::BlockParamNotLast(param.name));
        }
    }

    /// Its parameters must be annotated. If it restates an inherited method, it must fit that one.
    fn protocol_method(&mut self) {
        let (world, def) = (self.world, self.item.def);
        for (_, param) in self.body.params().filter(|(_, param)| param.annotation.is_none()) {
            self.report(param.site, ProblemKind::UnannotatedProtocolParam(param.name));
        }
        let owner = def.top_level_name();
        let (Some(own), Some(header)) =
            (world.signature(def), world.declared(Def::Type(owner)).header())
        else {
            return;
        };
        if !self.item.owner_inherits || world.cycle_through(owner).is_some() {
            return;
        }
        let parents = header.parents().iter().filter_map(|&parent| world.type_named(parent));
        let inherited = parents
            .filter(|ty| matches!(ty, Ty::Protocol(_)))
            .flat_map(|ty| world.requirements(ty));
        let mut originals = inherited.filter(|(name, _)| *name == def.name());
        let broken =
            originals.find_map(|(_, it)| Some((it.def?, world.misfit(own, &it.signature)?)));
        if let Some((original, misfit)) = broken {
            self.report(self.misfit_site(misfit), ProblemKind::BadRestatement { original, misfit });
        }
    }

    fn override_of(&mut self, overridden: Def, inherited: &Signature) {
        let world = self.world;
        let Some(own) = world.signature(self.item.def) else { return };
        let (required, found) = (world.ty(inherited.result), world.ty(own.result));
        let mut params = (inherited.params.iter().zip(&own.params).enumerate())
            .map(|(index, (&required, &found))| (index, world.ty(required), world.ty(found)));
        let misfit = if inherited.params.len() != own.params.len() {
            Misfit::Arity { required: inherited.params.len(), found: own.params.len() }
        } else if let Some((index, required, found)) =
            params.find(|&(_, a, b)| !world.is_same(a, b))
        {
            Misfit::Param { index, required, found }
        } else if !world.conforms(found, required) {
            Misfit::Result { required, found }
        } else {
            if let Some(annotation) = self.item.result.filter(|_| !world.is_same(found, required)) {
                let problem = ProblemKind::NarrowerOverride {
                    overridden,
                    inherited: required,
                    written: found,
                };
                self.report(annotation.site, problem);
            }
            return;
        };
        self.report(self.misfit_site(misfit), ProblemKind::OverrideMismatch { overridden, misfit });
    }

    /// The annotation that a misfit is about, or else the method's name.
    fn misfit_site(&self, misfit: Misfit) -> Site {
        let annotation = match misfit {
            Misfit::Arity { .. } => None,
            Misfit::Param { index, .. } => {
                self.body.params().nth(index).and_then(|(_, param)| param.annotation)
            }
            Misfit::Result { .. } => self.item.result,
        };
        annotation.map_or(Site::NAME, |it| it.site)
    }
}
