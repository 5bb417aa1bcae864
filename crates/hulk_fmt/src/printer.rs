//! Chooses where lines break, in linear time, by Oppen's method.
//!
//! General pretty printers lack two things that the style needs: a comment at the end of a line
//! that takes no width, and a group that stays flat around a block that does not.

const WIDTH: usize = 100;
const INDENT: usize = 4;
/// Deeper code is indented no further, or the text of a deep tree would be quadratic in size.
const DEEPEST_INDENT: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instruction<'text> {
    Text(&'text str),
    /// A comment that a line break follows. It may pass the last column.
    Remark(&'text str),
    Space(Spacing),
    /// A line break if its group is broken, and otherwise this.
    Break(Spacing),
    /// A group is flat if it fits on its line and holds no line break, and is otherwise broken.
    Begin,
    End,
    /// Line breaks from here on leave this group flat, if what comes before the first one fits.
    Hug,
    /// It has no effect in a flat group.
    Indent,
    Dedent,
}

/// White space between two texts. Where several meet, the largest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Spacing {
    Nothing,
    Blank,
    NewLine,
    EmptyLine,
}

impl Instruction<'_> {
    fn always_breaks(self) -> bool {
        match self {
            Instruction::Text(text) => text.starts_with("/*") && text.contains(['\n', '\r']),
            Instruction::Remark(_) => true,
            Instruction::Space(spacing) => spacing >= Spacing::NewLine,
            _ => false,
        }
    }

    fn flat_width(self) -> usize {
        match self {
            Instruction::Text(text) => text.chars().count(),
            Instruction::Space(Spacing::Blank) | Instruction::Break(Spacing::Blank) => 1,
            _ => 0,
        }
    }
}

/// For each group, last first, the columns that it needs to be flat, or `None` if it cannot be.
/// That includes what follows it up to the next place where a line can break.
fn measure(instructions: &[Instruction<'_>]) -> Vec<Option<usize>> {
    struct Group {
        next_break: usize,
        is_forced: bool,
        holds_line_break: bool,
    }
    let mut needs = Vec::new();
    let mut groups: Vec<Group> = Vec::new();
    // Places are distances from the end, were everything on one line.
    let (mut place, mut next_break, mut next_line_break) = (0, 0, 0);
    for &instruction in instructions.iter().rev() {
        place += instruction.flat_width();
        let mut breaks_line = instruction.always_breaks();
        if breaks_line {
            (next_break, next_line_break) = (place, place);
        }
        match instruction {
            Instruction::Break(_) => next_break = place,
            Instruction::End => {
                groups.push(Group { next_break, is_forced: false, holds_line_break: false });
            }
            Instruction::Hug => groups.last_mut().expect("a hug is in a group").is_forced = false,
            Instruction::Begin => {
                let group = groups.pop().expect("groups are balanced");
                let width = place - group.next_break.max(next_line_break);
                needs.push((!group.is_forced).then_some(width));
                breaks_line = group.holds_line_break;
            }
            _ => {}
        }
        if breaks_line && let Some(group) = groups.last_mut() {
            (group.is_forced, group.holds_line_break) = (true, true);
        }
    }
    needs
}

pub(crate) fn print(instructions: &[Instruction<'_>], line_end: &str) -> String {
    let mut needs = measure(instructions);
    let mut page =
        Page { text: String::new(), line_end, column: 0, indent: 0, pending: Spacing::Nothing };
    let mut is_broken = true;
    let mut outer_groups = Vec::new();
    for &instruction in instructions {
        match instruction {
            Instruction::Text(text) => page.write(text),
            Instruction::Remark(text) => {
                page.space(Spacing::Blank);
                page.write(text);
            }
            Instruction::Break(_) if is_broken => page.space(Spacing::NewLine),
            Instruction::Space(spacing) | Instruction::Break(spacing) => page.space(spacing),
            Instruction::Begin => {
                outer_groups.push(is_broken);
                is_broken =
                    needs.pop().flatten().is_none_or(|width| page.next_column() + width > WIDTH);
            }
            Instruction::End => is_broken = outer_groups.pop().expect("groups are balanced"),
            Instruction::Indent if is_broken => page.indent += INDENT,
            Instruction::Dedent if is_broken => page.indent -= INDENT,
            Instruction::Hug | Instruction::Indent | Instruction::Dedent => {}
        }
    }
    if !page.text.is_empty() {
        page.text.push_str(line_end);
    }
    page.text
}

struct Page<'a> {
    text: String,
    line_end: &'a str,
    column: usize,
    indent: usize,
    /// White space is written only once text follows it, so no line ends in a blank.
    pending: Spacing,
}

impl Page<'_> {
    fn space(&mut self, spacing: Spacing) {
        if !self.text.is_empty() {
            self.pending = self.pending.max(spacing);
        }
    }

    fn next_column(&self) -> usize {
        match self.pending {
            Spacing::Nothing => self.column,
            Spacing::Blank => self.column + 1,
            Spacing::NewLine | Spacing::EmptyLine => self.indent.min(DEEPEST_INDENT),
        }
    }

    fn write(&mut self, text: &str) {
        self.column = self.next_column();
        let (line_ends, blanks) = match std::mem::replace(&mut self.pending, Spacing::Nothing) {
            Spacing::Nothing => (0, 0),
            Spacing::Blank => (0, 1),
            Spacing::NewLine => (1, self.column),
            Spacing::EmptyLine => (2, self.column),
        };
        self.text.extend(std::iter::repeat_n(self.line_end, line_ends));
        self.text.extend(std::iter::repeat_n(' ', blanks));
        self.text.push_str(text);
        self.column = match text.rfind(['\n', '\r']) {
            Some(line_break) => text[line_break + 1..].chars().count(),
            None => self.column + text.chars().count(),
        };
    }
}
