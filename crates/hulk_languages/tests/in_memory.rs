//! A program is checked and compiled from text alone.

use hulk_languages::{Compilation, Compiled, Language};
use hulk_source::{Database, SourceFile};

#[test]
fn a_compilation_works_without_a_file_system() {
    for (language, right) in [
        (Language::Hulk, "print(1);"),
        (Language::Yapl, "class Main { main(): Int { 1 }; };"),
        (Language::Lis, "x := 1"),
    ] {
        let mut db = Database::default();
        let mut compilation = Compilation::new(language);
        let wrong = SourceFile::new(&db, "wrong".into(), format!("{right} )"));
        compilation.update_file(wrong);
        assert!(!compilation.check(&mut db).unwrap().is_empty(), "{language:?}");

        compilation.remove_file(wrong);
        compilation.update_file(SourceFile::new(&db, "right".into(), right.to_owned()));
        assert!(compilation.check(&mut db).unwrap().is_empty(), "{language:?}");
        let is_script = matches!(compilation.compile(&db), Compiled::Script(_));
        assert_eq!(is_script, language == Language::Lis);
    }
}
