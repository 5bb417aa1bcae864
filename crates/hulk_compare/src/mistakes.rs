//! The mistakes that are planted in valid programs.
//!
//! Each is one that the course's suite tests, or that the language's reference names as an error. A
//! mistake lists the edits that would make it, and `hulk` must then refuse the result in its phase.

use fastrand::Rng;
use hulk_generator::Feature::{self, *};
use hulk_source::Phase::{self, Lexical, Semantic, Syntactic};
use hulk_syntax::SyntaxKind::{self, *};
use hulk_syntax::ast::{self, AstNode, Expr, Precedence};
use hulk_syntax::{SyntaxNode, SyntaxToken};

use crate::fair::{Checked, refusal_of};
use crate::rewrite::{
    self, Edit, all, annotation_of, called_name, delete, delete_from_list, followed_by, insert,
    name_of, range, replace, token_after, token_before, tokens,
};

#[derive(Debug)]
pub(crate) struct Mistake {
    pub(crate) description: &'static str,
    pub(crate) phase: Phase,
    pub(crate) needs: &'static [Feature],
    sites: fn(&Checked) -> Vec<Edit>,
}

/// A mistake, and which of its sites it takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Planted {
    pub(crate) mistake: &'static Mistake,
    site: usize,
    site_count: usize,
}

impl Planted {
    pub(crate) fn at_random(
        rng: &mut Rng,
        mistake: &'static Mistake,
        program: &Checked,
    ) -> Option<Planted> {
        let site_count = (mistake.sites)(program).len();
        Some(Planted { mistake, site: rng.choice(0..site_count)?, site_count })
    }

    /// Where it may be in a smaller program: sites have gone either before it or after it.
    pub(crate) fn moved_to(self, program: &Checked) -> Vec<Planted> {
        let site_count = (self.mistake.sites)(program).len();
        let Some(last) = site_count.checked_sub(1) else { return Vec::new() };
        let mut sites =
            vec![self.site.min(last), last.saturating_sub(self.site_count - 1 - self.site)];
        sites.dedup();
        sites.into_iter().map(|site| Planted { site, site_count, ..self }).collect()
    }

    pub(crate) fn plant_in(self, valid_text: &str) -> Option<String> {
        let edit = (self.mistake.sites)(&Checked::new(valid_text)?).into_iter().nth(self.site)?;
        let text = rewrite::apply(valid_text, [edit]);
        (refusal_of(&text) == Some(self.mistake.phase)).then_some(text)
    }
}

const fn mistake(
    phase: Phase,
    needs: &'static [Feature],
    description: &'static str,
    sites: fn(&Checked) -> Vec<Edit>,
) -> Mistake {
    Mistake { description, phase, needs, sites }
}

