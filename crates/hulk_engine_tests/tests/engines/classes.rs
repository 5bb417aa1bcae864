//! Method calls and class tests on every kind of value.

use expect_test::expect;
use hulk_ir::{Builtin, ClassId, Type};

use crate::support::{check, function, print, repeat};

#[test]
fn every_kind_of_value_has_its_method_and_its_sets() {
    check(
        |module, body| {
            let (root, name) = (module.declare_class("Root"), module.selector("name", 0));
            let leaves =
                Vec::from_iter((0..70).map(|number| module.declare_class(&format!("C{number}"))));
            let basics = [ClassId::NUMBER, ClassId::INTEGER, ClassId::BOOLEAN, ClassId::STRING];
            basics.iter().chain(&leaves).for_each(|&class| module.set_parent(class, root));
            let answers = ["number", "int", "boolean", "string", "root", "tenth", "middle", "last"];
            // So many that they are found in the dispatch table.
            let others = [root, leaves[10], leaves[33], leaves[69]];
            for (class, answer) in basics.into_iter().chain(others).zip(answers) {
                let method = function(module, answer, (&[Type::Any], Type::Any), |body, _| {
                    body.string(answer)
                });
                module.add_method(class, name, method);
            }
            let scattered = [ClassId::INTEGER, leaves[0], leaves[33], leaves[40], leaves[69]];
            let sets: [&[ClassId]; 6] =
                [&[], &[root], &basics[..1], &basics[2..], &[leaves[0], leaves[69]], &scattered];

            let mut values = vec![body.float(-0.5), body.int(-1), body.bool(true), body.string("")];
            values.extend([0, 1, 33, 69].map(|leaf| body.new_object(leaves[leaf], &[])));
            values.push(body.unset());
            let vector = body.vector_of(module.declare_vector_class("V", Type::Any), &values);
            repeat(body, values.len() as i64, |body, index| {
                let value = body.get_element(Type::Any, vector, index);
                let tests = sets.map(|roots| body.is_instance(value, module.class_set(roots)));
                let tests = body.vector_of(module.declare_vector_class("B", Type::Bool), &tests);
                body.builtin(Builtin::Write, &[tests]);
                let answer = body.call_method(name, Some(root), value, &[]);
                print(body, answer);
            });
        },
        expect![[r#"
            [false, true, true, false, false, false]number
            [false, true, false, false, false, true]int
            [false, true, false, true, false, false]boolean
            [false, true, false, true, false, false]string
            [false, true, false, false, true, true]root
            [false, true, false, false, false, false]root
            [false, true, false, false, false, true]middle
            [false, true, false, false, true, true]last
            [false, false, false, false, false, false]error[R0004]: cannot call `name` on an unset value
              in `main` at test:1:1
        "#]],
    );
}
