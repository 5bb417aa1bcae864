//! Says what each name in a file stands for, for editors.

mod built_ins;
mod candidates;

use hulk_language_kit::Name;
use hulk_language_kit::index::{
    EditorSupport, Index, Symbol, SymbolId, TokenClass, enclosing, written_tokens,
};
use hulk_source::{Db, Role, SourceFile, SymbolKind, TextSize};
use la_arena::ArenaMap;

use crate::check::{Typed, check_body};
use crate::class_table::{Classes, may_change_signature};
use crate::generated::kinds::{SyntaxKind, SyntaxNode};
use crate::hierarchy::{ClassId, Type};
use crate::items::{MemberId, PlacedMember};
use crate::member::{Call, ExprKind, LocalId, Member};
use crate::syntax::parse_file;

pub const EDITOR_SUPPORT: EditorSupport =
    EditorSupport { index, candidates: candidates::candidates };

fn index(db: &dyn Db, file: SourceFile) -> Index {
    let (parse, classes) = (parse_file(db, file), Classes::of(db, file));
    let mut indexer = Indexer {
        classes,
        root: parse.syntax(),
        index: Index::new(parse, classify),
        class_symbols: Vec::new(),
        receivers: Vec::new(),
        member_symbols: ArenaMap::default(),
    };
    indexer.declare_classes();
    indexer.link_redefinitions();
    indexer.mention_types();
    for (_, placed) in classes.items.written_members() {
        indexer.body(placed, check_body(db, classes.items.key(db, file, placed)).as_ref());
    }
    indexer.index
}

fn classify(kind: SyntaxKind) -> TokenClass {
    match kind {
        SyntaxKind::IDENT | SyntaxKind::TYPE_NAME => TokenClass::Name,
        SyntaxKind::INT => TokenClass::Number,
        SyntaxKind::STRING => TokenClass::String,
        _ if kind.is_keyword() => TokenClass::Keyword,
        _ => TokenClass::Punctuation,
    }
}

struct Indexer<'db> {
    classes: Classes<'db>,
    root: SyntaxNode,
    index: Index,
    /// In the order of [`ClassId`].
    class_symbols: Vec<SymbolId>,
    /// The `self` of each class, in the same order.
    receivers: Vec<SymbolId>,
    member_symbols: ArenaMap<MemberId, SymbolId>,
}

