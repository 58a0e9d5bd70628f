//! From written rules to a context-free grammar.
//!
//! Each EBNF operator in the rule for `A` becomes a helper nonterminal `A_1`, `A_2`, … Repetition
//! becomes right recursion, so a rule that one look-ahead decides gives LL(1) productions.

use super::rules::{Name, Rule, Sequence, Term, names_in};
use super::scan::Style;
use super::signs::is_lone_capital;
use crate::formal::grammar::{Grammar, Nonterminal, Production, Symbol};
use crate::formal::remark::Remark;

pub struct Expansion {
    pub grammar: Grammar,
    /// The last nonterminals are the helpers. This is what each stands for.
    pub helpers: Vec<String>,
    pub warnings: Vec<Remark>,
}

/// Whether a symbol with no rule is meant as a nonterminal, by the textbook's habits.
pub fn looks_like_nonterminal(name: &Name) -> bool {
    name.style == Style::Angled || (name.style == Style::Bare && is_lone_capital(&name.text))
}

/// Expands rules that each have one symbol on the left. `is_undefined` is asked of a name that has no rule,
/// and says whether it is a nonterminal all the same.
pub fn expand(rules: &[Rule], start: &str, is_undefined: impl Fn(&Name) -> bool) -> Expansion {
    let mut expansion =
        Expansion { grammar: Grammar::new(start), helpers: Vec::new(), warnings: Vec::new() };
    for rule in rules {
        expansion.grammar.add_nonterminal(&rule.head().text);
    }
    for sequence in rules.iter().flat_map(|rule| &rule.alternatives) {
        for name in names_in(sequence) {
            expansion.declare(name, &is_undefined);
        }
    }
    for rule in rules {
        expansion.add_rule(rule);
    }
    expansion
}

pub fn helper_name(head: &str, number: usize) -> String {
    match head.strip_suffix('>') {
        Some(open) => format!("{open}_{number}>"),
        None => format!("{head}_{number}"),
    }
}

/// What a name stands for, once the nonterminals are known.
fn symbol(grammar: &mut Grammar, name: &Name) -> Symbol {
    match grammar.nonterminal(&name.text) {
        Some(nonterminal) if name.style != Style::Quoted => nonterminal.into(),
        _ => grammar.add_terminal(&name.text).into(),
    }
}

impl Expansion {
    /// Every written symbol is known before any helper is named, so that none takes the name of one.
    fn declare(&mut self, name: &Name, is_undefined: impl Fn(&Name) -> bool) {
        if name.style != Style::Quoted && self.grammar.nonterminal(&name.text).is_some() {
            return;
        }
        if is_undefined(name) {
            self.grammar.add_nonterminal(&name.text);
            let warning = Remark::new(name.place.clone(), format!("`{}` has no rule", name.text));
            self.warnings.push(warning.help("it derives nothing; quote it if it is a terminal"));
        } else {
            self.grammar.add_terminal(&name.text);
        }
    }

    fn add_rule(&mut self, rule: &Rule) {
        let head = self.grammar.add_nonterminal(&rule.head().text);
        let mut expander = Expander { out: self, rule: &rule.head().text, waiting: Vec::new() };
        let bodies = expander.bodies(&rule.alternatives);
        let mut of_helpers = expander.waiting;

        for body in bodies {
            let known = self.grammar.productions().len();
            let id = self.grammar.add(head, body);
            if id.index() < known {
                let written = self.grammar.spell_production(id);
                let message = format!("`{written}` is written twice, and counts once");
                self.warnings.push(Remark::new(rule.head().place.clone(), message));
            }
        }
        of_helpers.sort_by_key(|production| production.head);
        for Production { head, body } in of_helpers {
            self.grammar.add(head, body);
        }
    }
}

type Body = Vec<Symbol>;

struct Expander<'a> {
    out: &'a mut Expansion,
    /// The name of the rule's head.
    rule: &'a str,
    /// The helpers' productions, which wait so as to follow the rule's own.
    waiting: Vec<Production>,
}

impl Expander<'_> {
    fn bodies(&mut self, alternatives: &[Sequence]) -> Vec<Body> {
        alternatives.iter().map(|sequence| self.body(sequence)).collect()
    }

    fn body(&mut self, sequence: &Sequence) -> Body {
        sequence.iter().flat_map(|term| self.symbols(term)).collect()
    }

    /// A group under an operator needs no helper of its own.
    fn choices(&mut self, term: &Term) -> Vec<Body> {
        match term {
            Term::Group(alternatives) => self.bodies(alternatives),
            _ => vec![self.symbols(term)],
        }
    }

    fn symbols(&mut self, term: &Term) -> Body {
        let helper = match term {
            Term::Symbol(name) => return vec![symbol(&mut self.out.grammar, name)],
            Term::Group(only) if only.len() == 1 => return self.body(&only[0]),
            _ => self.new_helper(term.to_string()),
        };
        match term {
            // H → α | β
            Term::Symbol(_) | Term::Group(_) => {
                let choices = self.choices(term);
                self.define(helper, choices);
            }
            // H → α | ε
            Term::Optional(inner) => {
                let choices = self.choices(inner);
                self.define(helper, choices);
                self.define(helper, vec![Body::new()]);
            }
            Term::Star(inner) => {
                let choices = self.choices(inner);
                self.define_repetition(helper, choices);
            }
            // H → α R, where R repeats α. One helper for the whole keeps `x+++` from doubling at each `+`.
            Term::Plus(inner) => {
                let mut once = self.symbols(inner);
                let more = self.new_helper(format!("{inner}*"));
                self.define_repetition(more, vec![once.clone()]);
                once.push(more.into());
                self.define(helper, vec![once]);
            }
        }
        vec![helper.into()]
    }

    /// H → α H | ε
    fn define_repetition(&mut self, helper: Nonterminal, mut bodies: Vec<Body>) {
        for body in &mut bodies {
            body.push(helper.into());
        }
        bodies.push(Body::new());
        self.define(helper, bodies);
    }

    fn define(&mut self, head: Nonterminal, bodies: Vec<Body>) {
        self.waiting.extend(bodies.into_iter().map(|body| Production { head, body }));
    }

    fn new_helper(&mut self, meaning: String) -> Nonterminal {
        let name = |number: usize| helper_name(self.rule, number);
        self.out.helpers.push(meaning);
        self.out.grammar.add_fresh((1..).map(name))
    }
}

#[cfg(test)]
mod tests {
    use crate::formal::grammar::Grammar;
    use crate::formal::testing::one_line;

    #[test]
    fn each_operator_becomes_a_helper() {
        let expanded = |text| one_line(Grammar::from_ebnf(text).unwrap());
        assert_eq!(expanded("S -> a [b | c]"), "S -> a S_1; S_1 -> b | c | ε");
        assert_eq!(expanded("S -> a+"), "S -> S_1; S_1 -> a S_2; S_2 -> a S_2 | ε");
    }
}
