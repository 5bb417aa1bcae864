//! The words for forms that are accepted, but are not standard HULK.

use super::{Words, say, spelling};
use crate::error::RelaxedForm;

pub(super) fn words(form: RelaxedForm) -> Words {
    match form {
        RelaxedForm::SeveralExpressions => {
            say("W0201", "standard HULK has only one expression at the top level")
                .label("this is a second one")
                .also("the first starts here")
                .help("put them in one block, between `{` and `}`")
        }
        RelaxedForm::LateDeclaration => {
            say("W0202", "standard HULK has no declarations after the main expression")
                .also("the main expression starts here")
                .help("move the main expression to the end of the file")
        }
        RelaxedForm::HashComment => {
            say("W0203", "standard HULK starts a comment with `//`, not `#`").help("write `//`")
        }
        RelaxedForm::DoubledOperator(operator) => {
            let doubled = spelling(operator);
            let single = &doubled[1..];
            say("W0204", format!("standard HULK writes `{single}`, not `{doubled}`"))
                .help(format!("write `{single}`, which also skips its right side when it can"))
        }
        RelaxedForm::ThinArrow => {
            say("W0205", "standard HULK starts this body with `=>`, not `->`").help("write `=>`")
        }
        RelaxedForm::FunctionBeforeMethod => {
            say("W0206", "standard HULK has no `function` before a method").help("remove it")
        }
    }
}
