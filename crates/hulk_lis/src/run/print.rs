//! Writes values. An object may be too deep to recurse into, and its text too long to hold.

use std::io::{self, Write};

use super::value::{Object, Value};
use crate::body::Body;
use crate::syntax::ESCAPES;

pub(super) fn variable(
    output: &mut impl Write,
    body: &Body,
    name: &str,
    value: &Value,
) -> io::Result<()> {
    write!(output, "{name} = ")?;
    // The objects that are open, each with the number of its fields written.
    let mut open: Vec<(&Object, usize)> = Vec::new();
    open.extend(start(output, body, value)?);
    while let Some((object, written)) = open.pop() {
        let Some(value) = object.values.get(written) else {
            output.write_all(b"}")?;
            continue;
        };
        let field = &body.symbols[body.shapes[object.shape].fields[written]];
        write!(output, "{}{field}: ", if written == 0 { "" } else { ", " })?;
        open.push((object, written + 1));
        open.extend(start(output, body, value)?);
    }
    writeln!(output)
}

/// Writes a value. Of an object it writes only the brace, and gives what is then open.
fn start<'a>(
    output: &mut impl Write,
    body: &Body,
    value: &'a Value,
) -> io::Result<Option<(&'a Object, usize)>> {
    match value {
        Value::Small(number) => write!(output, "{number}")?,
        Value::Big(big) => write!(output, "{}", big.number)?,
        Value::Boolean(truth) => write!(output, "{truth}")?,
        Value::String(string) => output.write_all(literal(&body.strings[*string]).as_bytes())?,
        Value::Object(object) => return output.write_all(b"{").map(|()| Some((&**object, 0))),
    }
    Ok(None)
}

fn literal(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match ESCAPES.into_iter().find(|(_, meaning)| *meaning == character) {
            Some((letter, _)) => literal.extend(['\\', letter]),
            None => literal.push(character),
        }
    }
    literal + "\""
}
