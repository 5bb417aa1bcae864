//! A run gives a result only if every correct compiler must give the same.

use hulk_generator::Feature::{self, *};
use hulk_generator::Features;
use hulk_walker::Stop;

fn output(text: &str, allowed: Features) -> Result<String, Stop> {
    let parse = hulk_syntax::parse(text);
    assert!(!parse.has_errors(), "{text}");
    let text = text.to_owned();
    let run = move || {
        hulk_walker::run(&hulk_syntax::parse(&text).tree(), allowed, 10_000).map(|it| it.output)
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(run).unwrap().join().unwrap()
}

#[test]
fn unsettled_behaviour_has_a_result_only_when_allowed() {
    let cases: &[(Feature, &str, &str)] = &[
        (NumberFormatting, "print(1 / 2);", "0.5"),
        (NumberFormatting, "print(1000 * 1000);", "1000000"),
        (NumberFormatting, "print(0 * -1);", "0"),
        (NumberFormatting, "print(-7 % 2);", "-1"),
        (NumberFormatting, "print(16777217 - 16777216);", "1"),
        (ShortCircuit, "let x = 0 in { false & (x := 1) > 0; print(x); }", "0"),
        (ShortCircuit, "let v = [1] in print(if (true | v[3] > 0) 1 else 2);", "1"),
        (EvaluationOrder, "let x = 0 in print(x + (x := 1));", "1"),
        (EvaluationOrder, "function f(x) { print(x); x; } f(1) + f(2);", "1\n2"),
        (EvaluationOrder, "function f() { print(1); 1; } type A { a = f(); } new A();", "1"),
        (CapturedAssignment, "let x = 1, f = () => x in { x := 2; print(f()); }", "2"),
        (Extensions, "print(true);", "true"),
        (Extensions, "print(print(1) + 1);", "1\n2"),
        (Extensions, "print(while (false) 1 + 1);", "0"),
        (Extensions, "print(new Number[1][0]);", "0"),
    ];
    for &(feature, text, printed) in cases {
        assert_eq!(
            output(text, Features::ALL.without(feature)),
            Err(Stop::ReliesOn(feature)),
            "{text}"
        );
        assert_eq!(
            output(text, Features::STANDARD.with(feature)),
            Ok(format!("{printed}\n")),
            "{text}"
        );
    }
}

#[test]
fn effects_whose_order_cannot_show_are_settled() {
    let cases = [
        ("let x = 0, y = 2 in print((x := 1) + y);", "3"),
        ("let x = 0 in { x := x + (let y = 1 in y := y + 1); print(x); }", "2"),
        ("let i = 0 in { while ((i := i + 1) < 3 & true) 0; print(i); }", "3"),
        ("{ while (false) 1; print(1 / 2 * 4); }", "2"),
    ];
    for (text, printed) in cases {
        assert_eq!(output(text, Features::STANDARD), Ok(format!("{printed}\n")), "{text}");
    }
}

#[test]
fn a_run_without_a_known_result_stops() {
    let cases = [
        ("while (true) 1;", Stop::OutOfFuel),
        ("function f() => 1 + f(); f();", Stop::OutOfFuel),
        ("let s = \"a\" in while (true) s := s @ s;", Stop::OutOfFuel),
        ("new Number[999999999999];", Stop::OutOfFuel),
        ("[1][1];", Stop::RunTimeError),
        ("let x: Object = 1 in x as String;", Stop::RunTimeError),
        ("print(rand());", Stop::Unknown),
        ("protocol P { f(): Number; } 1 is P;", Stop::Unknown),
    ];
    for (text, stop) in cases {
        assert_eq!(output(text, Features::ALL), Err(stop), "{text}");
    }
}
