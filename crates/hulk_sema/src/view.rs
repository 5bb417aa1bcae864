//! A checked program with its positions: all that reports, lowering, dumps and editors see of it.
//!
//! Each public method records what it has read, for [`View::track`]. Keep it so when you add one,
//! or a message that used it will outlive its reason.

mod explanations;
mod searches;

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

use hulk_hir::build::{
    Declaration, DeclarationPlace, Declarations, World, built_in_item, file_declarations,
};
use hulk_hir::collect::{Body, CollectedFile, Expansion, ExpansionId, Item, Site};
use hulk_hir::def::Def;
use hulk_hir::expand::{expanded, expansion};
use hulk_hir::name::Name;
use hulk_source::{Db, SourceFile, Span, TextSize};
use hulk_types::infer::Explainer;

use crate::Program;
use crate::dependencies::Recording;

pub struct View<'a> {
    pub(crate) db: &'a dyn Db,
    pub(crate) program: &'a Program,
    pub(crate) declarations: &'a Declarations,
    pub(crate) recording: RefCell<Option<Recording>>,
    world: World<'a>,
    explainer: Explainer<'a>,
}

impl<'a> View<'a> {
    pub(crate) fn new(db: &'a dyn Db, program: &'a Program) -> View<'a> {
        let indexer = program.indexer();
        View {
            db,
            program,
            declarations: indexer.declarations(),
            recording: RefCell::default(),
            world: World::new(db, indexer.index()).with_inferred_types(),
            explainer: Explainer::new(program.solver(), db, indexer.index()),
        }
    }

    /// It knows the inferred types.
    pub fn world(&self) -> &World<'a> {
        &self.world
    }

    /// Empty for a built-in. More than one is a mistake, and they are in no order.
    pub fn places(&self, def: Def) -> &'a [DeclarationPlace] {
        let places = self.declarations.places(def);
        self.record(|recording| {
            self.world.note(def.top_level_name());
            for &place in places {
                recording.add_place(place);
            }
        });
        places
    }

    /// `None` for a built-in, and for what is not declared exactly once.
    pub fn place_of(&self, def: Def) -> Option<DeclarationPlace> {
        match *self.places(def) {
            [only] => Some(only),
            _ => None,
        }
    }

    /// The declarations of a file, in order, with the main expression last.
    pub(crate) fn places_in(
        &self,
        file: SourceFile,
    ) -> impl Iterator<Item = DeclarationPlace> + use<> {
        (0..self.collected(file).items().len())
            .map(move |position| DeclarationPlace { file, position })
    }

    /// A file's items and syntax errors. Whatever uses them is outdated by any edit to the file.
    pub fn collected(&self, file: SourceFile) -> &'a CollectedFile {
        self.read_place(DeclarationPlace { file, position: usize::MAX });
        self.declarations.file(file)
    }

    pub fn item(&self, place: DeclarationPlace) -> &'a Item {
        self.read_place(place);
        self.declarations.item(place)
    }

    /// Of a built-in too.
    pub fn item_of(&self, def: Def) -> Option<&'a Item> {
        match self.place_of(def) {
            Some(place) => Some(self.item(place)),
            None => built_in_item(def).map(|item| &**item),
        }
    }

    /// The members of the type or protocol at `place`, in order.
    pub fn members(&self, place: DeclarationPlace) -> &'a [Arc<Item>] {
        let members = self.declarations.members(place);
        // A new member would come right after the last.
        self.read_place(DeclarationPlace { position: place.position + members.len() + 1, ..place });
        members
    }

    /// With its macro calls replaced.
    pub fn body(&self, place: DeclarationPlace) -> &'a Body {
        expanded(&self.world, self.query_key(place), self.item(place)).body
    }

    /// Where a site is in the declaration's own text. For a macro's text that is the call.
    pub fn span(&self, place: DeclarationPlace, site: Site) -> Span {
        self.read_place(place);
        let own = site.expansion.map_or(site, |id| self.expansion(place, id).call);
        Span::new(place.file, self.declarations.source_map(place).range(own))
    }

    /// Where a site is in a macro's text, if it is, and the name of that macro.
    pub fn span_in_macro(&self, place: DeclarationPlace, site: Site) -> Option<(Name, Span)> {
        let name = self.expansion(place, site.expansion?).macro_name;
        let site = Site { expansion: None, ..site };
        Some((name, self.span(self.place_of(Def::Function(name))?, site)))
    }

    /// Where a site is written, be that in the declaration or in a macro.
    pub fn written_span(&self, place: DeclarationPlace, site: Site) -> Span {
        self.span_in_macro(place, site).map_or_else(|| self.span(place, site), |(_, span)| span)
    }

    pub fn name_span(&self, def: Def) -> Option<Span> {
        Some(self.span(self.place_of(def)?, Site::NAME))
    }

    /// A piece of the source.
    pub fn text(&self, span: Span) -> &'a str {
        let text = &span.file.text(self.db)[span.range];
        self.record(|recording| recording.rest.quotes.push((span, text.into())));
        text
    }

    /// Whatever uses this is outdated by any edit to the file, so prefer [`View::text`].
    pub fn whole_text(&self, file: SourceFile) -> &'a str {
        self.read_place(DeclarationPlace { file, position: usize::MAX });
        file.text(self.db)
    }

    pub fn path(&self, file: SourceFile) -> &'a Path {
        file.path(self.db)
    }

    /// Orders files by path, which is the same on every run.
    pub fn file_order(&self, file: SourceFile) -> usize {
        self.program.file_order(self.db)[&file]
    }

    /// Orders spans by file and position.
    pub fn span_order(&self, span: Span) -> (usize, TextSize, TextSize) {
        (self.file_order(span.file), span.range.start(), span.range.end())
    }

    fn read_place(&self, place: DeclarationPlace) {
        self.record(|recording| recording.add_place(place));
    }

    fn query_key(&self, place: DeclarationPlace) -> Declaration<'a> {
        file_declarations(self.db, self.program.program_file(place.file))[place.position]
    }

    fn expansion(&self, place: DeclarationPlace, id: ExpansionId) -> Expansion {
        // Which call an id stands for depends on all that the expansion of the body did.
        if self.recording.borrow().is_some() {
            return self.body(place).expansion(id);
        }
        expansion(self.db, self.query_key(place), id)
    }
}
