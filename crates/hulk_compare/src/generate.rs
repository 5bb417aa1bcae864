//! The generated cases. Each is a function of the seed, its number and the features.
//!
//! Two of three are valid, and take the features in turn. Such a case is sure to use its feature,
//! and otherwise keeps to the first chapters, so a compiler without macros fails only in their row.
//! Every third has a mistake, and those too come in turn.

use fastrand::Rng;
use hulk_generator::{Annotations, Feature, Features, Size, TypedProgram};
use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{self, AstNode};
use hulk_syntax::{SyntaxNode, parse};

use crate::case::{Case, Origin, Topic};
use crate::fair::{FUEL, FairProgram, calls_function, chapters_of, is_plainly_a_number};
use crate::mistakes::{MISTAKES, Planted};
use crate::rewrite::{self, annotation_of, delete_annotation};
use crate::tidy::tidy;

/// After so many unfair programs in a row, the features are taken not to allow what was wanted.
const MOST_ATTEMPTS: usize = 300;
/// In bytes, once formatted. A longer program finds little more, and takes longer to shrink.
const LONGEST: usize = 6000;

/// `index` counts from 0.
pub(crate) fn case(seed: u64, index: usize, allowed: Features) -> Case {
    let mut rng = Rng::with_seed(
        Rng::with_seed(seed).u64(..) ^ Rng::with_seed(index as u64).u64(..).rotate_left(32),
    );
    let origin = Origin::Generated(index + 1);
    let features: Vec<Feature> = allowed.iter().collect();
    let mistakes: Vec<_> =
        MISTAKES.iter().filter(|it| it.needs.iter().all(|&it| allowed.has(it))).collect();
    let wanted = (0..MOST_ATTEMPTS).find_map(|_| {
        if index % 3 != 2 {
            return valid_case(
                &mut rng,
                features[(index - index / 3) % features.len()],
                allowed,
                &origin,
            );
        }
        let mistake = mistakes[index / 3 % mistakes.len()];
        let features =
            with_first_chapters(&mut rng, mistake.needs.iter().copied().collect(), allowed);
        let program = program(&mut rng, features, allowed, None)?;
        let planted = Planted::at_random(&mut rng, mistake, &program.checked)?;
        Case::from_program(&program, Some(planted), origin.clone(), Topic::Errors(mistake.phase))
    });
    wanted.unwrap_or_else(|| {
        loop {
            if let Some(case) = valid_case(&mut rng, Feature::Expressions, allowed, &origin) {
                break case;
            }
        }
    })
}

fn valid_case(rng: &mut Rng, feature: Feature, allowed: Features, origin: &Origin) -> Option<Case> {
    let earlier = allowed.iter().filter(|&it| it < feature).collect();
    let features = with_first_chapters(rng, Features::NONE.with(feature), earlier);
    let program = program(rng, features, allowed, Some(feature))?;
    // A chapter shows in the syntax, and anything else in that the program is unfair without it.
    let uses_feature = chapters_of(&program.checked.root()).has(feature)
        || FairProgram::new(&program.checked.text, program.features.without(feature), FUEL)
            .is_err();
    if !uses_feature || program.run.output.is_empty() {
        return None;
    }
    let case = Case::from_program(&program, None, origin.clone(), Topic::Feature(feature))?;
    (case.text.len() <= LONGEST).then_some(case)
}

/// `wanted`, and most of the chapters up to types that are `allowed`.
fn with_first_chapters(rng: &mut Rng, wanted: Features, allowed: Features) -> Features {
    let first = allowed.iter().filter(|&it| it <= Feature::Types);
    let percent = |feature| if feature == Feature::Types { 30 } else { 75 };
    let chosen = first.filter(|&it| rng.u8(..100) < percent(it)).collect();
    wanted.union(chosen).with(Feature::Expressions).with_prerequisites()
}

fn program(
    rng: &mut Rng,
    mut features: Features,
    allowed: Features,
    topic: Option<Feature>,
) -> Option<FairProgram> {
    let checks_types = allowed.has(Feature::TypeChecking);
    // This lets a variable hold an object of a subtype.
    if checks_types && features.has(Feature::Types) {
        features = features.with(Feature::TypeChecking);
    }
    let generated = TypedProgram::with_features(rng, features, Size::Small);
    let annotations = match topic {
        _ if !checks_types => Annotations::None,
        Some(Feature::StrongInference) => Annotations::Some(rng.u64(..)),
        _ => Annotations::All,
    };
    let mut text = tidy(&generated.text(annotations));
    if topic.is_some_and(|it| it != Feature::TypeChecking) {
        let is_omitted = |node: &SyntaxNode| is_evident(node, topic == Some(Feature::Inference));
        let omitted = parse(&text).syntax().descendants().filter(is_omitted);
        text = rewrite::apply(&text, omitted.filter_map(|it| delete_annotation(&it)));
    }
    let features = if checks_types { features.with(Feature::TypeChecking) } else { features };
    FairProgram::new(&text, features, FUEL).ok()
}

/// Whether people would leave this node's annotation out. Those of signatures need inference.
fn is_evident(node: &SyntaxNode, infers: bool) -> bool {
    let Some(ty) = annotation_of(node).map(|it| it.syntax().to_string()) else { return false };
    let is_primitive = ["Number", "String", "Boolean"].contains(&&*ty);
    match (node.kind(), node.parent().and_then(ast::LetBinding::cast).and_then(|it| it.value())) {
        (PARAM, Some(ast::Expr::NewExpr(new))) => new.name_ref().is_some_and(|it| it.text() == ty),
        (PARAM, Some(_)) => is_primitive,
        (PARAM, None) => infers && is_plainly_a_number(node),
        (ATTRIBUTE, _) => infers && is_primitive,
        (FUNCTION_DECL, _) => infers && is_primitive && !calls_function(node),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use hulk_source::with_deep_stack;

    use super::*;
    use crate::parse_features;

    #[test]
    fn each_feature_and_each_mistake_gets_its_turn() {
        with_deep_stack(|| {
            let valid = (0..).filter(|index| index % 3 != 2);
            for (index, feature) in valid.zip(Feature::ALL) {
                assert_eq!(case(0, index, Features::ALL).topic, Topic::Feature(feature));
            }
            for (turn, mistake) in MISTAKES.iter().enumerate() {
                assert_eq!(
                    case(0, 3 * turn + 2, Features::ALL).mistake(),
                    Some(mistake.description)
                );
            }
        });
    }

    #[test]
    fn property_a_case_keeps_to_the_features_and_repeats() {
        let lists =
            ["expressions", "..functions", "loops", "..types", "course", "no-loops", "no-types"];
        with_deep_stack(|| {
            hulk_testing::for_each_seed(12, |rng| {
                let allowed = parse_features(rng.choice(lists).unwrap()).unwrap();
                let (seed, index) = (rng.u64(..), rng.usize(..1000));
                let first = case(seed, index, allowed);
                let valid_text = &first.recipe.as_ref().unwrap().valid_text;
                assert!(allowed.contains(chapters_of(&parse(valid_text).syntax())), "{valid_text}");
                assert_eq!(case(seed, index, allowed).text, first.text);
            });
        });
    }
}
