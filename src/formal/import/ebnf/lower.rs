//! From patterns to rules that have only the operators of our own EBNF.
//!
//! A class, or what a count repeats, gets one helper however often it is used. An exception gets a nonterminal
//! for each state of its automaton.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::exceptions::{self, Exceptions};
use super::patterns::{self, Pattern};
use super::terminals::Terminals;
use super::tokens::{Count, Scanned};
use crate::formal::automata::automaton::Automaton;
use crate::formal::definition::Definition;
use crate::formal::import::assemble;
use crate::formal::import::notations::Dialect;
use crate::formal::notation::characters::spell_class;
use crate::formal::notation::expand::helper_name;
use crate::formal::notation::rules::{Name, Rule, Sequence, Term};
use crate::formal::notation::scan::Style;
use crate::formal::notation::signs::is_lone_capital;
use crate::formal::remark::{Remark, Remarks};

/// The symbols that classes and counts may add to a grammar.
const MAX_ADDED: usize = 1_000_000;

pub fn definition(
    written: &[patterns::Rule],
    start: &str,
    dialect: Dialect,
    scanned: Scanned,
) -> Result<Definition, Remark> {
    let Scanned { aliases, mut remarks, .. } = scanned;
    let terminals = Terminals::of(written, dialect);
    let mut lowering = Lowering::new(written, &terminals);
    let absorbed = exceptions::absorbed(written, start);
    for rule in written.iter().filter(|rule| !absorbed.contains(rule.head.as_str())) {
        lowering.add_rule(rule)?;
    }
    let Lowering { mut rules, states, helpers, .. } = lowering;
    rules.extend(without_rules(written, dialect, &mut remarks));
    rules.extend(states);
    let mut meanings = Vec::new();
    for Helper { rule, meaning } in helpers {
        rules.push(rule);
        meanings.push(meaning);
    }

    let mut definition = assemble::definition(&rules, start, |_| false)?;
    definition.helpers.splice(..0, meanings);
    definition.remarks.append(remarks);
    definition.aliases = aliases;
    definition.is_of_characters = terminals.are_characters;
    Ok(definition)
}

/// A name that has no rule is a token where the dialect leaves tokens to the reader. Otherwise it gets a rule
/// with no alternatives.
fn without_rules(written: &[patterns::Rule], dialect: Dialect, remarks: &mut Remarks) -> Vec<Rule> {
    let mut seen = FxHashSet::from_iter(written.iter().map(|rule| &rule.head));
    let mut rules = Vec::new();
    let mut tokens = IndexMap::new();
    for part in written.iter().flat_map(|rule| rule.body.parts()) {
        let Pattern::Name { name, place } = part else { continue };
        let may_be_a_token = matches!(dialect, Dialect::Wirth | Dialect::Iso | Dialect::W3c)
            && !is_lone_capital(name)
            && !name.starts_with('<');
        if !seen.insert(name) {
            continue;
        } else if !may_be_a_token {
            remarks.warn(
                Remark::new(place.clone(), format!("`{name}` has no rule"))
                    .help("it derives nothing"),
            );
            rules.push(Rule { left: vec![named(name, Style::Bare)], alternatives: Vec::new() });
        } else if name.contains(char::is_lowercase) {
            tokens.insert(name.as_str(), place);
        }
    }
    if let Some((_, &place)) = tokens.first() {
        let names = Vec::from_iter(tokens.keys().copied()).join("`, `");
        remarks.note(Remark::new(
            place.clone(),
            format!("what has no rule is read as a terminal: `{names}`"),
        ));
    }
    rules
}

fn named(text: &str, style: Style) -> Name {
    Name { text: text.to_owned(), style, place: 0..0 }
}

fn terminal(name: &str) -> Term {
    Term::Symbol(named(name, Style::Quoted))
}

struct Helper {
    rule: Rule,
    meaning: String,
}

struct Lowering<'a> {
    terminals: &'a Terminals,
    exceptions: Exceptions<'a>,
    taken: FxHashSet<String>,
    /// The head of the rule that is being lowered, and the last number that a name after it has got.
    head: &'a str,
    number: usize,
    added: usize,
    classes: FxHashMap<Vec<String>, Term>,
    rules: Vec<Rule>,
    states: Vec<Rule>,
    helpers: Vec<Helper>,
}

impl<'a> Lowering<'a> {
    fn new(written: &'a [patterns::Rule], terminals: &'a Terminals) -> Self {
        let names = written.iter().flat_map(|rule| rule.body.names().chain([rule.head.as_str()]));
        Lowering {
            terminals,
            exceptions: Exceptions::new(written, terminals),
            taken: names.map(str::to_owned).collect(),
            head: "",
            number: 0,
            added: 0,
            classes: FxHashMap::default(),
            rules: Vec::new(),
            states: Vec::new(),
            helpers: Vec::new(),
        }
    }

    fn add_rule(&mut self, rule: &'a patterns::Rule) -> Result<(), Remark> {
        self.head = &rule.head;
        self.number = 0;
        let head = Name { place: rule.place.clone(), ..named(&rule.head, Style::Bare) };
        let alternatives = self.alternatives(&rule.body)?;
        self.rules.push(Rule { left: vec![head], alternatives });
        Ok(())
    }

