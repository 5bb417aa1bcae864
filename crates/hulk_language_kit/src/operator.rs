//! The binary operators, under every spelling that one of the languages has for them.

use std::cmp::Ordering;

use hulk_parsing::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    Logic(Logic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    And,
    Or,
}

impl Operator {
    /// The grammar has already decided which spellings a language allows.
    pub fn of(token: impl Kind) -> Option<Operator> {
        Some(match token.fixed_text()? {
            "+" => Operator::Arithmetic(Arithmetic::Add),
            "-" => Operator::Arithmetic(Arithmetic::Subtract),
            "*" => Operator::Arithmetic(Arithmetic::Multiply),
            "/" => Operator::Arithmetic(Arithmetic::Divide),
            "=" | "==" => Operator::Comparison(Comparison::Equal),
            "!=" => Operator::Comparison(Comparison::NotEqual),
            "<" => Operator::Comparison(Comparison::Less),
            "<=" => Operator::Comparison(Comparison::LessOrEqual),
            ">" => Operator::Comparison(Comparison::Greater),
            ">=" => Operator::Comparison(Comparison::GreaterOrEqual),
            "and" | "&" | "&&" | "^" => Operator::Logic(Logic::And),
            "or" | "|" | "||" => Operator::Logic(Logic::Or),
            _ => return None,
        })
    }
}

impl Comparison {
    /// Whether it asks which operand comes first, and not only whether they differ.
    pub fn needs_order(self) -> bool {
        !matches!(self, Comparison::Equal | Comparison::NotEqual)
    }

    #[inline]
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Comparison::Equal => order.is_eq(),
            Comparison::NotEqual => order.is_ne(),
            Comparison::Less => order.is_lt(),
            Comparison::LessOrEqual => order.is_le(),
            Comparison::Greater => order.is_gt(),
            Comparison::GreaterOrEqual => order.is_ge(),
        }
    }
}
