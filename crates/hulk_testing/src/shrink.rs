//! Cuts a failing input down to one that a person can read.

use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

/// After this long, the smallest input so far is reported.
const PATIENCE: Duration = Duration::from_secs(30);
/// Two panics are the same failure if their messages agree this far, or to the end of a line.
const HEADLINE_LENGTH: usize = 40;
/// The most words and bracketed groups that one step cuts.
const LONGEST_CUT: usize = 8;

/// Runs `property` on `text`. If it panics, so does this, on the smallest text that fails alike.
pub fn check_and_shrink(text: &str, property: impl Fn(&str)) {
    let Some(failure) = failure_of(text, &property) else { return };
    let deadline = Instant::now() + PATIENCE;
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| ()));
    let smallest = shrink(text, |text| {
        Instant::now() < deadline && failure_of(text, &property).as_ref() == Some(&failure)
    });
    panic::set_hook(hook);
    eprintln!("--- the smallest input that fails:\n{smallest}\n---");
    property(&smallest);
    panic!("this fails only some of the time:\n{text}");
}

fn failure_of(text: &str, property: impl Fn(&str)) -> Option<String> {
    let payload = panic::catch_unwind(AssertUnwindSafe(|| property(text))).err()?;
    let message = payload.downcast_ref::<String>().map(String::as_str);
    let message = message.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default();
    let headline = message.chars().take_while(|&it| it != '\n');
    Some(headline.filter(|it| !it.is_ascii_digit()).take(HEADLINE_LENGTH).collect())
}

/// A short text made from `text` that is still `wanted`.
pub fn shrink(text: &str, wanted: impl Fn(&str) -> bool) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let wanted = |lines: &[String]| wanted(&lines.join("\n"));
    loop {
        let before = lines.clone();
        drop_lines(&mut lines, wanted);
        for index in (0..lines.len()).rev() {
            shorten_line(&mut lines, index, wanted);
        }
        lines.retain(|line| !line.is_empty());
        if lines == before || !wanted(&lines) {
            return before.join("\n");
        }
    }
}

fn drop_lines(lines: &mut Vec<String>, wanted: impl Fn(&[String]) -> bool) {
    let mut chunk = lines.len().next_power_of_two();
    while chunk > 0 {
        for start in (0..lines.len()).step_by(chunk).rev() {
            let rest = [&lines[..start], &lines[lines.len().min(start + chunk)..]].concat();
            if wanted(&rest) {
                *lines = rest;
            }
        }
        chunk /= 2;
    }
}

/// All copies of the line change together, since a series of edits repeats most of its text.
fn shorten_line(lines: &mut Vec<String>, index: usize, wanted: impl Fn(&[String]) -> bool) {
    let mut start = 0;
    while start < lines[index].len() {
        let line = lines[index].clone();
        let with_line = |shorter: String| -> Vec<String> {
            lines.iter().map(|it| if *it == line { &shorter } else { it }.clone()).collect()
        };
        match shorter_lines(&line, start).into_iter().map(with_line).find(|it| wanted(it)) {
            Some(shorter) => *lines = shorter,
            None => start = word(&line, start).end,
        }
    }
}

/// The line without some of what begins at `start`, shortest first.
fn shorter_lines(line: &str, start: usize) -> Vec<String> {
    let mut shorter = if start == 0 { vec![String::new()] } else { Vec::new() };
    let ends = std::iter::successors(group_end(line, start), |&end| group_end(line, end));
    for (count, end) in ends.take(LONGEST_CUT).enumerate() {
        let (before, cut, after) = (&line[..start], &line[start..end], &line[end..]);
        shorter.push(format!("{before}{after}"));
        if cut.trim().len() > 1 {
            shorter.push(format!("{before}1 {after}"));
        }
        let inside = cut.trim_end().strip_suffix(CLOSERS).and_then(|it| it.strip_prefix(OPENERS));
        shorter.extend(inside.filter(|_| count == 0).map(|it| format!("{before}{it}{after}")));
    }
    shorter.sort_by_key(String::len);
    shorter
}

const OPENERS: [char; 5] = ['(', '[', '{', '«', '‹'];
const CLOSERS: [char; 4] = [')', ']', '}', '»'];

/// The end of the word or bracketed group at `start`, unless a group around it ends there.
fn group_end(line: &str, start: usize) -> Option<usize> {
    let (mut end, mut depth) = (start, 0_usize);
    while end < line.len() {
        let rest = &line[end..];
        depth += usize::from(rest.starts_with(OPENERS));
        depth = depth.checked_sub(usize::from(rest.starts_with(CLOSERS)))?;
        end = word(line, end).end;
        if depth == 0 {
            break;
        }
    }
    (end > start).then_some(end)
}

/// A name, a number or one other character, with the blanks after it.
fn word(line: &str, start: usize) -> Range<usize> {
    let rest = &line[start..];
    let mut after = rest.trim_start_matches(char::is_alphanumeric);
    if after.len() == rest.len() {
        after = &rest[rest.ceil_char_boundary(1)..];
    }
    start..line.len() - after.trim_start().len()
}

#[cfg(test)]
mod tests {
    use super::shrink;

    #[test]
    fn only_what_matters_is_left() {
        let text = "one(two)\nlet a = f(1, [needle + 2]) in { b; }\nthree";
        assert_eq!(shrink(text, |it| it.contains("needle")).trim(), "needle");
    }
}
