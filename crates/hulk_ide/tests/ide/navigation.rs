//! Definitions and references.

use crate::fixture::check_marks;

#[track_caller]
fn definition(source: &str) {
    check_marks(source, |it| it.analysis().definitions(it.file, it.cursor));
}

#[track_caller]
fn references(source: &str) {
    check_marks(source, |it| {
        it.analysis().references(it.file, it.cursor).iter().map(|found| found.span).collect()
    });
}

#[test]
fn a_name_leads_to_its_declaration_in_any_file() {
    definition("function «f»() => 1;\n---\nf$0();");
    definition("type «A» {}\n---\nlet v: $0A[] = [] in v;");
    definition("type «A» {} type B inherits A$0 {}");
    definition("def «twice»(x) => x + x; twi$0ce(1);");
    definition("let a = 1, «a» = a + 1 in a$0;");
    definition("let «a» = 1, a = a$0 + 1 in a;");
    definition("print$0(1);");
}

#[test]
fn a_member_is_that_of_the_receivers_type() {
    definition("type A { «f»() => 1; } type B inherits A {} type C { f() => 2; } new B().f$0();");
    definition("type A { «f»() => 1; } type B inherits A { f() => base$0(); }");
    definition("type A { «x» = 1; x() => self.x$0; }");
    definition("type A { «x» = 1; f() => x$0; }");
    definition("protocol P { «f»(): Number; } function g(p: P) => p.f$0();");
}

#[test]
fn a_synthesised_method_leads_to_what_can_stand_behind_it() {
    definition(
        "type A { «area»() => 1; } type B { «area»() => 2; } type C { area(x) => x; }
         function twice(s) => s.area$0() * 2;
         twice(new A()) + twice(new B());",
    );
}

#[test]
fn a_primitive_local_does_not_take_a_call() {
    references("function «f$0»() => 1; let f = «f»() in f + «f»();");
}

#[test]
fn the_parameters_of_a_type_reach_its_attributes_and_its_heirs() {
    references(
        "type A(«x$0») inherits Z(«x») { a = «x»; b = «x» + 1; f(x) => x; } type Z(x) {}\n---\n\
         type B inherits A { c = «x»; }",
    );
}

#[test]
fn overrides_and_protocols_join_methods() {
    references(
        "protocol P { «f»(): Number; } protocol Q extends P { «f»(): Number; }
         type A { «f$0»() => 1; } type B inherits A { «f»() => «base»(); }
         type C { «f»() => 2; } type Unrelated { f() => \"text\"; }\n---\n\
         function g(p: P) => p.«f»() + new C().«f»() @ new Unrelated().f();",
    );
    references("type A { «f»() => 1; } type B { f() => 1; } new A().«f$0»() + new B().f();");
}

#[test]
fn macros_keep_their_variables_apart_from_their_arguments() {
    references("def m(x) => let t = x in t + x; let «t$0» = 1 in m(«t» + «t»);");
    references("def m(x) => let «t$0» = x in «t» + x; let t = 1 in m(t);");
    references("def swap(@a, @b) => a := b; let «p» = 1, q = 2 in swap(@«p$0», @q);");
}

#[test]
fn a_placeholder_is_declared_by_its_argument() {
    let each = "def each($i, *body) => for (i in range(0, 2)) body;";
    references(&format!("{each} {{ each(«n») {{ print(«n$0»); }}; each(n) {{ n; }}; }}"));
    references("def each($«i$0», *body) => for («i» in range(0, 2)) { «i»; body; };");
}

#[test]
fn a_call_tells_which_member_a_macro_names() {
    references("def get(o) => o.«f»();\n---\ntype A { «f$0»() => 1; }\n---\nget(new A());");
}

#[test]
fn highlighting_stays_in_the_file() {
    check_marks("function f() => 1;\n---\n«f$0»() + «f»();", |it| {
        it.analysis().namings_in_file(it.file, it.cursor).iter().map(|found| found.span).collect()
    });
}

/// `P0` has the members `first`, and each of 12 more has `next`, where `Below` is the one before it.
fn nested_protocols(first: &str, next: &str) -> String {
    let protocol = |n: usize| {
        format!("protocol P{n} {{ {} }}\n", next.replace("Below", &format!("P{}", n - 1)))
    };
    format!("protocol P0 {{ {first} }}\n{}", String::from_iter((1..=12).map(protocol)))
}

#[test]
fn deeply_nested_protocols_are_tied_only_where_they_conform() {
    let exact = nested_protocols("f(): Number;", "f(): Below;");
    let last = exact.replace("f(): P11", "«f$0»(): P11");
    references(&last);
    references(&format!(
        "{last} protocol Twin {{ «f»(): P11; }} type Near {{ «f»(): P11 => self.g(); g(): P11 => self.g(); }} type Far {{ f(): P10 => self.g(); g(): P10 => self.g(); }}"
    ));

    let widening = nested_protocols("«f»(): Object;", "«f»(): Below;");
    references(&widening.replace("«f»(): P11", "«f$0»(): P11"));

    // Both conform to a chain of any length: one is recursive, and one has an error.
    let open =
        nested_protocols("g(): Object;", "«f»(): Below;").replace("«f»(): P11", "«f$0»(): P11");
    references(&format!("{open} type Loop {{ «f»() => self; g() => 1; }}"));
    references(&format!("{open} type Broken {{ «f»(): Missing => 1; }}"));
}
