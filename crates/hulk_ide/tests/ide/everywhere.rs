//! Every request at every place: in the examples, in their prefixes, and in broken programs.
//!
//! All of that takes minutes in a debug build. So a plain run takes a seeded sample, and the
//! ignored test takes it all: `cargo test -p hulk_ide --profile tuning -- --ignored`.

use std::fs;
use std::path::{Path, PathBuf};

use hulk_ide::{Edit, HighlightKind, Role, Scratch, apply_edits};
use hulk_language_kit::index::TokenClass;
use hulk_languages::Language;
use hulk_source::{SourceFile, TextRange, TextSize, with_deep_stack};
use hulk_testing::{CrowdedProgram, for_each_seed, mutate_token, random_hulk_syntax};

/// One file of a program, whose text can be changed.
struct Subject {
    scratch: Scratch,
    file: SourceFile,
    original: String,
}

fn hulk_files(directory: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|it| it.extension() == Some("hulk".as_ref())).collect();
    paths.sort();
    paths
}

/// Each file of the examples, among the other files of its program.
fn examples() -> Vec<Subject> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let entries = fs::read_dir(&root).unwrap().map(|entry| entry.unwrap().path());
    let mut programs: Vec<_> = entries.filter(|it| it.is_dir()).map(|it| hulk_files(&it)).collect();
    programs.extend(hulk_files(&root).into_iter().map(|path| vec![path]));
    programs.sort();
    let subjects = programs.iter().flat_map(|paths| {
        (0..paths.len()).map(move |chosen| {
            let mut scratch = Scratch::new(Language::Hulk);
            let add = |path: &PathBuf| scratch.add(path, fs::read_to_string(path).unwrap());
            let file = paths.iter().map(add).collect::<Vec<_>>()[chosen];
            assert_eq!(scratch.check(), []);
            Subject { original: file.text(scratch.db()).to_owned(), scratch, file }
        })
    });
    let mut subjects: Vec<_> = subjects.collect();
    assert!(subjects.len() >= 5);
    for (name, language) in [
        ("derivatives.yapl", Language::Yapl),
        ("sorting.p", Language::P),
        ("primes.lis", Language::Lis),
    ] {
        let (mut scratch, original) =
            (Scratch::new(language), fs::read_to_string(root.join(name)).unwrap());
        let file = scratch.add(Path::new(name), original.clone());
        subjects.push(Subject { scratch, file, original });
    }
    subjects
}

fn offsets(text: &str) -> Vec<TextSize> {
    let boundaries = (0..=text.len()).filter(|at| text.is_char_boundary(*at));
    boundaries.map(|at| TextSize::new(at as u32)).collect()
}

impl Subject {
    /// Returns how many diagnostics the program then has.
    fn set_text(&mut self, text: &str) -> usize {
        self.file = self.scratch.replace(self.file, text.to_owned());
        let diagnostics = self.scratch.check().len();
        self.scratch.db().take_executions();
        diagnostics
    }

    fn text(&self) -> &str {
        self.file.text(self.scratch.db())
    }

    fn ask_about_file(&self) {
        let (analysis, text) = (self.scratch.analysis(), self.text());
        let highlights = analysis.highlights(self.file);
        assert!(highlights.is_sorted_by(|a, b| a.range.end() <= b.range.start()), "{text}");
        for entry in analysis.outline(self.file) {
            assert!(entry.range.contains_range(entry.name_range), "{text}");
        }
        let hints = analysis.type_hints(self.file, TextRange::up_to(TextSize::of(text)));
        assert!(hints.iter().all(|hint| hint.name.end() <= hint.offset), "{text}");
        if let Some(edits) = analysis.format(self.file) {
            assert_eq!(
                Some(apply_edits(text, &edits)),
                hulk_fmt::format(&hulk_syntax::parse(text))
            );
        }
    }

    fn ask_at(&self, offset: TextSize) {
        let (analysis, file) = (self.scratch.analysis(), self.file);
        let context = || format!("at {offset:?} in:\n{}", self.text());
        if let Some(hover) = analysis.hover(file, offset) {
            assert!(hover.range.contains_inclusive(offset), "{}", context());
        }
        let completions = analysis.completions(file, offset);
        let typed = self.text()[completions.typed].to_lowercase();
        let fits = |label: &str| label.to_lowercase().starts_with(&typed);
        assert!(completions.items.iter().all(|item| fits(&item.label)), "{}", context());
        if let Some(help) = analysis.signature_help(file, offset) {
            assert!(help.params.into_iter().all(|it| help.signature.get(it).is_some()));
        }
        analysis.type_hints(file, TextRange::empty(offset));
        analysis.namings_in_file(file, offset);

        let (definitions, references) =
            (analysis.definitions(file, offset), analysis.references(file, offset));
        if let Ok(name) = analysis.prepare_rename(file, offset) {
            let is_declaration =
                |span| references.iter().any(|it| it.span == span && it.role == Role::Declaration);
            assert!(definitions.into_iter().all(is_declaration), "{}", context());
            // The rest of a rename does not depend on where in the name it starts.
            if name.end() == offset {
                _ = analysis.rename(file, offset, "fresh");
            }
        }
    }

    fn ask_at_end_of_prefix(&mut self, end: TextSize) {
        let prefix = self.original[TextRange::up_to(end)].to_owned();
        self.set_text(&prefix);
        self.ask_about_file();
        self.ask_at(end);
    }
}

