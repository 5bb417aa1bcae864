//! The grammar of crowded programs. A phrase keeps its derivation, so any part can be made anew.

use fastrand::Rng;

/// In a template `<e+x>` is a phrase of the rule `e` with `x` in scope, and `<v>` is a variable.
/// A rule's first template must lead to an end, and a repeated one is that much likelier.
const RULES: &[(&str, &[&str])] = &[
    ("f", &["function f ( x <:> ) <:> => <e+x> ;"]),
    ("g", &["function g ( x <:> ) <:> => <e+x> ;", "function g ( x ) <g-body+x>"]),
    ("g-body", &["{ <e> ; <e> }", "{ <e> ; <e> ; <e> }", "{ <large> ; <e> }"]),
    ("h", &["function h ( x <:> , y <:> ) <:> => <e+x+y> ;"]),
    ("k", &["function k ( ) <:> => <e> ;"]),
    ("A", &["type A ( x <:> ) <parent-of-A+x> { a <:> = <e+x> ; <m> <n> <more> }"]),
    (
        "B",
        &[
            "type B inherits A { <m> <n?> <more> }",
            "type B inherits A { <n?> }",
            "type B ( x <:> ) inherits A ( <e+x> ) { a <:> = <e+x> ; <m> <n?> <more> }",
            "type B ( x <:> ) { a = x ; <m> <n> }",
        ],
    ),
    (
        "C",
        &[
            "type C ( ) { a <:> = <e> ; <m> <n?> <more> }",
            "type C ( ) inherits A ( <e> ) { <m> <more> }",
            "type C ( ) inherits B ( <e> ) { <n?> <more> }",
        ],
    ),
    ("P", &["protocol P { m ( ) : <t> ; }", "protocol P { m ( ) : <t> ; n ( x : <t> ) : <t> ; }"]),
    ("Q", &["protocol Q { n ( x : <t> ) : <t> ; }", "protocol Q extends P { <signature> }"]),
    (
        "mac",
        &[
            "def mac ( x <:> ) <:> => <e+x> ;",
            "def mac ( x ) => match ( x ) { case ( y : <t> + z : Number ) => <e+y+z> ; \
             case ( 1 ) => <e> ; default => <e+x> ; } ;",
            "function mac ( x <:> ) => <e+x> ;",
        ],
    ),
    ("rec", &["def rec ( @ x <:> , $ y , * z ) => let y = <e+x> in { x := <e+x+y> ; z } ;"]),
    ("main", &["{ <e> ; <e> ; <e> ; }", "print ( <e> ) ;", "{ <large> ; <e> ; <e> ; }"]),
    // The solver evaluates a large body only in some of its rounds.
    ("large", &["let z = ( y ) => y in { <z8> <z8> <z8> <z8> <z8> <z8> <z8> <z8> }"]),
    ("z8", &["z(z(z(z(z(z(z(z(1)))))))) ;"]),
    ("parent-of-A", &["", "", "", "", "", "inherits C ( )", "inherits Range ( <e> , 2 )"]),
    ("m", &["m ( ) <:> => <e+self> ;"]),
    ("n", &["n ( x <:> ) <:> => <e+self+x> ;"]),
    ("n?", &["", "<n>", "<n>", "n ( x <:> ) => base ( <e+self+x> ) ;"]),
    (
        "more",
        &[
            "",
            "",
            "",
            "next ( ) => false ; current ( ) <:> => <e+self> ;",
            "iter ( ) <:> => <e+self> ;",
            "invoke ( x <:> ) <:> => <e+self+x> ;",
            "set ( x <:> ) => self . a := x ;",
        ],
    ),
    ("signature", &["", "n ( x : <t> ) : <t> ;", "m ( ) : <t> ;", "invoke ( x : <t> ) : <t> ;"]),
    (":", &["", "", "", "", "", "", "", ": <t>", ": C", ": P"]),
    (
        "t",
        &[
            "Number",
            "Number",
            "Object",
            "String",
            "A",
            "B",
            "C",
            "P",
            "Q",
            "Iterable",
            "( <t> ) [ ]",
            "( <t> ) *",
            "( <t> ) -> <t>",
        ],
    ),
    ("leaf", &["<v>", "<v>", "<v>", "<v>", "1", "\"s\"", "true", "k ( )", "new C ( )", "f", "g"]),
    (
        "e",
        &[
            "<leaf>",
            "<leaf>",
            "<leaf>",
            "f ( <e> )",
            "f ( <e> )",
            "g ( <e> )",
            "g ( <e> )",
            "h ( <e> , <e> )",
            "new A ( <e> )",
            "new B ( <e> )",
            "<o> . m ( )",
            "<o> . m ( )",
            "<o> . n ( <e> )",
            "<o> . n ( <e> )",
            "<o> . set ( <e> )",
            "<o> . size ( )",
            "<v> . a",
            "( <v> . a := <e> )",
            "<v> ( <e> )",
            "<o> ( <e> )",
            "<o> [ 0 ]",
            "( <o> [ 0 ] := <e> )",
            "( x := <e> )",
            "( let y = <e> in y := <e+y> )",
            "( <e> + 1 )",
            "( <e> @ <e> )",
            "( <e> == <e> )",
            "( ! <o> )",
            "( <o> as <t> )",
            "( <o> is <t> )",
            "print ( <e> )",
            "range ( 0 , <e> )",
            "( if ( true ) <e> else <e> )",
            "( if ( <e> == 1 ) <e> else <e> )",
            "( let y <:> = <e> in <e+y> )",
            "( let z = <e> in { <e+z> ; <e+z> } )",
            "( for ( y <:> in <e> ) <e+y> )",
            "( while ( false ) <e> )",
            "( { <e> ; <e> } )",
            "[ ]",
            "[ <e> ]",
            "[ <e> , <e> ]",
            "[ <e+y> | y in <e> ]",
            "( new A [ 2 ] { y -> <e+y> } )",
            "( ( y <:> ) <:> => <e+y> )",
            "( ( z ) => <e+z> )",
            "mac ( <e> )",
            "mac ( <e> + 1 )",
            "( let y = <e> in rec ( @ y , z ) { <e+y+z> } )",
        ],
    ),
    ("constant", &["new A ( 1 )", "new B ( 1 )", "new C ( )", "( 1 )", "\"s\"", "[ 1 ]", "f"]),
    ("o", &["<v>", "<v>", "( <e> )"]),
];

