//! Which bodies an edit makes the checker look at again.

use crate::P;

const PROGRAM: &str = "
VARIABLES total: NUM;
SUBPROGRAMAS
   FUNCION doble(NUM a) dev (NUM r) INSTRUCCIONES dev a + a; FFUNCION
   PROCEDIMIENTO sumar(NUM n) INSTRUCCIONES total = total + doble(n); FPROCEDIMIENTO
   PROCEDIMIENTO roto(LOG b) INSTRUCCIONES b = 1; FPROCEDIMIENTO
INSTRUCCIONES
   total = 0; sumar(4);";

fn rechecked(old: &str, new: &str) -> usize {
    P.rechecked_by_edit(PROGRAM, old, new)
}

#[test]
fn layout_and_comments_recheck_nothing() {
    assert_eq!(rechecked("SUBPROGRAMAS", "// parts\n\nSUBPROGRAMAS"), 0);
    assert_eq!(rechecked("a + a", "a /* again */ +\n\n a"), 0);
}

#[test]
fn an_edit_to_a_body_rechecks_it_alone() {
    assert_eq!(rechecked("a + a", "2 * a"), 1);
    assert_eq!(rechecked("a + a", "a + T"), 1);
    assert_eq!(rechecked("a + a", "a +"), 1);
    assert_eq!(rechecked("(NUM r)", "(NUM r) VARIABLES i: NUM;"), 1);
    assert_eq!(rechecked("sumar(4)", "sumar(5)"), 1);
}

#[test]
fn a_new_subprogram_or_variable_rechecks_only_its_own_body() {
    let with_another = "SUBPROGRAMAS PROCEDIMIENTO nada() INSTRUCCIONES FPROCEDIMIENTO";
    assert_eq!(rechecked("SUBPROGRAMAS", with_another), 1);
    assert_eq!(rechecked("total: NUM", "otro, total: NUM"), 1);
}

#[test]
fn a_changed_declaration_rechecks_its_users_too() {
    assert_eq!(rechecked("(NUM r)", "(LOG r)"), 2);
    assert_eq!(rechecked("total: NUM", "total: LOG"), 2);
}
