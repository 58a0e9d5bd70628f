//! How an answer ends.

use crate::formal::Exceeded;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The answer is yes, or the question had no such answer.
    Yes,
    No,
    Undecided,
}

/// Why there is no document.
#[derive(Debug)]
pub enum Stop {
    /// The question cannot be asked of this input.
    Refused(String),
    /// The input has errors, which the listener has been told.
    Unreadable,
    Limit(Exceeded),
    /// A semantic function has failed or has called `exit`, with this status.
    ProgramEnded(u8),
}

pub type Outcome<T = Status> = Result<T, Stop>;

impl From<Exceeded> for Stop {
    fn from(limit: Exceeded) -> Stop {
        Stop::Limit(limit)
    }
}

impl Stop {
    /// None if all has been said.
    pub fn reason(&self) -> Option<String> {
        match self {
            Stop::Refused(why) => Some(why.clone()),
            Stop::Limit(limit) => Some(limit_reached(*limit)),
            Stop::Unreadable | Stop::ProgramEnded(_) => None,
        }
    }
}

pub fn verdict(is_yes: bool) -> Status {
    if is_yes { Status::Yes } else { Status::No }
}

/// What a limit says, and how to raise it.
pub fn limit_reached(limit: Exceeded) -> String {
    let option = match limit {
        Exceeded::Steps(_) => "--max-steps",
        Exceeded::States(_) => "--max-states",
    };
    format!("{limit}; raise it with {option}")
}
