//! Generates the large projects that the check benchmark measures, in HULK and in TypeScript.
//!
//! A project is a `core` file that all others use, and files of three chapters each. In the
//! templates, `$0` is a chapter's number, `$1` and `$2` are those of two earlier chapters, `$n` is
//! a small number, and `«...»` is an annotation that may be left out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

const CHAPTERS_IN_FILE: usize = 3;
const FILES_IN_DIRECTORY: usize = 50;

/// What a chapter takes from its `$1` and its `$2`, which TypeScript has to import.
const BORROWED_NAMES: [&[&str]; 2] =
    [&["Figure", "figure", "scale", "score"], &["divisor", "figures", "grade", "total"]];

const TSCONFIG: &str = r#"{
  "compilerOptions": {
    "strict": true,
    "noEmit": true,
    "target": "es2022",
    "module": "preserve",
    "lib": ["es2022"],
    "types": [],
    "skipLibCheck": true
  }
}
"#;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// A new or empty directory
    directory: PathBuf,
    /// About how many lines to write
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    lines: usize,
    #[arg(long, default_value = "annotated")]
    style: Style,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Style {
    Annotated,
    Unannotated,
    Typescript,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let directory = &options.directory;
    let is_empty = fs::read_dir(directory).map_or(true, |mut entries| entries.next().is_none());
    ensure!(is_empty, "{} is not empty", directory.display());
    let project = Project::new(options.lines, options.style);
    project.write(directory)?;
    println!("wrote {} files to {}", project.file_count() + 2, directory.display());
    Ok(())
}

/// The same size gives the same program in every style.
pub(crate) struct Project {
    style: Style,
    chapters: usize,
}

impl Project {
    pub(crate) fn new(lines: usize, style: Style) -> Project {
        let chapter_lines = Style::Annotated.chapter().lines().count();
        Project { style, chapters: lines.div_ceil(chapter_lines).max(1) }
    }

    /// Without `core` and `main`.
    pub(crate) fn file_count(&self) -> usize {
        self.chapters.div_ceil(CHAPTERS_IN_FILE)
    }

    pub(crate) fn file_path(&self, file: usize) -> PathBuf {
        Path::new(&module_name(file)).with_extension(self.style.extension())
    }

    pub(crate) fn core_path(&self) -> PathBuf {
        Path::new("core").with_extension(self.style.extension())
    }

    pub(crate) fn write(&self, directory: &Path) -> Result<()> {
        let write = |name: &Path, text: &str| {
            let path = directory.join(name);
            fs::create_dir_all(path.parent().unwrap_or(directory))
                .and_then(|()| fs::write(&path, text))
                .with_context(|| format!("cannot write {}", path.display()))
        };
        match self.style {
            Style::Typescript => write(Path::new("tsconfig.json"), TSCONFIG)?,
            Style::Annotated | Style::Unannotated => write(Path::new("hulk.toml"), "")?,
        }
        write(&self.core_path(), &self.style.annotate(self.style.core()))?;
        for file in 0..self.file_count() {
            write(&self.file_path(file), &self.file(file))?;
        }
        write(&Path::new("main").with_extension(self.style.extension()), &self.main())
    }

    /// The whole of a HULK project as the text of one file.
    pub(crate) fn as_one_file(&self) -> String {
        let files: String = (0..self.file_count()).map(|file| self.file(file)).collect();
        format!("{}\n{files}{}", self.style.annotate(self.style.core()), self.main())
    }

    fn file(&self, file: usize) -> String {
        let first = file * CHAPTERS_IN_FILE;
        let mut imports = BTreeMap::<usize, BTreeSet<String>>::new();
        let mut text = String::new();
        for chapter in first..self.chapters.min(first + CHAPTERS_IN_FILE) {
            let mut random = fastrand::Rng::with_seed(chapter as u64);
            // Code mostly uses what is near it, and sometimes anything that is older.
            let near = chapter.saturating_sub(random.usize(1..=30));
            let lenders = [near, random.usize(..chapter.max(1))];
            for (lender, names) in lenders.into_iter().zip(BORROWED_NAMES) {
                let names = names.iter().map(|name| format!("{name}{lender}"));
                imports.entry(lender / CHAPTERS_IN_FILE).or_default().extend(names);
            }
            let mut pieces = self.style.chapter().split('$');
            text.extend(pieces.next());
            for piece in pieces {
                let number = match &piece[..1] {
                    "0" => chapter,
                    "1" => lenders[0],
                    "2" => lenders[1],
                    _ => random.usize(2..100),
                };
                text += &format!("{number}{}", &piece[1..]);
            }
        }
        if self.style != Style::Typescript {
            return self.style.annotate(&text);
        }
        imports.remove(&file);
        let core = "Entity, clamp, density, labelled, larger, mix, square";
        let mut header = format!("import {{ {core} }} from \"../core\";\n");
        for (lender, names) in imports {
            let names = Vec::from_iter(names).join(", ");
            header += &format!("import {{ {names} }} from \"../{}\";\n", module_name(lender));
        }
        header + "\n" + &text
    }

    fn main(&self) -> String {
        let last = self.chapters - 1;
        match self.style {
            Style::Typescript => format!(
                "import {{ report{last} }} from \"./{}\";\n\n\
                 declare const console: {{ log(text: string): void }};\n\n\
                 for (let seed = 0; seed < 10; seed++) console.log(report{last}(seed));\n",
                module_name(last / CHAPTERS_IN_FILE)
            ),
            _ => format!("for (seed in range(0, 10)) print(report{last}(seed));\n"),
        }
    }
}

fn module_name(file: usize) -> String {
    format!("area{:02}/part{file:04}", file / FILES_IN_DIRECTORY)
}

impl Style {
    fn extension(self) -> &'static str {
        if self == Style::Typescript { "ts" } else { "hulk" }
    }

    fn core(self) -> &'static str {
        match self {
            Style::Typescript => include_str!("../templates/core.ts.txt"),
            _ => include_str!("../templates/core.hulk.txt"),
        }
    }

    fn chapter(self) -> &'static str {
        match self {
            Style::Typescript => include_str!("../templates/chapter.ts.txt"),
            _ => include_str!("../templates/chapter.hulk.txt"),
        }
    }

    fn annotate(self, template: &str) -> String {
        // Every other piece is an annotation.
        let step = if self == Style::Unannotated { 2 } else { 1 };
        template.split(['«', '»']).step_by(step).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_project_has_about_the_lines_asked_for() {
        let lines = Project::new(10_000, Style::Annotated).as_one_file().lines().count();
        assert!((10_000..10_200).contains(&lines), "{lines}");
    }

    #[test]
    fn only_protocols_keep_their_annotations() {
        let text = Project::new(1, Style::Unannotated).as_one_file();
        let annotated: Vec<_> = text.lines().filter(|line| line.contains(": Number")).collect();
        let expected =
            ["    area(): Number;", "    size(): Number;", "    price(units: Number): Number;"];
        assert_eq!(annotated, expected);
    }

    #[test]
    fn the_twins_draw_the_same_numbers() {
        let holes = |style: Style| style.chapter().matches("$n").count();
        assert_eq!(holes(Style::Annotated), holes(Style::Typescript));
    }
}
