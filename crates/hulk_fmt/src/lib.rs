//! The HULK formatter: one style, 100 columns, and no change but white space.
//!
//! [`declarations`] and [`expressions`] walk the tree and say where lines may break. [`writer`]
//! hands out the tokens in order with their comments, so that none can be lost or moved, and
//! [`printer`] chooses the breaks.

mod brackets;
mod control;
mod declarations;
mod expressions;
mod operations;
mod printer;
mod source;
mod writer;

use hulk_syntax::Parse;

/// The formatted text of a file, or `None` if it has lexical or syntactic errors.
///
/// Every line ends as the file's first line does. Like parsing, this recurses as deep as the tree.
pub fn format(parse: &Parse) -> Option<String> {
    if parse.has_errors() {
        return None;
    }
    let mut writer = writer::Writer::new(parse.green());
    let line_end = writer.line_end();
    declarations::file(&mut writer, &parse.tree());
    Some(printer::print(&writer.finish(), line_end))
}
