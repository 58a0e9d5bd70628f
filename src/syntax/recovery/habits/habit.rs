//! One row of the table of habits.

use super::doubts::Doubt;
use crate::source::Code;
use crate::syntax::TokenKind::{
    self, CloseBrace, FatArrow, Fn, Import, Int, Name, OpenBrace, Return, Star, StringHead,
    StringMid, While,
};
use crate::syntax::recovery::site::Site;
use crate::syntax::table;

#[derive(Clone, Copy)]
pub struct Habit {
    pub place: Place,
    /// A [pattern](super::pattern) for what the other language writes.
    pub theirs: &'static str,
    /// A [template](super::template) for what Let writes. A `…` is something that the user must fill in.
    pub ours: &'static str,
    pub message: &'static str,
    /// None for "write" and Let's spelling.
    pub help: Option<&'static str>,
    pub treatment: Treatment,
    pub code: Code,
    pub doubt: Doubt,
}

/// What the parser must be ready for, where a habit starts.
#[derive(Clone, Copy)]
pub enum Place {
    Anywhere,
    Item,
    Statement,
    /// An item or a statement.
    Declaration,
    /// A whole expression.
    Expression,
    /// One that stands in a string.
    Inserted,
    Operand,
    Operator,
    Type,
    /// Inside the braces of a struct or an enum.
    Member,
    /// The body of a function, a branch or a loop.
    Block,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Treatment {
    /// Parsing goes on with Let's spelling.
    Translate,
    /// It goes on without what was found, which may declare what the rest uses.
    Drop,
    /// The same; the mend moves it to the top level.
    MoveOut,
    /// The rest of the file cannot be trusted to be Let.
    GiveUp,
}

pub const fn habit(
    place: Place,
    theirs: &'static str,
    ours: &'static str,
    message: &'static str,
) -> Habit {
    let treatment = Treatment::Translate;
    Habit {
        place,
        theirs,
        ours,
        message,
        help: None,
        treatment,
        code: Code::ForeignSyntax,
        doubt: |_, _| None,
    }
}

impl Habit {
    pub const fn help(self, help: &'static str) -> Habit {
        Habit { help: Some(help), ..self }
    }

    pub const fn then(self, treatment: Treatment) -> Habit {
        Habit { treatment, ..self }
    }

    pub const fn code(self, code: Code) -> Habit {
        Habit { code, ..self }
    }

    pub const fn unless(self, doubt: Doubt) -> Habit {
        Habit { doubt, ..self }
    }

    /// Whether Let's spelling says all that the other does, and so can be a mend.
    pub fn is_exact(&self) -> bool {
        self.treatment == Treatment::Translate && !self.ours.contains('…')
    }
}

impl Place {
    pub fn is_at(self, site: &Site, index: usize) -> bool {
        let expects = |kind: TokenKind| site.expected(index).contains(kind);
        let expects_all = |rule: &str| site.expected(index).includes(table::first(rule));
        match self {
            _ if site.tokens[index].is_made_up() => false,
            Place::Anywhere => true,
            Place::Item => expects(Import),
            Place::Statement => expects(While) || site.follows(index, FatArrow),
            Place::Declaration => expects(Import) || expects(While),
            Place::Expression => expects(Return),
            Place::Inserted => site.follows(index, StringHead) || site.follows(index, StringMid),
            Place::Member => expects(CloseBrace) && !expects(Int) && !expects(Star) && !expects(Fn),
            Place::Operand => expects_all("Or"),
            Place::Operator => expects(Star),
            Place::Type => expects_all("Type") && !expects(Int),
            Place::Block => expects(OpenBrace) && !expects(Name),
        }
    }
}
