//! The first stage: a file's declarations, each as an [`Item`] without positions.

mod annotations;
mod body;
mod declarations;
mod expressions;
mod item;
mod lowering;

use std::sync::Arc;

use hulk_source::{Db, Diagnostic, SourceFile, TextRange};
use hulk_syntax::ast::{self, AstNode};

pub(crate) use body::*;
pub(crate) use declarations::lower_file;
pub(crate) use item::*;
pub(crate) use lowering::Namespace;

use crate::build::{Membership, World, membership};
use crate::def::Def;

/// A function, macro, type, protocol, member or main expression. It is the key of the queries that
/// work on one body, and keeps its identity when the text around it moves.
#[salsa::tracked]
pub(crate) struct Declaration<'db> {
    #[returns(copy)]
    def: Def,
    #[returns(copy)]
    membership: Membership,
    #[tracked]
    pub(crate) item: Arc<Item>,
}

impl<'db> Declaration<'db> {
    /// Its program, as written.
    pub(crate) fn world(self, db: &'db dyn Db) -> World<'db> {
        let index = self.membership(db).index(db);
        World::new(db, index.expect("only a program asks about a body, and only about its own"))
    }
}

/// Where each [`Site`] of one item is in its file.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct SourceMap(Box<[TextRange]>);

impl SourceMap {
    pub(crate) fn range(&self, site: Site) -> TextRange {
        self.0[site.index as usize]
    }

    /// Whether one of its sites in `text` is `name`.
    pub(crate) fn spells(&self, text: &str, name: &str) -> bool {
        self.0.iter().any(|&site| &text[site] == name)
    }

    pub(crate) fn touches(&self, range: TextRange) -> bool {
        self.0.iter().any(|site| site.intersect(range).is_some())
    }
}

/// It holds positions, so no query reads it: only the driver and the reports do.
#[derive(PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Collected<'db> {
    pub(crate) declarations: Vec<Declaration<'db>>,
    /// One for each declaration.
    pub(crate) source_maps: Vec<SourceMap>,
    pub(crate) syntax_errors: Vec<Diagnostic>,
    pub(crate) ends_in_main: bool,
}

/// Drops the tree when it is done, since trees would take more memory than all the rest.
#[salsa::tracked(no_eq)]
pub(crate) fn collect_file(db: &dyn Db, file: SourceFile) -> Collected<'_> {
    let parse = hulk_syntax::parse(file.text(db));
    let membership = membership(db, file);
    let (declarations, source_maps) = lower_file(&parse, Namespace::Program)
        .into_iter()
        .map(|(item, map)| (Declaration::new(db, item.def, membership, Arc::new(item)), map))
        .unzip();
    // A stray expression in a broken library is no main. A file without errors may have one early.
    let ends_in_main = if parse.has_errors() {
        parse.syntax().last_child().is_some_and(|last| ast::Expr::can_cast(last.kind()))
    } else {
        parse.downward().exprs().next().is_some()
    };
    let syntax_errors = parse.errors().iter().map(|error| error.to_diagnostic(file)).collect();
    Collected { declarations, source_maps, syntax_errors, ends_in_main }
}
