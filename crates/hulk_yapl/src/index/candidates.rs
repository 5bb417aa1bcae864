//! The names and keywords that can stand at a place.

use hulk_language_kit::Spot;
use hulk_language_kit::index::{Candidates, Symbol, token_before};
use hulk_source::{Db, SourceFile, TextRange};

use super::{built_ins, class_symbol, dispatch_class, local_symbol, member_symbol};
use crate::check::check_body;
use crate::class_table::Classes;
use crate::generated::kinds::SyntaxKind::*;
use crate::hierarchy::ClassId;
use crate::items::PlacedMember;
use crate::member::{ExprId, ExprKind, LocalId};
use crate::syntax::parse_file;

const BEFORE_AN_OPERAND: &[&str] =
    &["let", "if", "while", "case", "new", "isvoid", "not", "true", "false"];
const AFTER_AN_OPERAND: &[&str] = &["then", "else", "fi", "loop", "pool", "in", "of", "and", "or"];

pub(super) fn candidates(db: &dyn Db, file: SourceFile, hole: TextRange) -> Option<Candidates> {
    let classes = Classes::of(db, file);
    let Some(previous) = token_before(&parse_file(db, file).syntax(), hole) else {
        return Some(Candidates::keywords(&["class"]));
    };
    let keywords: &[&str] = match (previous.kind(), previous.parent()?.kind()) {
        (COLON | NEW_KW | INHERITS_KW | AT, _) => {
            let is_parent = previous.kind() == INHERITS_KW;
            let all = classes.items.classes().filter(|(id, _)| !(is_parent && id.is_basic()));
            let mut symbols = Vec::from_iter(all.map(|(id, _)| class_symbol(classes, id)));
            let [self_type, void] = built_ins::special_types();
            symbols.extend(matches!(previous.kind(), COLON | NEW_KW).then_some(self_type));
            symbols.extend(previous.parent().filter(|it| it.kind() == METHOD).map(|_| void));
            return Some(Candidates { symbols, keywords: &[] });
        }
        (SEMICOLON, CLASS) => &["class"],
        (SEMICOLON, BRANCH) => &["esac"],
        (TYPE_NAME, CLASS) => &["inherits"],
        // A new name, which only its author knows.
        (CLASS_KW | LET_KW | OF_KW, _) | (COMMA, LET) | (L_BRACE, CLASS) => &[],
        (SEMICOLON, METHOD | ATTRIBUTE) | (L_PAREN | COMMA, METHOD) => &[],
        (IDENT | TYPE_NAME | INT | STRING | TRUE_KW | FALSE_KW, _)
        | (R_PAREN | R_BRACE | FI_KW | POOL_KW | ESAC_KW, _) => AFTER_AN_OPERAND,
        _ => {
            let mut members = classes.items.written_members();
            return members.find_map(|(_, placed)| in_member(db, file, placed, hole));
        }
    };
    Some(Candidates::keywords(keywords))
}

/// `None` unless the name at `hole` is part of an expression of this member.
fn in_member(
    db: &dyn Db,
    file: SourceFile,
    placed: &PlacedMember,
    hole: TextRange,
) -> Option<Candidates> {
    let is_hole = |spot: Spot| placed.map[spot] == hole;
    let kind = placed.member.exprs.values().map(|expr| &expr.kind).find(|kind| match kind {
        ExprKind::Variable(name) | ExprKind::Field { name, .. } => is_hole(name.spot),
        ExprKind::Call(call) => is_hole(call.name.spot),
        _ => false,
    })?;
    let classes = Classes::of(db, file);
    let typed = check_body(db, classes.items.key(db, file, placed)).as_ref()?;
    let owner = match kind {
        ExprKind::Field { receiver, .. } => typed.types.get(*receiver)?.class(placed.class),
        ExprKind::Call(call) if call.receiver.is_some() => {
            dispatch_class(classes, placed.class, typed, call)
        }
        _ => {
            let locals = locals_at(placed, hole).into_iter();
            let mut symbols = Vec::from_iter(locals.map(|id| local_symbol(&placed.member, id)));
            symbols.push(built_ins::receiver());
            symbols.extend(members_of(classes, placed.class));
            return Some(Candidates { symbols, keywords: BEFORE_AN_OPERAND });
        }
    };
    Some(Candidates { symbols: members_of(classes, owner?).collect(), keywords: &[] })
}

/// Its own first, and then those of each ancestor.
fn members_of(classes: Classes<'_>, class: ClassId) -> impl Iterator<Item = Symbol> {
    let members =
        classes.hierarchy.ancestry(class).flat_map(move |it| classes.items.members_of(it));
    members.map(move |(id, _)| member_symbol(classes, id))
}

/// Innermost first.
fn locals_at(placed: &PlacedMember, hole: TextRange) -> Vec<LocalId> {
    let PlacedMember { member, map, .. } = placed;
    let range = |id: ExprId| map[member.exprs[id].spot];
    let mut locals = member.parameters().to_vec();
    for (_, expr) in member.exprs.iter().filter(|(id, _)| range(*id).contains_range(hole)) {
        match &expr.kind {
            ExprKind::Let { bindings, .. } => {
                // A variable is in scope after its initialiser.
                for &(local, initialiser) in bindings {
                    let last_part = initialiser.map_or(map[member.locals[local].name.spot], range);
                    locals.extend((last_part.end() <= hole.start()).then_some(local));
                }
            }
            ExprKind::Case { branches, .. } => {
                let taken = branches.iter().filter(|(_, body)| range(*body).contains_range(hole));
                locals.extend(taken.map(|(local, _)| *local));
            }
            _ => {}
        }
    }
    // Locals are numbered in the order of the text.
    locals.sort_unstable_by(|a, b| b.cmp(a));
    locals
}
