//! Turns each language's ungrammar file into its syntax kinds and its typed tree.
//!
//! | In the grammar | Becomes |
//! |---|---|
//! | `'while'` | the reserved word `WHILE_KW`, with `while_token()` |
//! | `'?match'` | `MATCH_KW`, which the lexer sees as a name and the parser renames |
//! | `':='` | the symbol `COLON_EQ`, with `colon_eq_token()` |
//! | `'#ident'` | `IDENT`, a token of varying text, with `ident_token()` |
//! | `op:('+' \| '-')` | `op_token()` |
//! | `A = B \| C` | an enum |
//! | `B`, `B?`, `label:B` | `b()` or `label()`, an `Option` |
//! | `B*`, `B (',' B)*` | `bs()` or `label()`, an iterator |
//! | `left:B right:B` | accessors by position; the parser marks a part left out with `missing()` |

mod emit;
mod errors;
mod model;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

struct Language {
    /// The crate, which gets `src/generated/kinds.rs` and `src/generated/nodes.rs`.
    directory: &'static str,
    grammar: &'static str,
    /// Tokens that the lexer knows only to explain them, spelt as in a grammar.
    extra_tokens: &'static [&'static str],
}

const LANGUAGES: &[Language] = &[
    Language {
        directory: "crates/hulk_syntax",
        grammar: "hulk.ungram",
        extra_tokens: &["#malformed"],
    },
    Language {
        directory: "crates/hulk_yapl",
        grammar: "yapl.ungram",
        extra_tokens: &[":=", "->", "+=", "-=", "++"],
    },
    Language {
        directory: "crates/hulk_p",
        grammar: "p.ungram",
        extra_tokens: &[":=", "<>", "+=", "-=", "++"],
    },
    Language { directory: "crates/hulk_lis", grammar: "lis.ungram", extra_tokens: &[] },
];

pub(crate) fn run() -> Result<()> {
    for (path, code) in stale_files()? {
        fs::create_dir_all(path.parent().context("a generated file has a directory")?)?;
        fs::write(&path, code).with_context(|| format!("cannot write {}", path.display()))?;
        println!("wrote {}", path.display());
    }
    Ok(())
}

/// The generated files that differ from what is on disk, with their right contents.
fn stale_files() -> Result<Vec<(PathBuf, String)>> {
    let mut files = Vec::new();
    for language in LANGUAGES {
        let directory = crate::workspace_root().join(language.directory);
        let syntax = fs::read_to_string(directory.join(language.grammar))
            .map_err(anyhow::Error::from)
            .and_then(|text| model::Syntax::new(&text, language.extra_tokens))
            .with_context(|| format!("in {}", language.grammar))?;
        let generated = directory.join("src/generated");
        files.push((generated.join("kinds.rs"), emit::kinds(&syntax, language.grammar)));
        files.push((generated.join("nodes.rs"), emit::nodes(&syntax, language.grammar)));
    }
    files.push((crate::workspace_root().join("docs/errors.md"), errors::page()?));
    files.retain(|(path, code)| fs::read_to_string(path).ok().as_ref() != Some(code));
    Ok(files)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generated_code_is_fresh() {
        let stale: Vec<_> = stale_files().unwrap().into_iter().map(|(path, _)| path).collect();
        assert!(stale.is_empty(), "run `cargo xtask codegen` to update {stale:?}");
    }

    #[test]
    fn children_that_no_accessor_could_tell_apart_are_refused() {
        let accepts = |rule: &str| {
            model::Syntax::new(&format!("A = {rule} E = B | C B = 'b' C = 'c'"), &[]).is_ok()
        };
        assert!(accepts("left:E '+' right:E"));
        assert!(accepts("E (',' E)*"));
        assert!(!accepts("E '+' E"));
        assert!(!accepts("E B"));
        assert!(!accepts("first:E rest:E*"));
    }
}
