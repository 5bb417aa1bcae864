//! Reports a failing property on the smallest input that still fails it.

use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use hulk_generator::shrink;

/// After this long, the smallest input so far is reported.
const PATIENCE: Duration = Duration::from_secs(30);
/// Two panics are the same failure if their messages agree this far, or to the end of a line.
const HEADLINE_LENGTH: usize = 40;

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
