//! The list after `--features`.

use hulk_generator::{Feature, Features};
use hulk_source::closest_name;

const GROUPS: [(&str, Features); 3] =
    [("standard", Features::STANDARD), ("course", Features::COURSE), ("all", Features::ALL)];

/// Reads a list such as `course,no-macros,short-circuit` or `..loops`, from left to right.
///
/// A name adds its feature with all that it needs, and `..name` all up to it. `no-name` takes it
/// away with all that needs it; at the start of the list, from the standard features.
pub fn parse_features(list: &str) -> Result<Features, String> {
    let list = list.to_lowercase().replace('_', "-");
    let items: Vec<&str> = list.split([',', ' ']).filter(|item| !item.is_empty()).collect();
    let starts_by_removing = items.first().is_some_and(|item| item.starts_with("no-"));
    let mut features = if starts_by_removing { Features::STANDARD } else { Features::NONE };
    for item in items {
        features = if let Some(name) = item.strip_prefix("no-") {
            features.without(feature_named(name)?).usable()
        } else if let Some(name) = item.strip_prefix("..") {
            let last = feature_named(name)?;
            features.union(Feature::ALL.into_iter().filter(|&it| it <= last).collect())
        } else if let Some((_, group)) = GROUPS.iter().find(|(name, _)| *name == item) {
            features.union(*group)
        } else {
            features.with(feature_named(item)?).with_prerequisites()
        };
    }
    if features == Features::NONE {
        return Err("this leaves no feature to test".to_owned());
    }
    Ok(features)
}

fn feature_named(name: &str) -> Result<Feature, String> {
    if let Some(feature) = Feature::ALL.into_iter().find(|it| it.name() == name) {
        return Ok(feature);
    }
    let names = Feature::ALL.map(Feature::name);
    let candidates = names.into_iter().chain(GROUPS.map(|(name, _)| name));
    Err(match closest_name(name, candidates) {
        Some(nearest) => format!("there is no feature `{name}`; did you mean `{nearest}`?"),
        None => format!("there is no feature `{name}`; the features are {}", names.join(", ")),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(list: &str) -> String {
        parse_features(list).unwrap().iter().map(Feature::name).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_list_adds_and_removes_from_left_to_right() {
        assert_eq!(names("Loops"), "expressions variables conditionals loops");
        assert_eq!(names("..variables"), "expressions functions variables");
        assert_eq!(names("..types, no-functions"), "expressions variables conditionals loops");
        assert_eq!(names("no-type_checking"), names("..types"));
        assert_eq!(
            parse_features("standard,short-circuit"),
            Ok(Features::STANDARD.with(Feature::ShortCircuit))
        );
    }

    #[test]
    fn a_wrong_list_says_what_would_be_right() {
        assert!(parse_features("lops").unwrap_err().ends_with("did you mean `loops`?"));
        assert!(parse_features("generics").unwrap_err().contains("expressions, functions"));
        assert!(parse_features(",").is_err() && parse_features("no-expressions").is_err());
    }
}
