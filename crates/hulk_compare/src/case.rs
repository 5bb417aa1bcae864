//! A program, and what a correct compiler does with it.

use hulk_generator::{Feature, Features};
use hulk_source::Phase;

use crate::fair::{FairProgram, chapters_of};
use crate::mistakes::Planted;

#[derive(Clone, Debug)]
pub struct Case {
    pub(crate) origin: Origin,
    pub(crate) topic: Topic,
    pub(crate) text: String,
    pub(crate) expected: Expected,
    /// Without one, reading standard input is a fault.
    pub(crate) input: Option<String>,
    /// For a generated case, what it was made from.
    pub(crate) recipe: Option<Recipe>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expected {
    pub exit_code: i32,
    /// `None` if any will do.
    pub output: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    File(String),
    BuiltIn(&'static str),
    /// Its number, from 1.
    Generated(usize),
}

/// A row of the table of results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Topic {
    Feature(Feature),
    Errors(Phase),
}

/// A fair program, and perhaps a mistake to plant in it. Shrinking works on the former and plants
/// the latter anew, so that a wrong program never drifts to one that only `hulk` would refuse.
#[derive(Clone, Debug)]
pub(crate) struct Recipe {
    pub(crate) valid_text: String,
    pub(crate) features: Features,
    pub(crate) mistake: Option<Planted>,
}

impl Case {
    /// A case of the user's own suite.
    pub fn from_file(
        path: String,
        text: String,
        expected: Expected,
        input: Option<String>,
    ) -> Case {
        // Nearly every program has annotations, so they do not say what it is about.
        let chapters =
            chapters_of(&hulk_syntax::parse(&text).syntax()).without(Feature::TypeChecking);
        let last_chapter = chapters.iter().next_back().unwrap_or(Feature::Expressions);
        let topic = expected.refusal().map_or(Topic::Feature(last_chapter), Topic::Errors);
        Case { origin: Origin::File(path), topic, text, expected, input, recipe: None }
    }

    /// The program, formatted. `None` if the mistake does not fit it.
    pub(crate) fn from_program(
        program: &FairProgram,
        mistake: Option<Planted>,
        origin: Origin,
        topic: Topic,
    ) -> Option<Case> {
        let valid_text = hulk_fmt::format(&program.checked.parse)?;
        let (text, expected) = match mistake {
            Some(planted) => {
                (planted.plant_in(&valid_text)?, Expected::refusal_in(planted.mistake.phase))
            }
            None => (
                valid_text.clone(),
                Expected { exit_code: 0, output: Some(program.run.output.clone()) },
            ),
        };
        let recipe = Some(Recipe { valid_text, features: program.features, mistake });
        Some(Case { origin, topic, text, expected, input: None, recipe })
    }

    pub(crate) fn mistake(&self) -> Option<&'static str> {
        Some(self.recipe.as_ref()?.mistake?.mistake.description)
    }
}

const STATIC_PHASES: [Phase; 3] = [Phase::Lexical, Phase::Syntactic, Phase::Semantic];

/// The kind of static error that an exit code of the course's interface stands for.
pub(crate) fn phase_of(exit_code: i32) -> Option<Phase> {
    (1..).zip(STATIC_PHASES).find(|it| it.0 == exit_code).map(|it| it.1)
}

impl Expected {
    fn refusal_in(phase: Phase) -> Expected {
        let exit_code = (1..).zip(STATIC_PHASES).find(|it| it.1 == phase).map_or(3, |it| it.0);
        Expected { exit_code, output: None }
    }

    pub(crate) fn refusal(&self) -> Option<Phase> {
        phase_of(self.exit_code)
    }
}

impl Topic {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Topic::Feature(feature) => feature.name(),
            Topic::Errors(Phase::Lexical) => "lexical-errors",
            Topic::Errors(Phase::Syntactic) => "syntactic-errors",
            Topic::Errors(_) => "semantic-errors",
        }
    }
}
