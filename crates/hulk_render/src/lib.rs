//! From diagnostics to text and JSON.
//!
//! A compiler's diagnostic, a run-time error and a complaint about a file all become a [`Message`].
//! A [`Format`] adds messages to a [`Page`], which is a buffer of bytes. Writing those somewhere is
//! left to the caller, so this crate needs no terminal and no file system. For whole reports, a
//! [`Renderer`] keeps text from one to the next, and a [`Screen`] fits it to a terminal.
//!
//! ```text
//! let mut page = Page::plain();
//! Format::Short.add_message(&mut page, &Message::of_diagnostic(db, &diagnostic));
//! page.as_str()  // "main.hulk:2:11: error[E0301]: undefined variable `totl`\n"
//! ```
//!
//! Sources and paths can hold anything, so all text passes through [`printable`] on its way to a
//! page, and cannot command the terminal that shows it.

mod excerpt;
mod format;
mod json;
mod message;
mod page;
mod pretty;
pub mod printable;
mod renderer;
mod screen;
mod summary;
mod wrap;

pub use format::Format;
pub use message::Message;
pub use page::{Page, Tone};
pub use renderer::Renderer;
pub use screen::{Keys, Screen, Scroll, Size};
pub use summary::{Change, ChangeKind, Summary, count, duration};
