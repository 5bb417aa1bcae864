//! Random HULK programs that are well typed, end soon, and run without an error.
//!
//! They end because everything that can be called has a rank, and a body calls only what ranks
//! below it. [`scope`] has the rules that extend this to functions as values.

mod calls;
mod declarations;
mod expressions;
mod loops;
mod macros;
mod scope;
mod types;

use fastrand::Rng;

use calls::Function;
use macros::Macro;
use types::{Class, Protocol, Selector, Type};

/// In a generated declaration these stand around each annotation that may be left out.
const SIGNATURE_MARK: char = '«';
const VARIABLE_MARK: char = '‹';
const END_MARK: char = '»';

/// A program that uses every feature of the language now and then.
pub struct TypedProgram {
    marked_text: String,
    inspects_signatures: bool,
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
    pub fn new(rng: &mut Rng) -> TypedProgram {
        let mut generator = Generator {
            widening: [0, 10, 30][rng.usize(..3)],
            inspects_signatures: rng.u8(..4) == 0,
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
        let Generator { declarations, inspects_signatures, .. } = generator;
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
    /// The percentage of expressions that have a narrower type than their place.
    widening: u8,
    inspects_signatures: bool,
    classes: Vec<Class>,
    protocols: Vec<Protocol>,
    selectors: Vec<Selector>,
    functions: Vec<Function>,
    macros: Vec<Macro>,
    declarations: Vec<String>,
    names_given: usize,
}

impl Generator {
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