#[test]
fn property_any_place_of_an_example_or_its_prefix_can_be_asked_about() {
    with_deep_stack(|| {
        let mut examples = examples();
        for_each_seed(20, |random| {
            let subject = random.choice(&mut examples).unwrap();
            let text = subject.original.clone();
            subject.set_text(&text);
            subject.ask_at(random.choice(offsets(&text)).unwrap());
            subject.ask_at_end_of_prefix(random.choice(offsets(&text)).unwrap());
            subject.ask_at(random.choice(offsets(subject.text())).unwrap());
        });
    });
}

const SLIPS: &[&str] = &["(", ")", "{", "}", ".", ",", ";", "let", "ñ", "\"", "😀"];

/// Any syntax at all, or declarations that refer to each other, with up to two wrong tokens.
fn broken_program(random: &mut fastrand::Rng) -> String {
    let mut text = match random.bool() {
        true => random_hulk_syntax(random),
        false => CrowdedProgram::new(random).text(),
    };
    for _ in 0..random.usize(..3) {
        let root = hulk_syntax::parse(&text).syntax();
        let tokens = root.descendants_with_tokens().filter(|it| it.as_token().is_some());
        let tokens: Vec<_> = tokens.map(|token| token.text_range().into()).collect();
        if !tokens.is_empty() {
            text = mutate_token(random, &text, &tokens, SLIPS);
        }
    }
    text
}

#[test]
fn property_any_place_of_a_broken_program_can_be_asked_about() {
    with_deep_stack(|| {
        for_each_seed(20, |random| {
            let text = broken_program(random);
            let mut scratch = Scratch::new(Language::Hulk);
            let file = scratch.add(Path::new("random.hulk"), text.clone());
            scratch.check();
            let subject = Subject { scratch, file, original: text };
            subject.ask_about_file();
            for offset in random.choose_multiple(offsets(subject.text()), 8) {
                subject.ask_at(offset);
            }
        });
    });
}

#[test]
fn property_any_place_of_an_example_with_a_slip_can_be_asked_about() {
    with_deep_stack(|| {
        let mut examples = examples();
        for_each_seed(20, |random| {
            let subject = random.choice(&mut examples).unwrap();
            let text = subject.original.clone();
            subject.set_text(&text);
            let tokens = subject.scratch.analysis().tokens(subject.file);
            let tokens = Vec::from_iter(tokens.iter().map(|token| token.range.into()));
            subject.set_text(&mutate_token(random, &text, &tokens, SLIPS));
            subject.ask_about_file();
            subject.ask_at(random.choice(offsets(subject.text())).unwrap());
        });
    });
}

#[test]
#[ignore = "takes minutes"]
fn every_place_of_the_examples_and_their_prefixes_can_be_asked_about() {
    with_deep_stack(|| {
        for mut subject in examples() {
            let offsets = offsets(&subject.original);
            offsets.iter().for_each(|&offset| subject.ask_at(offset));
            offsets.iter().for_each(|&end| subject.ask_at_end_of_prefix(end));
        }
    });
}

#[test]
fn every_name_in_the_examples_is_understood() {
    for subject in examples() {
        let highlights = subject.scratch.analysis().highlights(subject.file);
        let is_hulk = subject.file.path(subject.scratch.db()).extension() == Some("hulk".as_ref());
        // Without a call, a macro cannot tell the members of its arguments.
        let root = hulk_syntax::parse(if is_hulk { subject.text() } else { "" }).syntax();
        let macros = root.children().filter(|it| it.kind() == hulk_syntax::SyntaxKind::MACRO_DECL);
        let macros = Vec::from_iter(macros.map(|node| node.text_range()));
        let tokens = subject.scratch.analysis().tokens(subject.file).into_iter();
        for range in tokens.filter(|it| it.class == TokenClass::Name).map(|it| it.range) {
            let is_known = highlights.iter().any(|highlight| highlight.range == range);
            let is_in_macro = macros.iter().any(|it| it.contains_range(range));
            assert!(is_known || is_in_macro, "{} at {range:?}", &subject.text()[range]);
        }
    }
}

#[test]
fn the_examples_still_check_with_their_inferred_types_written_out() {
    for mut subject in examples() {
        let whole = TextRange::up_to(TextSize::of(subject.text()));
        let hints = subject.scratch.analysis().type_hints(subject.file, whole);
        let edits: Vec<Edit> = hints.iter().filter_map(|hint| hint.edit()).collect();
        let annotated = apply_edits(subject.text(), &edits);
        assert_eq!(subject.set_text(&annotated), 0, "{annotated}");
    }
}

/// A few cannot be: a synthesised protocol may owe the method to this very use, and the variable of
/// a comprehension is declared later in the line.
#[test]
fn nearly_any_name_in_the_examples_is_offered_while_its_line_is_being_typed() {
    let (mut asked, mut missed) = (0, Vec::new());
    for mut subject in examples() {
        let text = subject.original.clone();
        let mut names = subject.scratch.analysis().highlights(subject.file);
        names.retain(|it| matches!(it.kind, HighlightKind::Symbol { is_declaration: false, .. }));
        for range in names.into_iter().map(|it| it.range).step_by(11) {
            let (before, rest) = text.split_at(range.start().into());
            let typed = format!("{before}{}", rest.chars().next().unwrap());
            subject.set_text(&format!("{typed}{}", &rest[rest.find('\n').unwrap()..]));
            let offered =
                subject.scratch.analysis().completions(subject.file, TextSize::of(&typed));
            asked += 1;
            if offered.items.iter().all(|item| item.label != text[range]) {
                missed.push(format!("{} <- {}", &text[range], typed.lines().last().unwrap()));
            }
        }
    }
    assert!(missed.len() * 20 < asked, "{} of {asked}:\n{}", missed.len(), missed.join("\n"));
}
