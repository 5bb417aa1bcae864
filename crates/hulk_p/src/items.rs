//! The bodies of a file with their positions, and the facts about them that other bodies use.

use std::sync::Arc;

use hulk_language_kit::{ItemKey, Occurrences, Report, SmolStr, SourceMap};
use hulk_parsing::ast::AstNode;
use hulk_source::{Db, SourceFile, TextRange, TextSize};

use crate::body::{Body, BodyKind, Role, Type};
use crate::check::{Typed, check_body};
use crate::collect::Collector;
use crate::generated::nodes as ast;
use crate::scope::Scope;
use crate::syntax::parse_file;

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Items {
    /// The main block, and then the subprograms.
    pub(crate) bodies: Vec<PlacedBody>,
    keys: Occurrences<usize>,
    /// Where each subprogram, declaration and statement starts.
    pub(crate) boundaries: Vec<TextSize>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct PlacedBody {
    pub(crate) body: Arc<Body>,
    pub(crate) map: SourceMap,
    pub(crate) range: TextRange,
    occurrence: u32,
}

#[salsa::tracked(returns(ref))]
pub(crate) fn items(db: &dyn Db, file: SourceFile) -> Items {
    let program = ast::Program::cast(parse_file(db, file).syntax()).expect("the root is a program");
    let mut items = Items::default();
    let main = Collector::new(&mut items.boundaries).main(&program);
    items.add(main, program.syntax().text_range());
    for node in program.subprograms() {
        if let Some(subprogram) = Collector::new(&mut items.boundaries).subprogram(&node) {
            items.add(subprogram, node.syntax().text_range());
        }
    }
    items.boundaries.sort_unstable();
    items
}

impl Items {
    fn add(&mut self, (body, map): (Body, SourceMap), range: TextRange) {
        let occurrence = self.keys.add("", &body.name.text, self.bodies.len());
        self.bodies.push(PlacedBody { body: Arc::new(body), map, range, occurrence });
    }

    pub(crate) fn main(&self) -> &PlacedBody {
        &self.bodies[0]
    }

    pub(crate) fn subprograms(&self) -> &[PlacedBody] {
        &self.bodies[1..]
    }

    /// The first of that name.
    pub(crate) fn subprogram(&self, name: &str) -> Option<&PlacedBody> {
        Some(&self.bodies[*self.keys.all("", name).first()?])
    }
}

impl PlacedBody {
    pub(crate) fn typed<'db>(&self, db: &'db dyn Db, file: SourceFile) -> &'db Typed {
        check_body(
            db,
            ItemKey::new(
                db,
                file,
                SmolStr::default(),
                self.body.name.text.clone(),
                self.occurrence,
            ),
        )
    }

    pub(crate) fn name_range(&self) -> TextRange {
        self.map[self.body.name.spot]
    }

    /// Whether a syntax error may have changed what a subprogram is declared to be.
    pub(crate) fn has_damaged_header(&self, report: &Report<'_>) -> bool {
        self.body.kind != BodyKind::Main && report.is_damaged(self.name_range())
    }
}

/// The key under which a subprogram or a variable of the program is looked up.
pub(crate) fn name_key<'db>(db: &'db dyn Db, file: SourceFile, name: &SmolStr) -> ItemKey<'db> {
    ItemKey::new(db, file, SmolStr::default(), name.clone(), 0)
}

/// Stands between [`items`], which every edit changes, and the check of one body.
#[salsa::tracked(returns(ref))]
pub(crate) fn body<'db>(db: &'db dyn Db, key: ItemKey<'db>) -> Option<Arc<Body>> {
    let items = items(db, key.file(db));
    Some(Arc::clone(&items.bodies[*items.keys.get(db, key)?].body))
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Signature {
    pub(crate) kind: BodyKind,
    pub(crate) inputs: Vec<Type>,
    pub(crate) outputs: Vec<Type>,
}

#[salsa::tracked(returns(ref))]
pub(crate) fn signature<'db>(db: &'db dyn Db, key: ItemKey<'db>) -> Option<Signature> {
    let body = body(db, key).as_deref()?;
    let [inputs, outputs] = [Role::Input, Role::Output].map(|role| body.types_of(role));
    Some(Signature { kind: body.kind, inputs, outputs })
}

#[salsa::tracked(returns(copy))]
pub(crate) fn program_variable<'db>(db: &'db dyn Db, key: ItemKey<'db>) -> Option<Type> {
    let scope = program_scope(db, key.file(db));
    Some(scope.variables[scope.find(key.name(db))?].ty)
}

#[salsa::tracked(returns(ref))]
fn program_scope(db: &dyn Db, file: SourceFile) -> Scope {
    Scope::of(&items(db, file).main().body, &mut Vec::new())
}
