//! `hulk fix`: what it does to files. Which fixes it applies is tested in `hulk_fix`.

use crate::sandbox::Sandbox;

#[test]
fn a_correct_program_is_not_touched() {
    let sandbox = Sandbox::new(&[("a.hulk", "print( 1+2 ) ;")]);
    let modified = || sandbox.path("a.hulk").metadata().unwrap().modified().unwrap();
    let before = modified();
    sandbox.hulk("fix").says(0, "no errors");
    assert_eq!(sandbox.hulk("fix --diff").success(), "");
    assert_eq!((sandbox.read("a.hulk"), modified()), (b"print( 1+2 ) ;".to_vec(), before));
}
