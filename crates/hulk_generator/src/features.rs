//! The parts of HULK that a program may use.

/// A chapter of the language or, from [`Feature::ShortCircuit`] on, a behaviour on which correct
/// compilers differ. Each comes after those that it [needs](Feature::needs).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Feature {
    Expressions,
    Functions,
    Variables,
    Conditionals,
    Loops,
    Types,
    TypeChecking,
    Casts,
    Inference,
    Protocols,
    Iterables,
    /// Vectors as the course's suite writes them: `{1, 2}`, `new Number[2]`, `v[0] := 1`.
    Arrays,
    /// Vectors as the language's reference writes them: `[1, 2]`, `[x | x in v]`.
    Vectors,
    /// Function values as the course's suite writes them: `function (x) -> x`.
    Lambdas,
    /// Function values as the reference writes them: `(x) => x`, `invoke`, a function's name.
    Functors,
    /// Macros as the course's suite writes them: `define`, with plain parameters.
    Macros,
    /// Macros as the reference writes them: `def`, with `*`, `@`, `$` and `match`.
    DefMacros,
    ShortCircuit,
    EvaluationOrder,
    CapturedAssignment,
    NumberFormatting,
    StrongInference,
    /// All else that only this implementation settles, such as the text of an object.
    Extensions,
}

use Feature::*;

impl Feature {
    pub const ALL: [Feature; 23] = [
        Expressions,
        Functions,
        Variables,
        Conditionals,
        Loops,
        Types,
        TypeChecking,
        Casts,
        Inference,
        Protocols,
        Iterables,
        Arrays,
        Vectors,
        Lambdas,
        Functors,
        Macros,
        DefMacros,
        ShortCircuit,
        EvaluationOrder,
        CapturedAssignment,
        NumberFormatting,
        StrongInference,
        Extensions,
    ];

    /// As the command line spells it.
    pub fn name(self) -> &'static str {
        match self {
            Expressions => "expressions",
            Functions => "functions",
            Variables => "variables",
            Conditionals => "conditionals",
            Loops => "loops",
            Types => "types",
            TypeChecking => "type-checking",
            Casts => "casts",
            Inference => "inference",
            Protocols => "protocols",
            Iterables => "iterables",
            Arrays => "arrays",
            Vectors => "vectors",
            Lambdas => "lambdas",
            Functors => "functors",
            Macros => "macros",
            DefMacros => "def-macros",
            ShortCircuit => "short-circuit",
            EvaluationOrder => "evaluation-order",
            CapturedAssignment => "captured-assignment",
            NumberFormatting => "number-formatting",
            StrongInference => "strong-inference",
            Extensions => "extensions",
        }
    }

    /// The features without which no program can show this one.
    fn needs(self) -> &'static [Feature] {
        match self {
            Expressions => &[],
            Functions | Variables | Conditionals | NumberFormatting => &[Expressions],
            Loops | ShortCircuit => &[Variables, Conditionals],
            Types | TypeChecking => &[Functions, Variables, Conditionals],
            Casts | Protocols => &[Types, TypeChecking],
            Inference | Lambdas | Functors | Macros | DefMacros => &[TypeChecking],
            Iterables => &[Loops, Types, TypeChecking],
            Arrays | Vectors => &[Loops, TypeChecking],
            EvaluationOrder => &[Functions, Variables],
            CapturedAssignment => &[Lambdas],
            StrongInference => &[Inference],
            Extensions => &[Loops, Casts],
        }
    }
}

/// A set of features.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Features(u32);

impl Features {
    pub const NONE: Features = Features(0);
    pub const ALL: Features = Features((1 << Feature::ALL.len()) - 1);
    /// What the language's reference or the course's suite settles.
    pub const STANDARD: Features = Features((1 << ShortCircuit as u32) - 1);
    /// What the course's suite tests.
    pub const COURSE: Features =
        Features::STANDARD.without(Casts).without(Vectors).without(Functors).without(DefMacros);

    pub const fn has(self, feature: Feature) -> bool {
        self.0 & (1 << feature as u32) != 0
    }

    pub const fn with(self, feature: Feature) -> Features {
        Features(self.0 | (1 << feature as u32))
    }

    pub const fn without(self, feature: Feature) -> Features {
        Features(self.0 & !(1 << feature as u32))
    }

    pub const fn union(self, other: Features) -> Features {
        Features(self.0 | other.0)
    }

    pub const fn contains(self, other: Features) -> bool {
        other.0 & !self.0 == 0
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = Feature> {
        Feature::ALL.into_iter().filter(move |&feature| self.has(feature))
    }

    /// These features, and all that they need.
    pub fn with_prerequisites(mut self) -> Features {
        for feature in Feature::ALL.into_iter().rev() {
            if self.has(feature) {
                self = self.union(feature.needs().iter().copied().collect());
            }
        }
        self
    }

    /// Those of these features that have all that they need.
    pub fn usable(mut self) -> Features {
        for feature in Feature::ALL {
            if !feature.needs().iter().all(|&needed| self.has(needed)) {
                self = self.without(feature);
            }
        }
        self
    }
}

impl FromIterator<Feature> for Features {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Features {
        features.into_iter().fold(Features::NONE, Features::with)
    }
}
