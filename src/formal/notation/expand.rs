//! From written rules to a context-free grammar.
//!
//! Each EBNF operator in the rule for `A` becomes a helper nonterminal `A_1`, `A_2`, … Repetition
//! becomes right recursion, so a rule that one look-ahead decides gives LL(1) productions.

use super::super::grammar::{Grammar, Nonterminal, Symbol};
use super::Remark;
use super::rules::{Name, Rule, Sequence, Term};
use super::scan::Style;

pub struct Expansion {
    pub grammar: Grammar,
    /// The last nonterminals are the helpers. This is what each stands for.
    pub helpers: Vec<String>,
    pub warnings: Vec<Remark>,
}

/// Whether a name is a capital with nothing after it but digits and primes, as in `A`, `B2`, `E'`.
pub fn is_lone_capital(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(|c| c.is_ascii_uppercase()) && chars.all(is_decoration)
}

pub fn is_decoration(c: char) -> bool {
    c.is_ascii_digit() || "'′’₀₁₂₃₄₅₆₇₈₉".contains(c)
}

/// Whether a symbol with no rule is meant as a nonterminal, by the textbook's habits.
pub fn looks_like_nonterminal(name: &Name) -> bool {
    name.style == Style::Angled || (name.style == Style::Bare && is_lone_capital(&name.text))
}

/// Expands rules that each have one symbol on the left. There is at least one.
pub fn expand(rules: &[Rule], start: &str, is_undefined: impl Fn(&Name) -> bool) -> Expansion {
    let mut grammar = Grammar::new(start);
    let heads: Vec<_> =
        rules.iter().map(|rule| grammar.add_nonterminal(&rule.left[0].text)).collect();
    let mut warnings = Vec::new();
    for term in rules.iter().flat_map(|rule| &rule.alternatives).flatten() {
        term.for_each_name(&mut |name| {
            if name.style != Style::Quoted && grammar.nonterminal(&name.text).is_some() {
            } else if is_undefined(name) {
                grammar.add_nonterminal(&name.text);
                let warning =
                    Remark::new(name.place.clone(), format!("`{}` has no rule", name.text));
                warnings.push(warning.help("it derives nothing; quote it if it is a terminal"));
            } else {
                grammar.add_terminal(&name.text);
            }
        });
    }
    let mut meanings = Vec::new();
    for (rule, head) in rules.iter().zip(heads) {
        let mut expander = Expander {
            grammar: &mut grammar,
            rule: &rule.left[0].text,
            helpers: Vec::new(),
            meanings: &mut meanings,
        };
        for body in expander.bodies(&rule.alternatives) {
            let known = expander.grammar.productions().len();
            let id = expander.grammar.add(head, body);
            let repeated = || {
                format!(
                    "`{}` is written twice, and counts once",
                    expander.grammar.spell_production(id)
                )
            };
            warnings.extend(
                (id.index() < known).then(|| Remark::new(rule.left[0].place.clone(), repeated())),
            );
        }
        let mut helpers = expander.helpers;
        helpers.sort_by_key(|&(helper, _)| helper);
        for (helper, body) in helpers {
            grammar.add(helper, body);
        }
    }
    Expansion { grammar, helpers: meanings, warnings }
}

/// What a name stands for, once the nonterminals are known.
pub fn symbol(grammar: &mut Grammar, name: &Name) -> Symbol {
    match grammar.nonterminal(&name.text) {
        Some(nonterminal) if name.style != Style::Quoted => nonterminal.into(),
        _ => grammar.add_terminal(&name.text).into(),
    }
}

struct Expander<'a> {
    grammar: &'a mut Grammar,
    rule: &'a str,
    /// The helpers' productions, which wait so as to follow the rule's own.
    helpers: Vec<(Nonterminal, Vec<Symbol>)>,
    meanings: &'a mut Vec<String>,
}

impl Expander<'_> {
    fn bodies(&mut self, alternatives: &[Sequence]) -> Vec<Vec<Symbol>> {
        let body =
            |sequence: &Sequence| sequence.iter().flat_map(|term| self.symbols(term)).collect();
        alternatives.iter().map(body).collect()
    }

    fn choices(&mut self, term: &Term) -> Vec<Vec<Symbol>> {
        match term {
            Term::Group(alternatives) => self.bodies(alternatives),
            _ => vec![self.symbols(term)],
        }
    }

    fn symbols(&mut self, term: &Term) -> Vec<Symbol> {
        match term {
            Term::Symbol(name) => vec![symbol(self.grammar, name)],
            Term::Group(alternatives) if alternatives.len() == 1 => {
                self.bodies(alternatives).remove(0)
            }
            Term::Group(_) => vec![self.helper(term.to_string(), |this, _| this.choices(term))],
            Term::Optional(inner) => {
                vec![self.helper(term.to_string(), |this, _| {
                    [this.choices(inner), vec![vec![]]].concat()
                })]
            }
            Term::Star(inner) => vec![self.helper(term.to_string(), |this, again| {
                let repeated =
                    this.choices(inner).into_iter().map(|body| [body, vec![again]].concat());
                repeated.chain([vec![]]).collect()
            })],
            // One helper for the whole keeps `x+++` from doubling at each `+`.
            Term::Plus(inner) => vec![self.helper(term.to_string(), |this, _| {
                let once = this.symbols(inner);
                let more = this.helper(format!("{inner}*"), |_, again| {
                    vec![[once.clone(), vec![again]].concat(), vec![]]
                });
                vec![[once, vec![more]].concat()]
            })],
        }
    }

    fn helper(
        &mut self,
        meaning: String,
        bodies: impl FnOnce(&mut Self, Symbol) -> Vec<Vec<Symbol>>,
    ) -> Symbol {
        let name = |number: usize| match self.rule.strip_suffix('>') {
            Some(open) => format!("{open}_{number}>"),
            None => format!("{}_{number}", self.rule),
        };
        let helper = self.grammar.add_fresh((1..).map(name));
        self.meanings.push(meaning);
        let bodies = bodies(self, helper.into());
        self.helpers.extend(bodies.into_iter().map(|body| (helper, body)));
        helper.into()
    }
}
