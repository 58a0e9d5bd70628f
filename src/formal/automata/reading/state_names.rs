//! Which states a name stands for.
//!
//! The subset construction calls a state `{A,B}`. So braces make a set only in a machine where no such name has
//! transitions, and where the members are states, or are shared among several sets.

use rustc_hash::{FxHashMap, FxHashSet};

use super::moves::Move;
use super::tokens::Token;
use crate::formal::automata::machine::Machine;
use crate::formal::notation::signs::{EMPTY_SETS, plainly_decorated};

pub struct StateNames {
    sources: FxHashSet<String>,
    /// All the names in transitions.
    used: FxHashSet<String>,
    has_sets: bool,
    /// For `q₀` and `q_0`, the one that the transitions have first.
    by_plain_spelling: FxHashMap<String, String>,
}

impl StateNames {
    /// `all` has every name that stands for states, in the headers too.
    pub fn of(moves: &[Move], all: &[&Token]) -> StateNames {
        let sources = Vec::from_iter(moves.iter().map(|each| &each.from));
        let targets = moves.iter().flat_map(|each| &each.to);
        let names = FxHashSet::from_iter(all.iter().map(|token| plainly_decorated(&token.text)));

        let mut sets_of_member: FxHashMap<String, &str> = FxHashMap::default();
        let mut has_sets = false;
        for token in all {
            for member in token.members().unwrap_or_default() {
                has_sets |= names.contains(&plainly_decorated(&member.text));
                has_sets |= *sets_of_member.entry(member.text).or_insert(&token.text) != token.text;
            }
        }
        let members = Vec::from_iter(targets.clone().filter_map(Token::members).flatten());
        let first_to_last = sources.iter().copied().chain(targets.clone()).chain(&members);
        let spellings =
            first_to_last.rev().map(|token| (plainly_decorated(&token.text), token.text.clone()));
        StateNames {
            has_sets: has_sets && sources.iter().all(|source| source.members().is_none()),
            by_plain_spelling: spellings.collect(),
            used: targets.chain(sources.iter().copied()).map(|token| token.text.clone()).collect(),
            sources: sources.iter().map(|token| token.text.clone()).collect(),
        }
    }

    /// The name of one state.
    pub fn spelling<'a>(&'a self, token: &'a Token) -> &'a str {
        if token.is_quoted
            || self.sources.contains(&token.text)
            || (token.text.is_ascii() && self.used.contains(&token.text))
        {
            return &token.text;
        }
        self.by_plain_spelling.get(&plainly_decorated(&token.text)).unwrap_or(&token.text)
    }

    pub fn states(&self, token: &Token) -> Vec<String> {
        let is_used = |member: &Token| self.used.contains(self.spelling(member));
        let is_empty_set =
            token.bare().is_some_and(|name| name.strip_prefix(EMPTY_SETS) == Some(""));
        match token.members() {
            _ if self.sources.contains(&token.text) => {}
            Some(members) if self.has_sets || (!is_used(token) && members.iter().all(is_used)) => {
                return members.iter().map(|member| self.spelling(member).to_owned()).collect();
            }
            None if is_empty_set && (self.has_sets || !is_used(token)) => return Vec::new(),
            _ => {}
        }
        vec![self.spelling(token).to_owned()]
    }

    /// Adds the states to the machine.
    pub fn numbers(&self, tokens: &[Token], machine: &mut Machine) -> Vec<usize> {
        tokens
            .iter()
            .flat_map(|token| self.states(token))
            .map(|name| machine.state(&name))
            .collect()
    }
}
