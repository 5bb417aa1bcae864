//! Random HULK programs that are well typed, end soon, and run without an error.
//!
//! The generator is asked for an expression of some type, picks a form that can have that type, and
//! asks itself for the parts. For a `Number` it may pick `if`, and so need a `Boolean` and two more
//! numbers; or a call, and declare the function there and then.
//!
//! A program ends because each loop has a counter that nothing else assigns, and because everything
//! that can be called has a rank, and a body calls only what ranks below it. [`scope`] has the rules
//! that extend this to functions as values.
//!
//! Two ideas come from testing C compilers. As in Csmith, many variables stay alive across loops and
//! calls and are printed afterwards, so that a value that was lost shows. As in swarm testing, each
//! program has only some of the features and [`habits`], so that those meet each other more often.

mod calls;
mod declarations;
mod expressions;
mod habits;
mod loops;
mod macros;
mod operations;
mod scope;
mod statements;
mod types;
mod whiles;

use fastrand::Rng;

use crate::{Feature, Features};
use calls::Function;
use habits::Habits;
use macros::Macro;
use types::{Class, Protocol, Selector, Type};

/// In a generated declaration these stand around each annotation that may be left out.
const SIGNATURE_MARK: char = '«';
const VARIABLE_MARK: char = '‹';
const END_MARK: char = '»';

/// A program that checks with all its annotations, and then ends without an error.
pub struct TypedProgram {
    marked_text: String,
    inspects_signatures: bool,
}

/// How long a program is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// A page or so.
    Small,
    Large,
}

/// Which annotations a program is printed with. Only with all of them is it sure to check.
#[derive(Clone, Copy, Debug)]
pub enum Annotations {
    All,
    /// None on parameters and results.
    OnVariables,
    /// About half, chosen by this seed.
    Some(u64),
    None,
}

impl Annotations {
    pub fn apply(self, marked_text: &str) -> String {
        let mut rng = Rng::with_seed(if let Annotations::Some(seed) = self { seed } else { 0 });
        let print = |piece: &str| {
            let Some((code, annotation)) = piece.split_once([SIGNATURE_MARK, VARIABLE_MARK]) else {
                return piece.to_owned();
            };
            let is_kept = match self {
                Annotations::All => true,
                Annotations::OnVariables => piece.contains(VARIABLE_MARK),
                Annotations::Some(_) => rng.bool(),
                Annotations::None => false,
            };
            if is_kept { format!("{code}: {annotation}") } else { code.to_owned() }
        };
        marked_text.split(END_MARK).map(print).collect()
    }
}

impl TypedProgram {
    /// With a random part of all the features.
    pub fn new(rng: &mut Rng) -> TypedProgram {
        let percent = [20, 50, 85][rng.usize(..3)];
        let chosen = Feature::ALL.into_iter().filter(|_| rng.u8(..100) < percent);
        let features = chosen.chain([Feature::Loops, Feature::TypeChecking]).collect();
        let size = if rng.bool() { Size::Small } else { Size::Large };
        TypedProgram::with_features(rng, features, size)
    }

    /// With only these features and what they need.
    ///
    /// It also steers clear of the unsettled behaviours that are not among them, but cannot always
    /// know: only a run tells whether a number grows too large to print alike everywhere.
    pub fn with_features(rng: &mut Rng, features: Features, size: Size) -> TypedProgram {
        let features = features.with(Feature::Expressions).with_prerequisites();
        let mut generator = Generator {
            features,
            habits: Habits::new(rng, features, size),
            allowance: 0,
            rng: rng.fork(),
            classes: Vec::new(),
            protocols: Vec::new(),
            selectors: Vec::new(),
            functions: Vec::new(),
            macros: Vec::new(),
            declarations: Vec::new(),
            names_given: 0,
        };
        generator.plan_types();
        generator.declare_all();
        let Generator { declarations, habits: Habits { inspects_signatures, .. }, .. } = generator;
        TypedProgram { marked_text: declarations.join("\n"), inspects_signatures }
    }

    /// One declaration on each line, with the main expression last.
    pub fn text(&self, annotations: Annotations) -> String {
        annotations.apply(&self.marked_text)
    }

    /// The text for [`Annotations::apply`], in which all forms of the program can be shrunk at once.
    pub fn marked_text(&self) -> &str {
        &self.marked_text
    }

    /// Whether an `is` or `as` names a protocol, vector or function type. What the program prints
    /// may then depend on its annotations.
    pub fn inspects_signatures(&self) -> bool {
        self.inspects_signatures
    }
}

struct Generator {
    rng: Rng,
    features: Features,
    habits: Habits,
    /// How many more expressions the current body or statement may have, before only leaves follow.
    allowance: usize,
    classes: Vec<Class>,
    protocols: Vec<Protocol>,
    selectors: Vec<Selector>,
    functions: Vec<Function>,
    macros: Vec<Macro>,
    declarations: Vec<String>,
    names_given: usize,
}

impl Generator {
    fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    /// Runs `write` with an allowance of its own.
    fn afresh<T>(&mut self, write: impl FnOnce(&mut Generator) -> T) -> T {
        let outer = std::mem::replace(&mut self.allowance, self.habits.allowance);
        let written = write(self);
        self.allowance = outer;
        written
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn one_of<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn pick<T>(&mut self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        self.rng.choice(choices.into_iter().collect::<Vec<_>>())
    }

    fn fresh_name(&mut self, stem: &str) -> String {
        self.names_given += 1;
        format!("{stem}{}", self.names_given)
    }
}

/// The annotation of a parameter or a result.
fn in_signature(ty: &Type) -> String {
    format!("{SIGNATURE_MARK}{ty}{END_MARK}")
}

/// The annotation of a variable or an attribute.
fn on_variable(ty: &Type) -> String {
    format!("{VARIABLE_MARK}{ty}{END_MARK}")
}
