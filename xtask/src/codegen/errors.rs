//! Joins every crate's `explanations.md` into the page that lists all diagnostics.

use std::fs;

use anyhow::Result;

const INTRODUCTION: &str = "\
# Diagnostics

<!-- Made by `cargo xtask codegen` from each crate's `explanations.md`. Edit those. -->

Every error and warning has a stable code, and `hulk explain CODE` prints its entry on this page.

| Codes | About |
|---|---|
| `E00xx`, `W00xx` | Files and programs, in any language |
| `E01xx`, `W01xx` | HULK's tokens |
| `E02xx`, `W02xx` | HULK's grammar |
| `E03xx` to `E06xx`, `W03xx` to `W06xx` | HULK's names, types, inference and macros |
| `Lxxxx`, `Pxxxx`, `Yxxxx` | LIS, P and YAPL |
| `Rxxxx` | Running programs |
";

pub(super) fn page() -> Result<String> {
    let mut entries = Vec::new();
    for directory in fs::read_dir(crate::workspace_root().join("crates"))? {
        let path = directory?.path().join("explanations.md");
        if path.is_file() {
            let markdown = format!("\n{}", fs::read_to_string(path)?);
            entries.extend(markdown.split("\n## ").skip(1).map(entry));
        }
    }
    entries.sort();
    Ok(format!("{INTRODUCTION}{}", entries.concat()))
}

/// A rendered page does not show the word after a fence's language, so it becomes a caption.
fn entry(markdown: &str) -> String {
    let lines = markdown.trim_end().lines().map(|line| match line.split_once(' ') {
        Some((fence, "wrong")) if fence.starts_with("```") => format!("Wrong:\n\n{fence}\n"),
        Some((fence, "right")) if fence.starts_with("```") => format!("Right:\n\n{fence}\n"),
        _ => format!("{line}\n"),
    });
    format!("\n## {}", lines.collect::<String>())
}
