//! Finds where two versions of a text differ.

/// This many bytes are compared at once, which is much quicker than one by one.
const CHUNK: usize = 64;

/// The lengths in bytes of the common prefix and the common suffix, which never overlap: for
/// `a + b` and `a - b` they are 2 and 2. Either may end inside a character.
pub fn common_ends(old: &str, new: &str) -> (usize, usize) {
    let (old, new) = (old.as_bytes(), new.as_bytes());
    let rough = equal_count(old.chunks_exact(CHUNK), new.chunks_exact(CHUNK)) * CHUNK;
    let start = rough + equal_count(old[rough..].iter(), new[rough..].iter());
    let (old, new) = (&old[start..], &new[start..]);
    let rough = equal_count(old.rchunks_exact(CHUNK), new.rchunks_exact(CHUNK)) * CHUNK;
    let end = rough + equal_count(old.iter().rev().skip(rough), new.iter().rev().skip(rough));
    (start, end)
}

fn equal_count<T: PartialEq>(old: impl Iterator<Item = T>, new: impl Iterator<Item = T>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).count()
}

#[cfg(test)]
mod tests {
    use super::common_ends;

    #[test]
    fn the_ends_meet_but_do_not_overlap() {
        let long = "x".repeat(150);
        assert_eq!(
            common_ends(&format!("{long}a{long}!"), &format!("{long}bc{long}!")),
            (150, 151)
        );
        assert_eq!(common_ends("aaa", "aaaaa"), (3, 0));
        assert_eq!(common_ends(&long, &long), (150, 0));
        assert_eq!(common_ends("", "a"), (0, 0));
    }
}
