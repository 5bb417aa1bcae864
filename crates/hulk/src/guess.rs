//! Finds the command line that a wrong one most likely meant.
//!
//! People bring habits from other tools (`hulk init`), misspell a command, or leave it out (`hulk
//! --watch`). We make a few candidates from their words, and offer the first that parses. It is never
//! run unasked, and never a hidden command.

use std::path::Path;

use clap::error::ContextKind;
use clap::{Command, CommandFactory};
use hulk_source::closest_name;

use crate::arguments::Arguments;
use crate::exit::Failure;

/// What other tools call our commands.
const SYNONYMS: [(&str, &[&str]); 13] = [
    ("init", &["new"]),
    ("create", &["new"]),
    ("watch", &["check", "--watch"]),
    ("lint", &["check"]),
    ("typecheck", &["check"]),
    ("format", &["fmt"]),
    ("compile", &["build"]),
    ("exec", &["run"]),
    ("execute", &["run"]),
    ("shell", &["repl"]),
    ("console", &["repl"]),
    ("interactive", &["repl"]),
    ("version", &["--version"]),
];

/// The words after `hulk`, as they were typed.
fn typed_words() -> Vec<String> {
    std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect()
}

/// A complaint that names the right command line, if there is a likely one.
pub(crate) fn correction() -> Option<Failure> {
    let mut hulk = Arguments::command();
    hulk.build();
    let words = typed_words();
    let visible = hulk.get_subcommands().filter(|command| !command.is_hide_set());
    let commands: Vec<&str> = visible.map(Command::get_name).collect();
    let without = |index: usize| [&words[..index], &words[index + 1..]].concat();
    let offer = |complaint: &str, command: &[&str], rest: &[String]| {
        let line = valid_line(&hulk, command, rest)?;
        Some(Failure::usage(format!("{complaint}; try `hulk {line}`")))
    };

    let first = first_operand(&hulk, &words);
    if let Some((index, word)) = first.map(|index| (index, &*words[index])) {
        if hulk.find_subcommand(word).is_some() {
            let complaint = format!("the options of `{word}` must come after it");
            let is_misplaced = index > 0 && commands.contains(&word);
            return offer(&complaint, &[word], &without(index)).filter(|_| is_misplaced);
        }
        if let Some(command) = command_like(word, &commands) {
            let complaint = format!("`{word}` is no command or file");
            let rest = without(index);
            // Another tool's `init` works on the current directory.
            let here = || offer(&complaint, &command, &[&rest[..], &[".".to_owned()]].concat());
            return offer(&complaint, &command, &rest).or_else(here);
        }
        if !Path::new(word).exists() && Path::new(word).extension().is_none() {
            return None;
        }
    }
    // As in `hulk --run a.hulk`.
    let as_option = |(index, word): (usize, &String)| {
        let name = word.strip_prefix("--").filter(|name| commands.contains(name))?;
        offer(&format!("`{name}` is a command, not an option"), &[name], &without(index))
    };
    let left_out =
        || commands.iter().find_map(|name| offer("a command is missing", &[name], &words));
    words.iter().enumerate().find_map(as_option).or_else(left_out)
}

/// The position of the first word that is neither an option nor the value of one.
fn first_operand(hulk: &Command, words: &[String]) -> Option<usize> {
    let takes_value = |word: &str| {
        let mut options = hulk.get_subcommands().flat_map(Command::get_arguments);
        options.any(|option| {
            let is_long = option.get_long().is_some_and(|long| word == format!("--{long}"));
            let is_short = option.get_short().is_some_and(|short| word == format!("-{short}"));
            (is_long || is_short) && option.get_action().takes_values()
        })
    };
    (0..words.len()).find(|&index| {
        !words[index].starts_with('-') && (index == 0 || !takes_value(&words[index - 1]))
    })
}

/// The command that `word` is another name for, or nearly spells.
fn command_like<'a>(word: &str, commands: &[&'a str]) -> Option<Vec<&'a str>> {
    if word.contains(['.', '/', '\\']) {
        return None;
    }
    let names = || commands.iter().copied().chain(SYNONYMS.map(|(name, _)| name));
    let name = names().find(|name| *name == word).or_else(|| closest_name(word, names()))?;
    let synonym = SYNONYMS.iter().find(|(synonym, _)| *synonym == name);
    Some(synonym.map_or_else(|| vec![name], |(_, command)| command.to_vec()))
}

/// `command` and `rest` as one line, if `hulk` would accept it.
fn valid_line(hulk: &Command, command: &[&str], rest: &[String]) -> Option<String> {
    let is_repeated = |word: &&str| word.starts_with('-') && command.contains(word);
    let rest = rest.iter().map(String::as_str).filter(|word| !is_repeated(word));
    let words: Vec<&str> = command.iter().copied().chain(rest).collect();
    let parsed = hulk.clone().try_get_matches_from(["hulk"].iter().chain(&words));
    if parsed.is_err_and(|error| error.use_stderr()) {
        return None;
    }
    let quote =
        |word: &&str| if word.contains(' ') { format!("\"{word}\"") } else { (*word).into() };
    Some(words.iter().map(quote).collect::<Vec<_>>().join(" "))
}

/// clap's own tips offer hidden commands and options too.
pub(crate) fn drop_hidden_tips(error: &mut clap::Error) {
    let hulk = Arguments::command();
    let hidden_commands = hulk.get_subcommands().filter(|command| command.is_hide_set());
    let options = hulk.get_subcommands().flat_map(Command::get_arguments);
    let hidden_options = options.filter(|option| option.is_hide_set());
    let hidden: Vec<String> = (hidden_commands.map(|command| command.get_name().to_owned()))
        .chain(hidden_options.filter_map(|option| Some(format!("--{}", option.get_long()?))))
        .collect();
    for kind in
        [ContextKind::SuggestedArg, ContextKind::SuggestedSubcommand, ContextKind::Suggested]
    {
        let tip = error.get(kind).map(ToString::to_string).unwrap_or_default();
        if hidden.iter().any(|name| tip.contains(name)) {
            error.remove(kind);
        }
    }
}
