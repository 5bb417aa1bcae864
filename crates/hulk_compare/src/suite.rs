//! The cases that come before the generated ones: ours, or those of the user's suites.

use hulk_generator::{Feature, Features};
use hulk_syntax::parse;

use crate::case::{Case, Expected, Origin, Topic};
use crate::fair::chapters_of;
use crate::rewrite::{self, delete_annotation};

/// Each case is `=== feature: title`, a program, and then `---` before its output or `--- exit N`.
const CASES: &str = include_str!("../suite.cases");

pub(crate) fn built_in(features: Features) -> Vec<Case> {
    let cases = CASES.split("\n=== ").skip(1).filter_map(|case| parse_case(case, features));
    within(&cases.collect::<Vec<_>>(), features)
}

/// The cases that use no other chapters.
pub(crate) fn within(cases: &[Case], features: Features) -> Vec<Case> {
    cases
        .iter()
        .filter(|case| features.contains(chapters_of(&parse(&case.text).syntax())))
        .cloned()
        .collect()
}

/// `None` if it is about another feature.
fn parse_case(case: &'static str, features: Features) -> Option<Case> {
    const WELL_FORMED: &str = "a test reads every built-in case";
    let (header, rest) = case.split_once('\n').expect(WELL_FORMED);
    let (name, title) = header.split_once(": ").expect(WELL_FORMED);
    let feature = Feature::ALL.into_iter().find(|it| it.name() == name).expect(WELL_FORMED);
    let (program, result) = rest.split_once("\n---").expect(WELL_FORMED);
    let expected = match result.strip_prefix(" exit ") {
        Some(code) => Expected { exit_code: code.trim().parse().expect(WELL_FORMED), output: None },
        None => Expected { exit_code: 0, output: Some(format!("{}\n", result.trim())) },
    };
    let mut text = format!("{program}\n");
    if !features.has(Feature::TypeChecking) {
        text = rewrite::apply(
            &text,
            parse(&text).syntax().descendants().filter_map(|it| delete_annotation(&it)),
        );
    }
    let topic = expected.refusal().map_or(Topic::Feature(feature), Topic::Errors);
    let case =
        Case { origin: Origin::BuiltIn(title), topic, text, expected, input: None, recipe: None };
    features.has(feature).then_some(case)
}

#[cfg(test)]
mod tests {
    use hulk_source::with_deep_stack;

    use super::*;
    use crate::fair::{FUEL, FairProgram, refusal_of};
    use crate::parse_features;

    /// The walker cannot tell that a result is only compared with a margin.
    const APPROXIMATE: Origin = Origin::BuiltIn("logarithms and constants");

    #[test]
    fn every_case_is_fair_and_has_the_right_result() {
        assert_eq!(built_in(Features::ALL).len(), CASES.matches("\n=== ").count());
        for list in ["all", "standard", "..types"] {
            let features = parse_features(list).unwrap();
            for case in built_in(features).iter().filter(|it| it.origin != APPROXIMATE) {
                with_deep_stack(|| match case.expected.refusal() {
                    Some(phase) => assert_eq!(refusal_of(&case.text), Some(phase), "{}", case.text),
                    None => {
                        let output = FairProgram::new(&case.text, features, FUEL)
                            .map(|it| Some(it.run.output));
                        assert_eq!(
                            output,
                            Ok(case.expected.output.clone()),
                            "{list}:\n{}",
                            case.text
                        );
                    }
                });
            }
        }
    }

    #[test]
    fn every_feature_has_a_case() {
        let topics: Vec<Topic> = built_in(Features::ALL).iter().map(|it| it.topic).collect();
        for feature in Feature::ALL {
            assert!(topics.contains(&Topic::Feature(feature)), "{feature:?}");
        }
    }
}