/// The rules that make a whole declaration, each named for what it declares.
pub(super) const DECLARATIONS: [&str; 12] =
    ["f", "g", "h", "k", "A", "B", "C", "P", "Q", "mac", "rec", "main"];

const MACROS: [&str; 2] = ["mac", "rec"];

/// Some of the templates. With few, those that are left meet each other more often.
#[derive(Clone)]
pub(super) struct Grammar {
    rules: Vec<(&'static str, Vec<&'static str>)>,
    deepest: usize,
}

#[derive(Clone)]
pub(super) struct Phrase {
    context: Context,
    parts: Vec<Part>,
}

#[derive(Clone)]
enum Part {
    Word(&'static str),
    Phrase(Phrase),
}

#[derive(Clone)]
struct Context {
    declaration: &'static str,
    rule: &'static str,
    scope: Vec<&'static str>,
    depth: usize,
}

impl Grammar {
    pub(super) fn random_subset(rng: &mut Rng) -> Grammar {
        let absent: Vec<&str> =
            ["h", "k", "Q", "mac", "rec"].into_iter().filter(|_| rng.u8(..3) == 0).collect();
        let tenths_kept = rng.u8(2..=10);
        let rules = RULES.iter().filter(|(rule, _)| !absent.contains(rule)).map(|(rule, all)| {
            let others = all[1..].iter().filter(|template| {
                let is_defined = !template.split(' ').any(|word| absent.contains(&word));
                is_defined && rng.u8(..10) < tenths_kept
            });
            (*rule, all[..1].iter().chain(others).copied().collect())
        });
        Grammar { rules: rules.collect(), deepest: rng.usize(2..=4) }
    }

    pub(super) fn has(&self, rule: &str) -> bool {
        self.rules.iter().any(|(name, _)| *name == rule)
    }

    pub(super) fn declaration(&self, rng: &mut Rng, rule: &'static str) -> Phrase {
        self.derive(rng, Context { declaration: rule, rule, scope: Vec::new(), depth: 0 })
    }

    /// Derives the phrase anew or, more often, one of the phrases in it.
    pub(super) fn rewrite_part(&self, rng: &mut Rng, phrase: &mut Phrase) {
        let inner = phrase.parts.iter_mut().filter_map(|part| match part {
            Part::Word(_) => None,
            Part::Phrase(phrase) => Some(phrase),
        });
        match rng.choice(inner.collect::<Vec<_>>()) {
            Some(inner) if rng.u8(..4) > 0 => self.rewrite_part(rng, inner),
            _ => *phrase = self.derive(rng, phrase.context.clone()),
        }
    }

    fn derive(&self, rng: &mut Rng, context: Context) -> Phrase {
        if context.rule == "v" {
            let word = rng.choice(&context.scope).copied();
            let part = word.map_or_else(|| self.part(rng, "<constant>", &context), Part::Word);
            return Phrase { context, parts: vec![part] };
        }
        let all = || RULES.iter().find(|it| it.0 == context.rule).expect("a known rule").1;
        let kept = self.rules.iter().find(|it| it.0 == context.rule);
        let templates = kept.map_or_else(all, |(_, templates)| templates);
        let must_end = matches!(context.rule, "e" | "t") && context.depth > self.deepest;
        let template = templates[if must_end { 0 } else { rng.usize(..templates.len()) }];
        let lacks_variable = template.starts_with("( x :=") && !context.scope.contains(&"x");
        // Such a macro seldom ends, and takes long to refuse.
        let is_recursive_macro = context.rule == "e"
            && MACROS.contains(&context.declaration)
            && template.split(' ').any(|word| word == context.declaration);
        let is_avoided = lacks_variable || is_recursive_macro && rng.u8(..20) > 0;
        let template = if is_avoided { templates[0] } else { template };
        let parts = template.split_whitespace().map(|word| self.part(rng, word, &context));
        Phrase { parts: parts.collect(), context }
    }

    fn part(&self, rng: &mut Rng, word: &'static str, outer: &Context) -> Part {
        let Some(reference) = word.strip_prefix('<').and_then(|it| it.strip_suffix('>')) else {
            return Part::Word(word);
        };
        let mut names = reference.split('+');
        let rule = names.next().expect("a split has a first part");
        let scope = outer.scope.iter().copied().chain(names).collect();
        let depth = outer.depth + usize::from(matches!(rule, "e" | "t"));
        Part::Phrase(self.derive(rng, Context { rule, scope, depth, ..*outer }))
    }
}

impl Phrase {
    pub(super) fn is_main(&self) -> bool {
        self.context.rule == "main"
    }

    pub(super) fn words(&self) -> Vec<&'static str> {
        let words = self.parts.iter().flat_map(|part| match part {
            Part::Word(word) => vec![*word],
            Part::Phrase(phrase) => phrase.words(),
        });
        words.collect()
    }
}
