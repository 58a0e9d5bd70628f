//! Finding a split of a word that a grammar or a machine accepts.
//!
//! A word can have exponentially many splits, so they are not tried in turn. The grammar or the machine is
//! *spelt out*: each of its letters is replaced by its characters. That one is run on the characters of the
//! word, and its tree or its run shows where the letters are.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::{Alphabet, Piece};
use crate::formal::automata::decide::{Verdict, decide};
use crate::formal::automata::machine::{Machine, Transition};
use crate::formal::grammar::{Grammar, Nonterminal, Symbol};
use crate::formal::limits::{Budget, Limited};
use crate::formal::parsing::Algorithm;

/// What the spelt-out grammar or machine reads: a character, a gap, or a letter that is given whole.
type Mark = String;

/// A word as marks.
#[derive(Default)]
pub struct Spelt<'a> {
    marks: Vec<Mark>,
    /// The marks that may also be skipped between letters.
    gaps: IndexSet<Mark>,
    /// For each letter, its spellings that occur in the word.
    spellings: IndexMap<&'a str, IndexSet<Vec<Mark>>>,
}

impl<'a> Spelt<'a> {
    pub fn of(text: &str, alphabet: &Alphabet<'a>) -> Self {
        let mut spelt = Spelt::default();
        if alphabet.spaces_count {
            spelt.add_lines(text, alphabet);
            return spelt;
        }
        let mut bare_from = 0;
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let (piece, length) = alphabet.first_piece(rest);
            if let Piece::Quoted(letter) = piece {
                let at = text.len() - rest.len();
                spelt.add_characters(&text[bare_from..at], alphabet);
                spelt.add_whole(alphabet.letter(&letter), false);
                bare_from = at + length;
            }
            rest = rest[length..].trim_start();
        }
        spelt.add_characters(&text[bare_from..], alphabet);
        spelt
    }

    fn add_characters(&mut self, text: &str, alphabet: &Alphabet<'a>) {
        for (at, c) in text.char_indices() {
            self.marks.push(c.into());
            if c.is_whitespace() && !alphabet.spaces_count {
                self.gaps.insert(c.into());
            }
            for found in alphabet.matches(&text[at..]) {
                let spelling = text[at..at + found.length].chars().map(Mark::from).collect();
                self.spellings.entry(found.letter).or_default().insert(spelling);
            }
        }
    }

    /// Reading a file drops each carriage return, and its last line end may be no part of the word.
    fn add_lines(&mut self, text: &str, alphabet: &Alphabet<'a>) {
        let mut lines = text.split('\n').peekable();
        while let Some(line) = lines.next() {
            self.add_characters(line, alphabet);
            if let Some(next) = lines.peek() {
                let is_last = next.is_empty() && lines.clone().count() == 1;
                self.add_whole(alphabet.letter("\r"), true);
                self.add_whole(alphabet.letter("\n"), is_last);
            }
        }
    }

    fn add_whole(&mut self, letter: Option<&'a str>, is_optional: bool) {
        let kind = if is_optional { "optional" } else { "whole" };
        let mark = format!("{kind} {}", letter.unwrap_or_default());
        if let Some(letter) = letter {
            self.spellings.entry(letter).or_default().insert(vec![mark.clone()]);
        }
        if is_optional {
            self.gaps.insert(mark.clone());
        }
        self.marks.push(mark);
    }

    fn spellings_of(&self, letter: &str) -> impl Iterator<Item = &Vec<Mark>> {
        self.spellings.get(letter).into_iter().flatten()
    }

    /// The letters of a split that a context-free grammar accepts.
    pub fn split_for_grammar(
        &self,
        grammar: &Grammar,
        budget: &Budget,
    ) -> Limited<Option<Vec<String>>> {
        let (mut spelt_out, letter_of) = self.spell_out_grammar(grammar);
        let word = Vec::from_iter(self.marks.iter().map(|mark| spelt_out.add_terminal(mark)));
        let Ok(tree) = spelt_out.parse_word(&word, Algorithm::Earley, budget)? else {
            return Ok(None);
        };
        let heads = tree.leftmost_derivation().into_iter().map(|id| spelt_out.production(id).head);
        Ok(Some(heads.filter_map(|head| letter_of.get(&head).cloned()).collect()))
    }

    /// Each terminal becomes a nonterminal, which derives a spelling and then any gaps. It gives the grammar,
    /// and the letter of each such nonterminal.
    fn spell_out_grammar(&self, grammar: &Grammar) -> (Grammar, FxHashMap<Nonterminal, String>) {
        let mut out = Grammar::new("word");
        let adopt = |out: &mut Grammar, symbol: Symbol| out.add_nonterminal(&format!("{symbol:?}"));

        let gaps = out.add_nonterminal("gaps");
        out.add(gaps, Vec::new());
        for gap in &self.gaps {
            let body = vec![gaps.into(), out.add_terminal(gap).into()];
            out.add(gaps, body);
        }
        let body = vec![gaps.into(), adopt(&mut out, grammar.start().into()).into()];
        out.add(out.start(), body);

        for rule in grammar.rules() {
            let head = adopt(&mut out, rule.head.into());
            let body = rule.body.iter().map(|&symbol| adopt(&mut out, symbol).into()).collect();
            out.add(head, body);
        }
        let mut letter_of = FxHashMap::default();
        for terminal in grammar.terminals() {
            let head = adopt(&mut out, terminal.into());
            letter_of.insert(head, grammar.name(terminal).to_owned());
            for spelling in self.spellings_of(grammar.name(terminal)) {
                let marks = spelling.iter().map(|mark| Symbol::from(out.add_terminal(mark)));
                let body = marks.chain([gaps.into()]).collect();
                out.add(head, body);
            }
        }
        (out, letter_of)
    }

    /// The letters of a split that a machine accepts.
    pub fn split_for_machine(
        mut self,
        machine: &'a Machine,
        budget: &Budget,
    ) -> Limited<Option<Vec<String>>> {
        if let Some(marker) = &machine.end_marker {
            self.add_whole(Some(marker), true);
        }
        let spelt_out = self.spell_out_machine(machine);
        let Verdict::Accepted(moves) = decide(&spelt_out, &self.marks, budget)? else {
            return Ok(None);
        };
        let outputs = moves.into_iter().flat_map(|each| &spelt_out.transitions[each].output);
        Ok(Some(outputs.cloned().collect()))
    }

    /// A transducer that reads a spelling where the machine reads a letter, and writes that letter.
    fn spell_out_machine(&self, machine: &Machine) -> Machine {
        let mut out = Machine { transitions: Vec::new(), ..machine.clone() };
        for (number, transition) in machine.transitions.iter().enumerate() {
            let mut from = transition.from;
            for (index, letter) in transition.read.iter().enumerate() {
                let to = out.add_fresh(&format!("{number}.{index}"));
                for spelling in self.spellings_of(letter) {
                    let read = spelling.clone();
                    let output = vec![letter.clone()];
                    out.transitions.push(Transition {
                        from,
                        read,
                        to,
                        output,
                        ..Transition::default()
                    });
                }
                from = to;
            }
            let rest =
                Transition { from, read: Vec::new(), output: Vec::new(), ..transition.clone() };
            out.transitions.push(rest);
        }
        for state in 0..out.states.len() {
            for gap in &self.gaps {
                let read = vec![gap.clone()];
                out.transitions.push(Transition {
                    from: state,
                    read,
                    to: state,
                    ..Transition::default()
                });
            }
        }
        out
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, grammar, machine};

    #[test]
    fn a_shorter_letter_wins_where_the_longest_leads_nowhere() {
        let grammar = grammar("S -> < S > | x | x >> x");
        let spelt = Spelt::of("<< x>>", &Alphabet::new(grammar.alphabet()));
        assert_eq!(
            spelt.split_for_grammar(&grammar, &budget()).unwrap().unwrap().join(" "),
            "< < x > >"
        );

        let machine = machine("start: p; final: q; p, ab, p; p, a, q; q, bc, q");
        let spelt = Spelt::of("ababc", &Alphabet::new(machine.alphabet()));
        assert_eq!(
            spelt.split_for_machine(&machine, &budget()).unwrap().unwrap(),
            ["ab", "a", "bc"]
        );
    }
}
