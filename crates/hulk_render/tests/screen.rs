//! What a terminal of a given size shows of a report.

use std::sync::Arc;

use expect_test::expect;
use hulk_render::{Format, Keys, Message, Page, Screen, Scroll, Size, Tone};
use hulk_source::{Code, Database, Diagnostic, Phase, SourceFile, Span, TextRange, TextSize};
use unicode_width::UnicodeWidthStr;

const SOURCE: &str =
    "let ancho = 3, año = \"日本\" in\n\tprint(\"el área es\" @@ ancho * alto @@ año @@ totl);\n";

fn block(mut page: Page, number: usize, notes: usize) -> Arc<str> {
    let db = Database::default();
    let file = SourceFile::new(&db, "main.hulk".into(), SOURCE.to_owned());
    let span = |word: &str| {
        let start = TextSize::new(SOURCE.rfind(word).unwrap() as u32);
        Span::new(file, TextRange::at(start, TextSize::of(word)))
    };
    let headline = format!("mistake #{number}# has a headline that is rather long");
    let mut diagnostic = Diagnostic::error(Code("E0301"), Phase::Semantic, span("totl"), headline)
        .with_label("not found in this scope")
        .with_secondary(span("ancho"), "this is a number")
        .with_secondary(span("in\n\tprint"), "these lines")
        .with_help(format!("declare it with `let`, or mend its spelling %{number}%"));
    diagnostic.notes = (0..notes).map(|note| format!("fact <{number}.{note}>")).collect();
    Format::Pretty.add_message(&mut page, &Message::of_diagnostic(&db, &diagnostic));
    page.as_str().into()
}

fn screen(page: Page, notes: &[usize]) -> Screen {
    let mut status = page.blank();
    status.line(Tone::Strong, "the status");
    let mut screen = Screen::new(notes.len(), 0, status);
    screen.extend(notes.iter().enumerate().map(|(n, notes)| block(page.blank(), n, *notes)));
    screen
}

fn show(screen: &Screen, size: Size) -> String {
    screen.frame(size, Keys::Available).join("\n")
}

#[test]
fn whole_errors_then_the_count_then_the_status() {
    expect![[r#"
        error[E0301]: mistake #0# has a headline that is rather long
          ┌─ main.hulk:2:47
          │
        1 │   let ancho = 3, año = "日本" in
          │ ╭─────────────────────────────'
        2 │ │     print("el área es" @@ ancho * alto @@ año @@ totl);
          │ │                           -----                  ^^^^ not found in this
          │ │                                                       scope
          │ │                           │
          │ │                           this is a number
          │ ╰─────────' these lines
          │
          = help: declare it with `let`, or mend its spelling %0%

        4 more errors · ↑ ↓ scroll · q quits
        the status"#]]
    .assert_eq(&show(&screen(Page::plain(), &[0; 5]), Size { columns: 80, rows: 24 }));
}

#[test]
fn prose_breaks_at_words_and_carets_stay_under_their_text() {
    expect![[r#"
        error[E0301]: mistake #0# has a headline
          that is rather long
          ┌─ main.hulk:2:47
          │
        1 │   let ancho = 3, año = "日本" in
          │ ╭─────────────────────────────'
        2 │ │     print("el área es" @@ ancho *
          │ │                           -----
          │ │                           │
          │ │                     this is a number
          │ ╰─────────' these lines
          │ alto @@ año @@ totl);
          │                ^^^^ not found in this
          │                     scope
          │
          = help: declare it with `let`, or mend
                  its spelling %0%

        the status"#]]
    .assert_eq(&show(&screen(Page::plain(), &[0]), Size { columns: 42, rows: 40 }));
}

#[test]
fn a_screen_of_any_size_is_never_exceeded_and_colours_take_no_room() {
    let (plain, coloured) = (screen(Page::plain(), &[0, 2]), screen(Page::coloured(), &[0, 2]));
    for (columns, rows) in (2..90).flat_map(|columns| [1, 3, 24].map(|rows| (columns, rows))) {
        let size = Size { columns, rows };
        let frame = plain.frame(size, Keys::Available);
        assert!(
            frame.len() <= rows && frame.iter().all(|row| row.width() <= columns),
            "{frame:#?}"
        );
        let with_colours = show(&coloured, size);
        let mut pieces = with_colours.split('\x1B');
        let start = pieces.next().unwrap().to_owned();
        let bare = pieces.fold(start, |text, piece| text + piece.split_once('m').unwrap().1);
        assert_eq!(bare, frame.join("\n"));
    }
}

#[test]
fn scrolling_either_way_shows_every_line_even_of_an_error_taller_than_the_screen() {
    let notes = [0, 30, 0, 0, 3, 25];
    for rows in [8, 24, 40] {
        let size = Size { columns: 80, rows };
        for (start, step) in [
            (Scroll::Top, Scroll::Down),
            (Scroll::Top, Scroll::PageDown),
            (Scroll::Bottom, Scroll::Up),
            (Scroll::Bottom, Scroll::PageUp),
        ] {
            let mut screen = screen(Page::plain(), &notes);
            screen.scroll(start, size);
            let mut seen = String::new();
            for _ in 0..30 {
                seen += &show(&screen, size);
                screen.scroll(step, size);
            }
            for (number, notes) in notes.iter().enumerate() {
                let facts = (0..*notes).map(|note| format!("<{number}.{note}>"));
                for mark in facts.chain([format!("#{number}#"), format!("%{number}%")]) {
                    assert!(seen.contains(&mark), "{step:?} in {rows} rows misses {mark}");
                }
            }
        }
    }
}
