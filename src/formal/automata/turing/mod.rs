//! Turing machines with one tape or several, deterministic or not. Each tape is endless in both directions.

pub(crate) mod run;
pub(crate) mod words;

use indexmap::IndexSet;

use super::machine::Machine;

/// A position in a machine's list of symbols.
pub type TapeSymbol = u32;

pub const BLANK: TapeSymbol = 0;
pub const MOST_TAPES: usize = 100;

#[derive(Clone)]
pub struct TuringMachine {
    /// Its states, and its input alphabet if that is declared. It has one start, and no transitions.
    pub control: Machine,
    pub tapes: usize,
    /// The blank is the first.
    pub symbols: IndexSet<String>,
    pub rules: Vec<Rule>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rule {
    pub from: usize,
    pub to: usize,
    /// One for each tape.
    pub actions: Vec<Action>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Action {
    pub read: Pattern,
    /// None to leave the cell as it is.
    pub write: Option<TapeSymbol>,
    pub direction: Direction,
}

/// The last two are JFLAP's `~` and `!a`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pattern {
    Symbol(TapeSymbol),
    Any,
    /// A rule with this applies only where no rule without it does.
    AnyBut(TapeSymbol),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Direction {
    Left,
    Right,
    Stay,
}

impl Direction {
    pub fn named(name: &str) -> Option<Direction> {
        match &*name.to_lowercase() {
            "l" | "left" | "<" | "←" => Some(Direction::Left),
            "r" | "right" | ">" | "→" => Some(Direction::Right),
            "s" | "n" | "stay" | "-" | "↓" => Some(Direction::Stay),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Direction::Left => "L",
            Direction::Right => "R",
            Direction::Stay => "S",
        }
    }
}

impl Pattern {
    pub fn matches(self, symbol: TapeSymbol) -> bool {
        match self {
            Pattern::Symbol(wanted) => symbol == wanted,
            Pattern::Any => true,
            Pattern::AnyBut(excluded) => symbol != excluded,
        }
    }

    fn overlaps(self, other: Pattern) -> bool {
        match (self, other) {
            (Pattern::Symbol(symbol), pattern) | (pattern, Pattern::Symbol(symbol)) => {
                pattern.matches(symbol)
            }
            _ => true,
        }
    }
}

impl Rule {
    pub fn is_a_fallback(&self) -> bool {
        self.actions.iter().any(|action| matches!(action.read, Pattern::AnyBut(_)))
    }

    /// Whether both can apply in some configuration, if they leave the same state.
    fn overlaps(&self, other: &Rule) -> bool {
        let mut pairs = self.actions.iter().zip(&other.actions);
        self.is_a_fallback() == other.is_a_fallback() && pairs.all(|(a, b)| a.read.overlaps(b.read))
    }
}

impl TuringMachine {
    pub fn new(control: Machine, tapes: usize, blank: &str) -> TuringMachine {
        TuringMachine {
            control,
            tapes,
            symbols: IndexSet::from([blank.to_owned()]),
            rules: Vec::new(),
        }
    }

    /// The number of a symbol, which is added if it is new.
    pub fn symbol(&mut self, name: &str) -> TapeSymbol {
        let (number, _) = self.symbols.insert_full(name.to_owned());
        number as TapeSymbol
    }

    pub fn name(&self, symbol: TapeSymbol) -> &str {
        &self.symbols[symbol as usize]
    }

    pub fn start(&self) -> usize {
        self.control.starts[0]
    }

    /// A machine without a final state accepts whenever it halts.
    pub fn accepts_by_halting(&self) -> bool {
        self.control.finals.is_empty()
    }

    /// By state, the numbers of the rules that leave it.
    pub fn rules_by_state(&self) -> Vec<Vec<usize>> {
        let mut by_state = vec![Vec::new(); self.control.states.len()];
        for (number, rule) in self.rules.iter().enumerate() {
            by_state[rule.from].push(number);
        }
        by_state
    }

    /// Two rules that can both apply in some configuration.
    pub fn rivals(&self) -> Option<[&Rule; 2]> {
        for own in self.rules_by_state() {
            let own = Vec::from_iter(own.into_iter().map(|number| &self.rules[number]));
            for (index, &first) in own.iter().enumerate() {
                if let Some(&second) = own[index + 1..].iter().find(|other| first.overlaps(other)) {
                    return Some([first, second]);
                }
            }
        }
        None
    }

    /// Those of its letters that it never writes in the place of another, so that only a word can bring them.
    pub fn sure_letters(&self) -> Vec<String> {
        let actions = || self.rules.iter().flat_map(|rule| &rule.actions);
        let changes = |action: &&Action| {
            action.write.is_some_and(|symbol| action.read != Pattern::Symbol(symbol))
        };
        let written = IndexSet::<&str>::from_iter(
            actions().filter(changes).filter_map(|it| it.write).map(|it| self.name(it)),
        );
        let mut letters = self.input_alphabet();
        letters.retain(|letter| !written.contains(letter.as_str()));
        letters
    }

    /// The letters of its words: as declared, or else all that it names on its first tape but the blank.
    pub fn input_alphabet(&self) -> Vec<String> {
        let mut letters = self.control.declared.clone();
        if letters.is_empty() {
            for rule in &self.rules {
                if let Pattern::Symbol(symbol) | Pattern::AnyBut(symbol) = rule.actions[0].read
                    && symbol != BLANK
                {
                    letters.push(self.name(symbol).to_owned());
                }
            }
        }
        letters.sort();
        letters.dedup();
        letters
    }
}
