//! What `hulk dump inference` shows, and the edit that `docs/inference.md` follows.

use hulk_sema::{Program, edit_file};
use hulk_source::{Database, SourceFile};
use hulk_testing::check_goldens;

use crate::fixture::Fixture;

#[test]
fn traces_of_right_and_wrong_programs() {
    check_goldens("sema/inference", "hulk", "inference", |text| {
        let mut fixture = Fixture::new(&[("main", text)]);
        fixture.check();
        fixture.trace()
    });
}

#[test]
fn the_edit_in_the_docs_replays_what_the_page_shows() {
    let page = include_str!("../../../../docs/inference.md").replace("\r\n", "\n");
    let fence = |info: &str| {
        let (_, rest) = page.split_once(&format!("```{info}\n")).expect("the fence is there");
        rest.split_once("```").expect("the fence is closed").0
    };
    let side = |mark| fence("diff").lines().find_map(|it| it.strip_prefix(mark)).unwrap();
    let (old, new) = (fence("hulk"), fence("hulk").replace(side("-"), side("+")));

    let (mut db, mut program) = (Database::default(), Program::default());
    let file = SourceFile::new(&db, "main".into(), old.to_owned());
    program.add_file(file);
    program.check(&mut db).unwrap();
    edit_file(&mut db, file, new);
    program.file_changed(file);
    let (_, replay) = program.check_and_trace_replay(&mut db).unwrap();
    assert!(replay == fence("text replay"), "the replay is now\n{replay}");
}