    /// A class that is a whole alternative needs no helper. Classes may overlap, and each terminal counts once.
    fn alternatives(&mut self, pattern: &'a Pattern) -> Result<Vec<Sequence>, Remark> {
        let Pattern::Choice(parts) = pattern else { return Ok(vec![self.sequence(pattern)?]) };
        let mut members = IndexSet::new();
        let mut alternatives = Vec::new();
        for part in parts {
            if let Pattern::Sequence(terms) = part
                && let [Pattern::Characters(set)] = &terms[..]
            {
                let class = self.terminals.of_class(set);
                self.pay(class.len())?;
                let new = class.into_iter().filter(|name| members.insert(name.clone()));
                alternatives.extend(new.map(|name| vec![terminal(&name)]));
            } else {
                alternatives.push(self.sequence(part)?);
            }
        }
        Ok(alternatives)
    }

    fn sequence(&mut self, pattern: &'a Pattern) -> Result<Sequence, Remark> {
        Ok(match pattern {
            Pattern::Name { name, .. } => vec![Term::Symbol(named(name, Style::Bare))],
            Pattern::Terminal(name) => vec![terminal(name)],
            Pattern::Text(text) => {
                self.terminals.of_text(text).iter().map(|name| terminal(name)).collect()
            }
            Pattern::Characters(set) => vec![self.class(self.terminals.of_class(set))?],
            Pattern::Choice(_) => vec![Term::Group(self.alternatives(pattern)?)],
            Pattern::Repeat(inner, count) => self.repetition(inner, *count)?,
            Pattern::Except(exception) => {
                let automaton = self.exceptions.automaton(exception)?;
                vec![self.of_automaton(&automaton)?]
            }
            Pattern::Sequence(parts) => {
                let mut terms = Vec::new();
                for part in parts {
                    terms.extend(self.sequence(part)?);
                }
                terms
            }
        })
    }

    fn repetition(&mut self, inner: &'a Pattern, count: Count) -> Result<Sequence, Remark> {
        let mut terms = self.sequence(inner)?;
        let mut once = if terms.len() == 1 { terms.remove(0) } else { Term::Group(vec![terms]) };
        match count {
            Count::OPTIONAL => return Ok(vec![Term::Optional(once.into())]),
            Count::STAR => return Ok(vec![Term::Star(once.into())]),
            Count::PLUS => return Ok(vec![Term::Plus(once.into())]),
            _ => self.pay(count.most.unwrap_or(count.least))?,
        }
        if !matches!(once, Term::Symbol(_)) {
            once = self.helper(once.to_string(), vec![vec![once]]);
        }
        let mut sequence = vec![once.clone(); count.least];
        match count.most {
            Some(most) => sequence.extend(self.at_most(most - count.least, &once)),
            None => sequence.push(Term::Star(once.into())),
        }
        Ok(sequence)
    }

    /// Hₙ → x Hₙ₋₁ | ε, which has one tree for each number of x. It gives nothing for H₀.
    fn at_most(&mut self, times: usize, once: &Term) -> Option<Term> {
        let mut fewer = None;
        for most in 1..=times {
            let more = [once.clone()].into_iter().chain(fewer).collect();
            fewer = Some(self.helper(format!("{once}{{0,{most}}}"), vec![more, Sequence::new()]));
        }
        fewer
    }

    fn class(&mut self, members: Vec<String>) -> Result<Term, Remark> {
        if let [only] = &members[..] {
            return Ok(terminal(only));
        }
        if let Some(known) = self.classes.get(&members) {
            return Ok(known.clone());
        }
        self.pay(members.len())?;
        let alternatives = members.iter().map(|name| vec![terminal(name)]).collect();
        let helper = self.helper(spell_class(&members), alternatives);
        self.classes.insert(members, helper.clone());
        Ok(helper)
    }

    /// A right-linear rule for each state. If each word is one letter, the automaton is just a class.
    fn of_automaton(&mut self, automaton: &Automaton) -> Result<Term, Remark> {
        if let [first, last] = &automaton.states[..]
            && !first.is_final
            && last.arcs.is_empty()
            && first.arcs.iter().all(|arc| arc.to == 1)
        {
            return self.class(
                first.arcs.iter().map(|arc| automaton.label(arc.letter).to_owned()).collect(),
            );
        }
        let names = Vec::from_iter(automaton.states.iter().map(|_| self.fresh_name()));
        for (state, name) in automaton.states.iter().zip(&names) {
            let mut letters_by_target: IndexMap<usize, Vec<String>> = IndexMap::new();
            for arc in &state.arcs {
                letters_by_target
                    .entry(arc.to)
                    .or_default()
                    .push(automaton.label(arc.letter).to_owned());
            }
            let mut alternatives = Vec::from_iter(state.is_final.then(Sequence::new));
            for (target, letters) in letters_by_target {
                alternatives.push(vec![self.class(letters)?, Term::Symbol(names[target].clone())]);
            }
            self.states.push(Rule { left: vec![name.clone()], alternatives });
        }
        Ok(Term::Symbol(names[automaton.starts[0]].clone()))
    }

    fn helper(&mut self, meaning: String, alternatives: Vec<Sequence>) -> Term {
        let name = self.fresh_name();
        self.helpers
            .push(Helper { rule: Rule { left: vec![name.clone()], alternatives }, meaning });
        Term::Symbol(name)
    }

    fn fresh_name(&mut self) -> Name {
        loop {
            self.number += 1;
            let name = helper_name(self.head, self.number);
            if self.taken.insert(name.clone()) {
                return named(&name, Style::Bare);
            }
        }
    }

    fn pay(&mut self, symbols: usize) -> Result<(), Remark> {
        self.added += symbols;
        if self.added > MAX_ADDED {
            let message =
                format!("written out, its classes and counts have more than {MAX_ADDED} symbols");
            return Err(Remark::about_the_file(message));
        }
        Ok(())
    }
}
