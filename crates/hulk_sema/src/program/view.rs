//! A checked program with its positions, for what comes after checking: reports, dumps, lowering.

use hulk_source::{Db, SourceFile, Span};

use super::declarations::Declarations;
use crate::build::{Index, World, built_in_item};
use crate::collect::{Body, Declaration, Item, Site, collect_file};
use crate::def::Def;
use crate::expand::{expanded, expansion};
use crate::infer::{Explainer, Home, Solver};
use crate::name::Name;

pub(crate) struct View<'a> {
    pub(crate) db: &'a dyn Db,
    /// It knows the inferred types.
    pub(crate) world: World<'a>,
    pub(crate) declarations: &'a Declarations,
    index: Index,
    solver: &'a Solver,
}

impl<'a> View<'a> {
    pub(super) fn new(
        db: &'a dyn Db,
        index: Index,
        declarations: &'a Declarations,
        solver: &'a Solver,
    ) -> View<'a> {
        View { db, world: World::new(db, index).with_inferred_types(), declarations, index, solver }
    }

    pub(crate) fn explainer(&self) -> Explainer<'a> {
        Explainer::new(self.solver, self.db, self.index)
    }

    /// `None` for a built-in, and for what is not declared exactly once.
    pub(crate) fn home(&self, def: Def) -> Option<Home> {
        match *self.declarations.homes(def) {
            [only] => Some(only),
            _ => None,
        }
    }

    /// The declarations of a file, in order, with the main expression last.
    pub(crate) fn homes_in(&self, file: SourceFile) -> impl Iterator<Item = Home> {
        (0..collect_file(self.db, file).declarations.len())
            .map(move |position| Home { file, position })
    }

    pub(crate) fn item(&self, home: Home) -> &'a Item {
        self.declarations.item(home)
    }

    /// Of a built-in too.
    pub(crate) fn item_of(&self, def: Def) -> Option<&'a Item> {
        match self.home(def) {
            Some(home) => Some(self.item(home)),
            None => built_in_item(def).map(|item| &**item),
        }
    }

    pub(crate) fn declaration(&self, home: Home) -> Declaration<'a> {
        collect_file(self.db, home.file).declarations[home.position]
    }

    /// With its macro calls replaced.
    pub(crate) fn body(&self, home: Home) -> &'a Body {
        expanded(&self.world, self.declaration(home), self.item(home)).body
    }

    /// Where a site is in the declaration's own text. For a macro's text that is the call.
    pub(crate) fn span(&self, home: Home, site: Site) -> Span {
        let own =
            site.expansion.map_or(site, |id| expansion(self.db, self.declaration(home), id).call);
        Span::new(home.file, collect_file(self.db, home.file).source_maps[home.position].range(own))
    }

    /// Where a site is in a macro's text, if it is.
    pub(crate) fn span_in_macro(&self, home: Home, site: Site) -> Option<(Name, Span)> {
        let name = expansion(self.db, self.declaration(home), site.expansion?).macro_name;
        Some((name, self.span(self.home(Def::Function(name))?, Site { expansion: None, ..site })))
    }

    /// Where a site is written, be that in the declaration or in a macro.
    pub(crate) fn written_span(&self, home: Home, site: Site) -> Span {
        self.span_in_macro(home, site).map_or_else(|| self.span(home, site), |(_, span)| span)
    }

    pub(crate) fn name_span(&self, def: Def) -> Option<Span> {
        Some(self.span(self.home(def)?, Site::NAME))
    }

    /// Orders spans in the same way on every run.
    pub(crate) fn position(&self, span: Span) -> impl Ord + use<'a> {
        (span.file.path(self.db), span.range.start(), span.range.end())
    }
}
