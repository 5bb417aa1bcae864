//! Programs that are very deep, very long, or not text at all.

use crate::P;

fn program(statements: &str) -> String {
    format!("VARIABLES n: NUM; s: SEQ; INSTRUCCIONES {statements}")
}

#[test]
fn long_chains_and_deep_nesting_run() {
    let chain = format!("n = 0{}; mostrar(n);", "+1".repeat(9000));
    assert_eq!(P.transcript(&program(&chain), ""), "> n = 9000\n");
    let nest = "si cierto entonces ".repeat(3000) + "mostrar(1);" + &" fsi".repeat(3000);
    assert_eq!(P.transcript(&program(&nest), ""), "> 1 = 1\n");
}

#[test]
fn past_the_depth_limit_there_is_one_error() {
    let operands =
        ["(", "[", "1+", "-", "!", "f(", "s[", "EXISTE(k:[0, 1], "].map(|it| ("n = ", it));
    let statements = ["si T entonces ", "mientras T hacer "].map(|opener| ("", opener));
    for (start, opener) in operands.into_iter().chain(statements) {
        assert_eq!(
            P.codes(&program(&(start.to_owned() + &opener.repeat(11_000)))),
            ["P0203"],
            "{opener}"
        );
    }
}

#[test]
fn a_long_sequence_is_shown_whole() {
    let literal = format!("[{}0]", "12,".repeat(1000));
    let transcript = P.transcript(&program(&format!("s = {literal}; mostrar(s);")), "");
    assert_eq!(transcript, format!("> s = {literal}\n"));
}

#[test]
fn junk_gives_a_bounded_report() {
    let errors = P.codes(&"FUNCION ? } ( \u{1} é \"\n".repeat(5000)).len();
    assert!((1..=3000).contains(&errors), "{errors}");
}