/// The phases are mixed, so that a short run meets all three.
pub(crate) static MISTAKES: &[Mistake] = &[
    mistake(Semantic, &[Functions], "a function is called with too many arguments", |program| {
        function_calls(program).filter_map(|it| extra_argument(&it.arg_list()?)).collect()
    }),
    mistake(Syntactic, &[], "a `;` is missing between two expressions", |program| {
        let is_between = |it: &SyntaxToken| {
            is_inside(it, BLOCK_EXPR) && is_between(it, &[R_PAREN, NUMBER], &[IDENT])
        };
        tokens_of(program, SEMICOLON).filter(is_between).map(|it| delete(it.text_range())).collect()
    }),
    mistake(Lexical, &[], "`~` is no character of the language", |program| {
        tokens_of(program, NUMBER).map(|it| insert(it.text_range().start(), "~")).collect()
    }),
    mistake(Semantic, &[Variables], "a variable is not defined", |program| {
        tokens_of(program, NUMBER).map(|it| replace(it.text_range(), "missing")).collect()
    }),
    mistake(Semantic, &[Functions], "a function is called with too few arguments", |program| {
        function_calls(program).filter_map(|it| missing_argument(&it.arg_list()?)).collect()
    }),
    mistake(Semantic, &[TypeChecking], "an argument has the wrong type", |program| {
        let functions = nodes::<ast::FunctionDecl>(program).collect::<Vec<_>>();
        let edits = function_calls(program).filter_map(|call| {
            let called =
                functions.iter().find(|it| Some(name_of(it.syntax())) == called_name(&call))?;
            let pairs = called.param_list()?.params().zip(call.arg_list()?.args());
            Some(pairs.filter_map(|(parameter, argument)| mistyped(parameter.syntax(), &argument)))
        });
        edits.flatten().collect()
    }),
    mistake(Syntactic, &[], "a `)` is missing", |program| {
        let ends_call = |it: &SyntaxToken| {
            is_inside(it, ARG_LIST) && token_after(it).is_some_and(|it| it.kind() == SEMICOLON)
        };
        tokens_of(program, R_PAREN).filter(ends_call).map(|it| delete(it.text_range())).collect()
    }),
    mistake(Semantic, &[Types], "a method is called with too many arguments", |program| {
        nodes::<ast::MethodCallExpr>(program)
            .filter_map(|it| extra_argument(&it.arg_list()?))
            .collect()
    }),
    mistake(Lexical, &[], "a string has an unknown escape", |program| {
        tokens_of(program, STRING).map(|it| replace(it.text_range(), r#""a\qb""#)).collect()
    }),
    mistake(Semantic, &[TypeChecking], "the condition of an `if` is no Boolean", |program| {
        nodes::<ast::IfArm>(program)
            .filter_map(|it| Some(replace(range(&it.condition()?), "1")))
            .collect()
    }),
    mistake(Syntactic, &[Variables], "a `let` has no `in`", |program| {
        let is_plain = |it: &SyntaxToken| {
            is_inside(it, LET_EXPR)
                && is_between(it, &[NUMBER, STRING], &[IDENT, L_BRACE, WHILE_KW])
        };
        tokens_of(program, IN_KW).filter(is_plain).map(|it| delete(it.text_range())).collect()
    }),
    mistake(Semantic, &[Functions], "a function is not defined", |program| {
        function_calls(program)
            .filter_map(|it| Some(replace(range(&it.callee()?), "missing")))
            .collect()
    }),
    mistake(Semantic, &[Variables], "a variable is used outside its `let`", |program| {
        let edits = nodes::<ast::LetExpr>(program).filter_map(|it| {
            let end = followed_by(it.syntax(), SEMICOLON).filter(|it| is_inside(it, BLOCK_EXPR))?;
            let name = name_of(it.bindings().next()?.param()?.syntax());
            it.syntax().next_sibling().map(|_| insert(end.text_range().end(), format!(" {name};")))
        });
        edits.collect()
    }),
    mistake(
        Semantic,
        &[TypeChecking],
        "a body does not have the annotated result type",
        |program| {
            let bodies = program
                .root()
                .descendants()
                .filter(|it| matches!(it.kind(), FUNCTION_DECL | METHOD));
            let edits = bodies.filter_map(|it| match it.children().find_map(Expr::cast)? {
                Expr::BlockExpr(block) => mistyped(&it, &block.exprs().last()?),
                body => mistyped(&it, &body),
            });
            edits.collect()
        },
    ),
    mistake(Syntactic, &[], "an operator lacks its right operand", |program| {
        let operands = nodes::<ast::BinaryExpr>(program).filter_map(|it| it.right());
        operands
            .filter(|it| followed_by(it.syntax(), R_PAREN).is_some())
            .map(|it| delete(range(&it)))
            .collect()
    }),
    mistake(Semantic, &[Types], "a method is not defined", |program| {
        nodes::<ast::MethodCallExpr>(program)
            .filter_map(|it| Some(replace(range(&it.name_ref()?), "missing")))
            .collect()
    }),
    mistake(Lexical, &[], "a string is not closed", |program| {
        // After any other, a later quote could close it.
        tokens_of(program, STRING)
            .last()
            .map(|it| replace(it.text_range(), "\"open"))
            .into_iter()
            .collect()
    }),
    mistake(Semantic, &[TypeChecking], "an operand of arithmetic is a string", |program| {
        let is_arithmetic =
            |it: &ast::BinaryExpr| it.op().is_some_and(|it| it.precedence() >= Precedence::Product);
        let operations = nodes::<ast::BinaryExpr>(program).filter(is_arithmetic);
        operations.filter_map(|it| Some(replace(range(&it.right()?), "\"text\""))).collect()
    }),
    mistake(Syntactic, &[Conditionals], "a condition has no parentheses", |program| {
        let edits = nodes::<ast::IfArm>(program).filter_map(|arm| {
            let condition =
                arm.condition().filter(|it| !it.syntax().to_string().starts_with('('))?;
            let parentheses =
                arm.l_paren_token()?.text_range().cover(arm.r_paren_token()?.text_range());
            Some(replace(parentheses, condition.syntax().to_string()))
        });
        edits.collect()
    }),
    mistake(Semantic, &[Functions], "a function is declared twice", |program| {
        nodes::<ast::FunctionDecl>(program)
            .map(|it| insert(range(&it).end(), format!("\n{}", it.syntax())))
            .collect()
    }),
    mistake(
        Semantic,
        &[TypeChecking],
        "an initial value does not have the annotated type",
        |program| {
            nodes::<ast::LetBinding>(program)
                .filter_map(|it| mistyped(it.param()?.syntax(), &it.value()?))
                .collect()
        },
    ),
    mistake(Syntactic, &[], "there is one `)` too many", |program| {
        nodes::<ast::CallExpr>(program).map(|it| insert(range(&it).end(), ")")).collect()
    }),
    mistake(Semantic, &[Types], "`new` is given too many arguments", |program| {
        nodes::<ast::NewExpr>(program).filter_map(|it| extra_argument(&it.arg_list()?)).collect()
    }),
    mistake(Semantic, &[Variables], "an undefined variable is assigned", |program| {
        let places = nodes::<ast::AssignExpr>(program).filter_map(|it| it.place());
        places.map(|it| replace(range(&it), "missing")).collect()
    }),
    mistake(Syntactic, &[Variables], "a number stands for the name of a variable", |program| {
        nodes::<ast::LetBinding>(program)
            .filter_map(|it| Some(replace(range(&it.param()?), "42")))
            .collect()
    }),
    mistake(
        Semantic,
        &[TypeChecking],
        "an assigned value does not have the variable's type",
        |program| {
            let edits = nodes::<ast::AssignExpr>(program).filter_map(|it| {
                Some(replace(range(&it.value()?), value_unlike(program.type_of(&it.value()?)?)?))
            });
            edits.collect()
        },
    ),
    mistake(Semantic, &[Types], "`new` names a type that is not defined", |program| {
        nodes::<ast::NewExpr>(program)
            .filter_map(|it| Some(replace(range(&it.name_ref()?), "Missing")))
            .collect()
    }),
    mistake(Syntactic, &[], "a block is not closed", |program| {
        let last = tokens(&program.root()).last().filter(|it| it.kind() == R_BRACE);
        last.map(|it| delete(it.text_range())).into_iter().collect()
    }),
    mistake(
        Semantic,
        &[TypeChecking],
        "an annotation names a type that is not defined",
        |program| {
            nodes::<ast::Param>(program)
                .filter_map(|it| Some(replace(range(&it.ty()?), "Missing")))
                .collect()
        },
    ),
    mistake(Semantic, &[Types], "a type inherits from itself", |program| {
        inheritances(program, |class| name_of(class.syntax()))
    }),
    mistake(Syntactic, &[TypeChecking], "an annotation has no `:`", |program| {
        tokens_of(program, COLON)
            .filter(|it| is_inside(it, PARAM))
            .map(|it| delete(it.text_range()))
            .collect()
    }),
    mistake(
        Semantic,
        &[Loops, TypeChecking],
        "the condition of a `while` is no Boolean",
        |program| {
            nodes::<ast::WhileExpr>(program)
                .filter_map(|it| Some(replace(range(&it.condition()?), "0")))
                .collect()
        },
    ),
    mistake(Semantic, &[Types], "a type inherits from one that is not defined", |program| {
        inheritances(program, |_| "Missing".to_owned())
    }),
    mistake(Lexical, &[], "a string is written in backticks", |program| {
        tokens_of(program, STRING).map(|it| replace(it.text_range(), "`text`")).collect()
    }),
    mistake(Semantic, &[Loops, TypeChecking], "a `for` goes over a number", |program| {
        nodes::<ast::ForExpr>(program)
            .filter_map(|it| Some(replace(range(&it.iterable()?), "42")))
            .collect()
    }),
    mistake(Semantic, &[Types], "`self` is used outside a method", |program| {
        let statements = nodes::<ast::CallExpr>(program).filter(|it| {
            let is_in_type = it.syntax().ancestors().any(|it| it.kind() == TYPE_DECL);
            !is_in_type && it.syntax().parent().is_some_and(|it| it.kind() == BLOCK_EXPR)
        });
        statements.map(|it| insert(range(&it).start(), "self; ")).collect()
    }),
    mistake(Syntactic, &[Loops], "a `for` has no parentheses", |program| {
        let edits = nodes::<ast::ForExpr>(program).filter_map(|it| {
            let header = it.l_paren_token()?.text_range().cover(it.r_paren_token()?.text_range());
            Some(replace(
                header,
                format!("{} in {}", it.param()?.syntax(), it.iterable()?.syntax()),
            ))
        });
        edits.collect()
    }),
    mistake(Semantic, &[Types], "a type inherits from `Number`", |program| {
        inheritances(program, |_| "Number".to_owned())
    }),
    mistake(Semantic, &[Types], "`self` is assigned", |program| {
        let blocks = nodes::<ast::Method>(program)
            .filter_map(|it| ast::BlockExpr::cast(it.body()?.syntax().clone()));
        blocks
            .filter_map(|it| Some(insert(range(&it.exprs().next()?).start(), "self := self; ")))
            .collect()
    }),
    mistake(
        Semantic,
        &[Protocols],
        "a type lacks a method of the protocol that it is used as",
        |program| {
            let ends = nodes::<ast::ProtocolDecl>(program)
                .filter_map(|it| it.member_list()?.r_brace_token());
            ends.map(|it| insert(it.text_range().start(), "    missing(): Number;\n")).collect()
        },
    ),
];

fn nodes<T: AstNode<Language = SyntaxKind>>(program: &Checked) -> impl Iterator<Item = T> + use<T> {
    all(&program.root())
}

fn tokens_of(program: &Checked, kind: SyntaxKind) -> impl Iterator<Item = SyntaxToken> + use<> {
    tokens(&program.root()).filter(move |it| it.kind() == kind)
}

fn is_inside(token: &SyntaxToken, parent: SyntaxKind) -> bool {
    token.parent().is_some_and(|it| it.kind() == parent)
}

fn is_between(token: &SyntaxToken, before: &[SyntaxKind], after: &[SyntaxKind]) -> bool {
    token_before(token).is_some_and(|it| before.contains(&it.kind()))
        && token_after(token).is_some_and(|it| after.contains(&it.kind()))
}

/// The calls of the program's own functions.
fn function_calls(program: &Checked) -> impl Iterator<Item = ast::CallExpr> + use<> {
    let functions: Vec<_> =
        nodes::<ast::FunctionDecl>(program).map(|it| name_of(it.syntax())).collect();
    nodes(program).filter(move |call| called_name(call).is_some_and(|it| functions.contains(&it)))
}

fn extra_argument(list: &ast::ArgList) -> Option<Edit> {
    Some(match list.args().last() {
        Some(last) => insert(range(&last).end(), ", 1"),
        None => insert(list.l_paren_token()?.text_range().end(), "1"),
    })
}

fn missing_argument(list: &ast::ArgList) -> Option<Edit> {
    Some(delete_from_list(list.args().last()?.syntax()))
}

/// Replaces `value` by one that does not fit the annotation of `place`.
fn mistyped(place: &SyntaxNode, value: &Expr) -> Option<Edit> {
    Some(replace(range(value), value_unlike(&annotation_of(place)?.syntax().to_string())?))
}

fn value_unlike(ty: &str) -> Option<&'static str> {
    match ty {
        "Object" => None,
        "Number" => Some("\"text\""),
        _ => Some("1"),
    }
}

/// Gives each type that has no parent one.
fn inheritances(program: &Checked, parent: fn(&ast::TypeDecl) -> String) -> Vec<Edit> {
    let roots = nodes::<ast::TypeDecl>(program).filter(|it| it.parent().is_none());
    let edits = roots.filter_map(|it| {
        Some(insert(range(&it.member_list()?).start(), format!("inherits {} ", parent(&it))))
    });
    edits.collect()
}
