//! Random HULK that parses without errors, and is otherwise nonsense.

use fastrand::Rng;

const NAMES: &[&str] = &[
    "x",
    "i",
    "año",
    "self",
    "base",
    "match",
    "case",
    "default",
    "def",
    "return",
    "class",
    "mod",
    "not",
    "then",
    "var",
    "print",
    "a_name_that_is_long_enough_to_fill_lines",
];
const TYPES: &[&str] = &["Number", "T", "AnotherTypeWithQuiteALongName"];
const LITERALS: &[&str] = &["0", "2.5e-3", "true", "false", "\"\"", "\"a \\\"text\\\" // here\""];
const OPERATORS: &str = "+ - * / % ^ ** @ @@ < > <= >= == != & | && ||";
const BLANKS: &[&str] = &["  ", "\t", "\u{a0}", " /* inline */ "];
const LINE_BREAKS: &[&str] =
    &["\n", "\n\n\n", " // note\n", "\n# note \n\n", " /* two\nlines */ ", "\n/* a */ /* b */\n"];

/// A file that uses every form of the grammar now and then, with random white space and comments.
pub fn random_hulk_syntax(rng: &mut Rng) -> String {
    let odd_spacing = [0, 3, 30][rng.usize(..3)];
    let mut writer = Writer { rng, text: String::new(), last: "", depth: 0, odd_spacing };
    writer.repeat(5, Writer::top_level);
    writer.text
}

struct Writer<'rng> {
    rng: &'rng mut Rng,
    text: String,
    last: &'static str,
    depth: usize,
    /// The percentage of tokens that follow something other than one blank.
    odd_spacing: u8,
}

impl Writer<'_> {
    fn token(&mut self, token: &'static str) {
        let is_odd = self.rng.u8(..100) < self.odd_spacing;
        let line_matters = self.last == "}" && matches!(token, "(" | "[" | "+" | "-");
        let choices = if line_matters || self.rng.bool() { BLANKS } else { LINE_BREAKS };
        self.text.push_str(if is_odd { choices[self.rng.usize(..choices.len())] } else { " " });
        self.text.push_str(token);
        self.last = token;
    }

    /// Writes tokens, and for each capital letter among them the part that it stands for.
    fn write(&mut self, template: &'static str) {
        for word in template.split_whitespace() {
            match word {
                "N" => self.one_of(NAMES),
                "C" => self.one_of(TYPES),
                "T" => self.nested(Self::type_),
                "E" => self.nested(Self::expression),
                "O" => self.nested(Self::operand),
                "R" => self.nested(Self::receiver),
                "Q" => self.nested(Self::pattern),
                "V" => self.choose(&["N", "N : T"]),
                "P" => self.list("(", &["V"], ")"),
                "A" => self.list("(", &["E", "E", "E", "@ N"], ")"),
                "S" => self.choose(&["P", "P : T"]),
                "F" => self.choose(&["=> E Z", "-> E Z", "B", "B ;"]),
                "B" => self.braces(&["E Z"]),
                "Z" => self.end_statement(),
                "X" => {
                    let operators: Vec<_> = OPERATORS.split(' ').collect();
                    self.one_of(&operators);
                }
                _ => self.token(word),
            }
        }
    }

    fn one_of(&mut self, tokens: &[&'static str]) {
        let token = tokens[self.rng.usize(..tokens.len())];
        self.token(token);
    }

    /// The first template is the simplest, and the likelier the deeper the code is.
    fn choose(&mut self, templates: &[&'static str]) {
        let is_simple = self.rng.usize(..10) + 2 < self.depth;
        let index = if is_simple { 0 } else { self.rng.usize(..templates.len()) };
        self.write(templates[index]);
    }

    fn nested(&mut self, part: fn(&mut Self)) {
        self.depth += 1;
        part(self);
        self.depth -= 1;
    }

    fn repeat(&mut self, most: usize, mut part: impl FnMut(&mut Self)) {
        (0..self.rng.usize(..=most)).for_each(|_| part(self));
    }

    fn list(&mut self, open: &'static str, elements: &[&'static str], close: &'static str) {
        self.token(open);
        for index in 0..self.rng.usize(..4) {
            self.write(if index == 0 { "" } else { "," });
            self.choose(elements);
        }
        self.token(close);
    }

    fn braces(&mut self, lines: &[&'static str]) {
        self.token("{");
        self.repeat(3, |writer| writer.choose(lines));
        self.token("}");
    }

    fn end_statement(&mut self) {
        if self.last == "}" && self.rng.bool() {
            self.text.push('\n');
        } else {
            self.token(";");
        }
    }

    fn top_level(&mut self) {
        match self.rng.u8(..6) {
            0 => self.write("function N S F"),
            1 => {
                self.choose(&["type C", "type C P", "type C inherits C", "type C P inherits C A"]);
                self.braces(&["V = E Z", "N S F", "function N S F"]);
            }
            2 => {
                self.choose(&["protocol C", "protocol C extends C", "protocol C extends C , C"]);
                self.braces(&["N P : T ;"]);
            }
            3 => {
                self.choose(&["def N", "define N"]);
                self.list("(", &["V", "* V", "@ V", "$ V"], ")");
                self.choose(&["F", ": T F"]);
            }
            _ => self.write("E Z"),
        }
        self.text.push('\n');
    }

    fn type_(&mut self) {
        self.choose(&[
            "C",
            "C",
            "C [ ]",
            "C *",
            "C ** [ ]",
            "C * *",
            "( ) -> T",
            "( T , T ) -> T",
            "( T ) [ ]",
        ]);
    }

    fn expression(&mut self) {
        self.choose(&[
            "O",
            "O",
            "O",
            "O X O",
            "O X O X O X O",
            "R is T",
            "R as C X O",
            "N := E",
            "R . N := E",
            "R [ E ] := E",
            "B",
        ]);
    }

    fn operand(&mut self) {
        self.choose(&[
            "R",
            "R",
            "R",
            "R",
            "- O",
            "+ R",
            "! R",
            "let V = E in E",
            "let V = E , V = E , let V = E in let V = E in E",
            "if ( E ) E else E",
            "if ( E ) B elif ( E ) E else if ( E ) E else B",
            "while ( E ) E",
            "for ( V in E ) E",
            "S => E",
            "P -> E",
            "function S -> E",
            "function S B",
        ]);
    }

    fn receiver(&mut self) {
        if self.rng.u8(..4) == 0 {
            return self.one_of(LITERALS);
        }
        self.choose(&[
            "N",
            "N",
            "N A",
            // A name of its own: no valid program calls a macro both with a block and without.
            "repeat A B",
            "R . N",
            "R . N A",
            "R . N A . N A",
            "R [ E ]",
            "( E )",
            "B",
            "{ E }",
            "[ ]",
            "[ E , E ]",
            "[ 1 , - 2 , 3 ]",
            "{ E , E }",
            "[ E | V in E ]",
            "[ E || V in E ]",
            "new C A",
            "new T [ E ]",
            "new C [ E ] { N -> E }",
            "match ( N ) { case ( Q ) => E Z case ( Q ) => E ; default => E Z }",
        ]);
    }

    fn pattern(&mut self) {
        self.choose(&["0", "N : C", "Q X Q", "( Q )", "- Q"]);
    }
}
