//! The wording of every YAPL diagnostic.

mod bodies;
mod declarations;
mod mismatch;
mod names;
mod syntax;

use hulk_language_kit::{Report, Site, quote};
use hulk_source::{Code, Db, Diagnostic, SourceFile, TextRange};

use crate::class_table::Classes;
use crate::hierarchy::{BadType, ClassId, Type, TypeUse};
use crate::items::MemberId;

/// The messages of run-time errors, around the name of a class.
pub(crate) mod run_time {
    use hulk_ir::ErrorCode;

    pub(crate) const VOID: &str = "void";
    pub(crate) const CASE_ON_VOID: (ErrorCode, &str) =
        (ErrorCode(101), "the value of this `case` is void");
    pub(crate) const NO_BRANCH: (ErrorCode, [&str; 2]) =
        (ErrorCode(102), ["no branch of this `case` matches a value of class `", "`"]);
    pub(crate) const ABORTED: (ErrorCode, [&str; 2]) =
        (ErrorCode(103), ["`abort` was called on a value of class `", "`"]);
}

/// Words problems. A method gives `None` for one that a syntax error may have caused.
pub(crate) struct Wording<'db> {
    classes: Classes<'db>,
}

impl<'db> Wording<'db> {
    pub(crate) fn new(db: &'db dyn Db, file: SourceFile) -> Wording<'db> {
        Wording { classes: Classes::of(db, file) }
    }

    fn ty(&self, ty: Type) -> String {
        quote(self.classes.hierarchy.type_name(ty))
    }

    fn class(&self, class: ClassId) -> String {
        self.ty(Type::Class(class))
    }

    /// Labels `range`, which is a part of `member`. A built-in one has no source, and is quoted.
    fn point_into(
        &self,
        error: Diagnostic,
        (member, range): (MemberId, TextRange),
        label: &str,
    ) -> Diagnostic {
        let class = self.classes.member(member).class;
        if class.is_built_in() {
            let header = self.classes.header(member);
            return error.with_note(format!("{} declares `{header}`", self.class(class)));
        }
        let span = hulk_source::Span { range, ..error.primary.span };
        error.with_secondary(span, label)
    }

    fn point_at(&self, error: Diagnostic, member: MemberId, label: &str) -> Diagnostic {
        self.point_into(error, (member, self.classes.member(member).name_range()), label)
    }

    /// Whether a syntax error may have changed what `member` is declared to be.
    fn is_damaged(&self, report: &Report<'_>, member: MemberId) -> bool {
        let placed = self.classes.member(member);
        !placed.class.is_built_in() && report.is_damaged(placed.name_range())
    }

    fn bad_type(&self, report: &Report<'_>, site: Site<'_>, bad: BadType) -> Option<Diagnostic> {
        Some(match bad {
            BadType::Undefined if report.may_have_lost(site.text()) => return None,
            BadType::Undefined => {
                let message = format!("there is no class {}", site.quoted());
                let error = site.semantic_error(Code("Y0306"), message).with_label("not defined");
                let instead = match site.text() {
                    "Integer" | "Number" | "Float" | "Double" => "Int",
                    "Boolean" => "Bool",
                    "Str" | "Char" => "String",
                    "Self" => "SELF_TYPE",
                    _ => {
                        let names = self.classes.hierarchy.names().chain(["SELF_TYPE"]);
                        return Some(report.suggest(error, names));
                    }
                };
                error.with_help(format!("YAPL has `{instead}`")).with_suggestion(site.span, instead)
            }
            BadType::MisplacedSelfType(usage) => {
                let place = match usage {
                    TypeUse::Branch => "be the type of a `case` branch",
                    TypeUse::Ancestor => "follow `@`",
                    _ => "be the type of a parameter",
                };
                site.semantic_error(Code("Y0307"), format!("`SELF_TYPE` cannot {place}"))
                    .with_note(
                        "it may be a result, an attribute's or `let` \
                         variable's type, or follow `new`",
                    )
                    .with_help("name a class")
            }
            BadType::MisplacedVoid => site
                .semantic_error(Code("Y0307"), "`Void` can only be the result of a method")
                .with_help("a variable of any class type, such as `Object`, can hold void"),
        })
    }
}

fn named_self(site: Site<'_>) -> Diagnostic {
    site.semantic_error(Code("Y0311"), "`self` cannot be declared")
        .with_note("`self` is always the object that the method was called on")
        .with_help("choose another name")
}

/// `scope` completes "defined twice in".
fn defined_twice(site: Site<'_>, first: TextRange, scope: &str) -> Diagnostic {
    site.semantic_error(Code("Y0310"), format!("{} is defined twice in {scope}", site.quoted()))
        .with_label("second definition")
        .with_secondary(site.at(first).span, "first definition")
        .with_help("rename one of them")
}
