//! Between automata and grammars.

use super::super::grammar::{Grammar, Symbol};
use super::super::health;
use super::super::notation::write::is_plain;
use super::Automaton;
use super::machine::{Acceptance, Machine, Stack, Transition};

impl Automaton {
    /// The right-linear grammar with `P -> a Q` for each arc and `P -> ε` for each final state.
    pub(crate) fn to_grammar(&self) -> Grammar {
        let name = |state: usize| match self.name(state) {
            name if name.starts_with(char::is_uppercase) && is_plain(&name) => name,
            name if name.chars().all(char::is_alphanumeric) => format!("<{name}>"),
            _ => format!("Q{state}"),
        };
        let only_start = if let [start] = self.starts[..] { Some(start) } else { None };
        let mut grammar = Grammar::new(&only_start.map_or("S".into(), name));
        let letters: Vec<Symbol> =
            self.alphabet.iter().map(|letter| grammar.add_terminal(letter).into()).collect();
        let variants = |state: usize| {
            [name(state)].into_iter().chain((state..).map(|number| format!("Q{number}")))
        };
        let heads: Vec<_> = (0..self.states.len())
            .map(|state| {
                if Some(state) == only_start {
                    grammar.start()
                } else {
                    grammar.add_fresh(variants(state))
                }
            })
            .collect();
        self.starts
            .iter()
            .filter(|_| only_start.is_none())
            .for_each(|&start| _ = grammar.add(grammar.start(), vec![heads[start].into()]));
        for (state, &head) in self.states.iter().zip(&heads) {
            for &(letter, to) in &state.arcs {
                grammar.add(
                    head,
                    letter
                        .map(|letter| letters[letter])
                        .into_iter()
                        .chain([heads[to].into()])
                        .collect(),
                );
            }
            state.is_final.then(|| grammar.add(head, Vec::new()));
        }
        grammar
    }
}

impl Machine {
    /// The finite automaton of a right-linear or a left-linear grammar.
    pub fn of_linear(grammar: &Grammar) -> Option<Machine> {
        let is_right = [true, false].into_iter().find(|&is_right| {
            if is_right {
                health::is_right_linear(grammar)
            } else {
                health::is_left_linear(grammar)
            }
        })?;
        let mut machine = Machine::default();
        grammar.nonterminals().for_each(|a| _ = machine.state(grammar.name(a)));
        let outside = (0..)
            .map(|primes| if is_right { "end" } else { "begin" }.to_owned() + &"'".repeat(primes))
            .find(|name| !grammar.has_symbol(name))?;
        for (_, rule) in grammar.productions() {
            let read: Vec<String> = rule
                .body
                .iter()
                .filter(|symbol| symbol.terminal().is_some())
                .map(|&letter| grammar.name(letter).to_owned())
                .collect();
            if is_right && rule.body.is_empty() {
                machine.finals.insert(rule.head.index());
                continue;
            }
            let other = rule
                .body
                .iter()
                .find_map(|symbol| symbol.nonterminal())
                .map_or_else(|| machine.state(&outside), |b| b.index());
            let (from, to) =
                if is_right { (rule.head.index(), other) } else { (other, rule.head.index()) };
            machine.transitions.push(Transition { from, read, to, ..Transition::default() });
        }
        if is_right {
            machine.starts.insert(0);
            machine.finals.extend(machine.states.get_index_of(&outside));
        } else {
            let start = machine.state(&outside);
            machine.starts.insert(start);
            machine.finals.insert(0);
        }
        Some(machine)
    }

    /// The pushdown automaton with one state that guesses a leftmost derivation on its stack.
    pub fn of_grammar(grammar: &Grammar) -> Machine {
        let useful = health::useful_part(grammar).compacted();
        // On the stack, a terminal must not be taken for a nonterminal of the same name.
        let stacked = |symbol: Symbol| {
            let name = useful.name(symbol);
            let is_free = |name: &String| {
                symbol.nonterminal().is_some() || useful.nonterminal(name).is_none()
            };
            (0..)
                .map(|marks| name.to_owned() + &"_".repeat(marks))
                .find(is_free)
                .unwrap_or_default()
        };
        let stack = Stack {
            initial: vec![stacked(useful.start().into())],
            acceptance: Acceptance::EmptyStack,
        };
        let mut machine = Machine {
            stack: Some(stack),
            states: ["q".to_owned()].into_iter().collect(),
            starts: [0].into(),
            ..Machine::default()
        };
        for (_, rule) in useful.productions() {
            let push = rule.body.iter().map(|&symbol| stacked(symbol)).collect();
            machine.transitions.push(Transition {
                pop: vec![stacked(rule.head.into())],
                push,
                ..Transition::default()
            });
        }
        for letter in useful.terminals() {
            machine.transitions.push(Transition {
                read: vec![useful.name(letter).to_owned()],
                pop: vec![stacked(letter.into())],
                ..Transition::default()
            });
        }
        machine
    }
}