impl Indexer<'_> {
    fn declare_classes(&mut self) {
        let classes = self.classes;
        for (id, class) in classes.items.classes() {
            let owner = self.declare(class.name.range, class_symbol(classes, id));
            self.class_symbols.push(owner);
            self.receivers.push(self.index.symbols.alloc(built_ins::receiver()));
            for (member, placed) in classes.items.members_of(id) {
                let symbol = Symbol { owner: Some(owner), ..member_symbol(classes, member) };
                let symbol = self.declare(placed.name_range(), symbol);
                self.member_symbols.insert(member, symbol);
            }
        }
    }

    fn declare(&mut self, name: hulk_source::TextRange, symbol: Symbol) -> SymbolId {
        use SyntaxKind::{ATTRIBUTE, CLASS, METHOD};
        // The places of a built-in are in the prelude, and not in this file.
        if symbol.built_in.is_some() {
            return self.index.symbols.alloc(symbol);
        }
        let extent = enclosing(&self.root, name, &[CLASS, METHOD, ATTRIBUTE]);
        self.index.declare(name, Symbol { extent, ..symbol })
    }

    /// From the root class down, so that a parent's method already knows its own original.
    fn link_redefinitions(&mut self) {
        let classes @ Classes { items, hierarchy, .. } = self.classes;
        for &class in &hierarchy.preorder {
            let Some(parent) = hierarchy.parent(class) else { continue };
            for (id, placed) in items.members_of(class).filter(|(_, it)| it.member.is_method()) {
                let name = &placed.member.name.text;
                let Some(inherited) = classes.method(parent, name) else { continue };
                if may_change_signature(name)
                    && classes.signature(id) != classes.signature(inherited)
                {
                    continue;
                }
                let (symbols, inherited) =
                    (&mut self.index.symbols, self.member_symbols[inherited]);
                let original = symbols[inherited].original.unwrap_or(inherited);
                symbols[self.member_symbols[id]].original = Some(original);
            }
        }
    }

    /// A class name means the same everywhere, so these are found among the tokens.
    fn mention_types(&mut self) {
        let special = built_ins::special_types().map(|symbol| self.index.symbols.alloc(symbol));
        for token in written_tokens(&self.root).filter(|it| it.kind() == SyntaxKind::TYPE_NAME) {
            if token.parent().is_some_and(|parent| parent.kind() == SyntaxKind::CLASS) {
                continue;
            }
            let special =
                special.into_iter().find(|it| self.index.symbols[*it].name == token.text());
            let class = self.classes.hierarchy.class_named(token.text());
            if let Some(symbol) = class.map(|class| self.class_symbols[class.index()]).or(special) {
                self.index.mention(token.text_range(), symbol, Role::Use);
            }
        }
    }

    fn body(&mut self, placed: &PlacedMember, typed: Option<&Typed>) {
        let (PlacedMember { member, map, class, .. }, classes) = (placed, self.classes);
        let mut locals = ArenaMap::<LocalId, SymbolId>::default();
        for (id, local) in member.locals.iter() {
            locals.insert(id, self.index.declare(map[local.name.spot], local_symbol(member, id)));
        }
        let Some(typed) = typed else { return };
        for (id, expr) in member.exprs.iter() {
            let of_member = |member: Option<MemberId>| Some(self.member_symbols[member?]);
            let (spot, symbol) = match &expr.kind {
                // Parentheses are part of an expression's range.
                ExprKind::SelfValue if map[expr.spot].len() == TextSize::of("self") => {
                    (expr.spot, Some(self.receivers[class.index()]))
                }
                ExprKind::Variable(name) => {
                    let local = typed.locals.get(id).map(|local| locals[*local]);
                    (name.spot, local.or_else(|| of_member(classes.attribute(*class, &name.text))))
                }
                ExprKind::Field { receiver, name } => {
                    let owner = typed.types.get(*receiver).and_then(|ty| ty.class(*class));
                    (name.spot, of_member(owner.and_then(|it| classes.attribute(it, &name.text))))
                }
                ExprKind::Call(call) => {
                    let owner = dispatch_class(classes, *class, typed, call);
                    let method = owner.and_then(|owner| classes.method(owner, &call.name.text));
                    let of_io = || {
                        classes
                            .method(ClassId::IO, &call.name.text)
                            .filter(|_| call.receiver.is_none())
                    };
                    (call.name.spot, of_member(method.or_else(of_io)))
                }
                _ => continue,
            };
            if let Some(symbol) = symbol {
                self.index.mention(map[spot], symbol, Role::Use);
            }
        }
    }
}

/// The class in which a call inside `current` looks its method up.
fn dispatch_class(
    classes: Classes<'_>,
    current: ClassId,
    typed: &Typed,
    call: &Call,
) -> Option<ClassId> {
    match (&call.ancestor, call.receiver) {
        (Some(ancestor), _) => classes.hierarchy.class_named(&ancestor.text),
        (None, Some(receiver)) => Type::class(*typed.types.get(receiver)?, current),
        (None, None) => Some(current),
    }
}

fn class_symbol(classes: Classes<'_>, id: ClassId) -> Symbol {
    let class = classes.items.class(id);
    let name = &class.name.text;
    let signature = match &class.parent {
        Some(parent) => format!("class {name} inherits {}", parent.text),
        None => format!("class {name}"),
    };
    let built_in = id.is_built_in().then(|| built_ins::describe(name));
    Symbol { built_in, ..Symbol::new(name, SymbolKind::Type, signature) }
}

fn member_symbol(classes: Classes<'_>, id: MemberId) -> Symbol {
    let PlacedMember { member, class, .. } = classes.member(id);
    let kind = if member.is_method() { SymbolKind::Method } else { SymbolKind::Attribute };
    let built_in = class.is_built_in().then(|| built_ins::describe(&member.name.text));
    Symbol { built_in, ..Symbol::new(&member.name.text, kind, classes.header(id)) }
}

fn local_symbol(member: &Member, id: LocalId) -> Symbol {
    // The parameters are the first locals.
    let is_parameter = member.parameters().last().is_some_and(|last| id <= *last);
    let kind = if is_parameter { SymbolKind::Parameter } else { SymbolKind::Variable };
    let local = &member.locals[id];
    let ty = local.ty.as_ref().map_or("?", |ty: &Name| &ty.text);
    Symbol::new(&local.name.text, kind, format!("{} : {ty}", local.name.text))
}
