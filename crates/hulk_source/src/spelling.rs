//! Finds the name that a misspelt one most likely meant.

/// Longer names are not typed by hand, and comparing them takes quadratic time.
const LONGEST_NAME: usize = 100;

/// How many edits a name may be from `wrong` and still be suggested for it. `None` if no name is.
pub fn tolerated_distance(wrong: &str) -> Option<usize> {
    let length = wrong.chars().count();
    (length <= LONGEST_NAME).then_some(length / 3)
}

/// The candidate that is the fewest edits away from `wrong`, letter case aside, with at most one
/// edit for every three characters. Ties go to the first in alphabetical order.
pub fn closest_name<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let (length, allowed) = (wrong.chars().count(), tolerated_distance(wrong)?);
    let lowercase = wrong.to_lowercase();
    candidates
        .into_iter()
        .filter(|name| *name != wrong && name.chars().count().abs_diff(length) <= allowed)
        .map(|name| (strsim::osa_distance(&lowercase, &name.to_lowercase()), name))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::closest_name;

    #[test]
    fn suggests_only_near_names() {
        assert_eq!(closest_name("pritn", ["sqrt", "print"]), Some("print"));
        assert_eq!(closest_name("pi", ["PI", "E"]), Some("PI"));
        assert_eq!(closest_name("x", ["y"]), None);
        assert_eq!(closest_name("cat", ["cut", "car"]), Some("car"));
    }
}
