//! Which states a name stands for.
//!
//! The subset construction calls a state `{A,B}`. So braces make a set only in a machine where no such name has
//! transitions, and where the members are states, or are shared among several sets.

use rustc_hash::{FxHashMap, FxHashSet};

use super::moves::Move;
use super::tokens::Token;
use crate::formal::automata::machine::Machine;
use crate::formal::notation::signs::{EMPTY_SETS, plainly_decorated};

pub struct StateNames<'a> {
    sources: FxHashSet<&'a str>,
    /// All the names in transitions.
    used: FxHashSet<&'a str>,
    /// The members of the targets, if those are sets.
    members: FxHashSet<String>,
    has_sets: bool,
    /// For `q₀` and `q_0`, the one that the transitions have first. Empty if no name has such a subscript.
    by_plain_spelling: FxHashMap<String, String>,
}

impl<'a> StateNames<'a> {
    /// `all` has every name that stands for states, in the headers too.
    pub fn of(moves: &'a [Move], all: &[&Token]) -> Self {
        let sources = moves.iter().map(|each| &each.from);
        let targets = moves.iter().flat_map(|each| &each.to);
        let has_sets =
            sources.clone().all(|source| source.members().is_none()) && have_members_in_use(all);
        let members = Vec::from_iter(
            targets.clone().filter(|_| has_sets).filter_map(Token::members).flatten(),
        );

        let mut by_plain_spelling = FxHashMap::default();
        if all.iter().any(|token| !token.text.is_ascii() || token.text.contains('_')) {
            let ends = Vec::from_iter(sources.clone().chain(targets.clone()));
            for token in ends.into_iter().cloned().chain(members.clone()) {
                by_plain_spelling
                    .entry(plainly_decorated(&token.text))
                    .or_insert(token.text.clone());
            }
        }
        let mut names = StateNames {
            used: targets.chain(sources.clone()).map(|token| token.text.as_str()).collect(),
            sources: sources.map(|token| token.text.as_str()).collect(),
            members: FxHashSet::default(),
            has_sets,
            by_plain_spelling,
        };
        names.members = members.iter().map(|member| names.spelling(member).to_owned()).collect();
        names
    }

    /// The name of one state. `q_1` and `q1` are two, if the transitions have both.
    pub fn spelling<'t>(&'t self, token: &'t Token) -> &'t str {
        let name = token.text.as_str();
        if self.by_plain_spelling.is_empty() || token.is_quoted {
            return name;
        }
        let first =
            self.by_plain_spelling.get(&plainly_decorated(name)).map_or(name, String::as_str);
        if name.is_ascii() && first.is_ascii() && self.used.contains(name) { name } else { first }
    }

    /// Whether there are transitions, and none has this state.
    pub fn is_stray(&self, name: &str) -> bool {
        !self.used.is_empty() && !self.used.contains(name) && !self.members.contains(name)
    }

    pub fn states(&self, token: &Token) -> Vec<String> {
        let is_used = |member: &Token| self.used.contains(self.spelling(member));
        let is_empty_set =
            token.bare().is_some_and(|name| name.strip_prefix(EMPTY_SETS) == Some(""));
        let members = token.members().or(is_empty_set.then(Vec::new));
        match members.filter(|_| !self.sources.contains(token.text.as_str())) {
            Some(members) if self.has_sets || (!is_used(token) && members.iter().all(is_used)) => {
                members.iter().map(|member| self.spelling(member).to_owned()).collect()
            }
            _ => vec![self.spelling(token).to_owned()],
        }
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

/// Whether a member of some name in braces also stands alone, or in another such name.
fn have_members_in_use(all: &[&Token]) -> bool {
    let mut set_of_member: FxHashMap<String, &str> = FxHashMap::default();
    for token in all {
        for member in token.members().unwrap_or_default() {
            if *set_of_member.entry(plainly_decorated(&member.text)).or_insert(&token.text)
                != token.text
            {
                return true;
            }
        }
    }
    !set_of_member.is_empty()
        && all.iter().any(|token| set_of_member.contains_key(&plainly_decorated(&token.text)))
}
