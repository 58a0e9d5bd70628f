//! From what the machines have read to a parse tree.
//!
//! A tree is made of productions, and so has a node for each of EBNF's operators, of which a machine knows
//! nothing. So each distinct handle is matched against its rule once, in a grammar that takes the written
//! nonterminals for terminals.

use rustc_hash::FxHashMap;

use super::run::Handle;
use crate::formal::definition::Definition;
use crate::formal::grammar::{Grammar, Nonterminal, Production, ProductionId, Symbol, Terminal};
use crate::formal::limits::{Budget, Limited};
use crate::formal::parsing::chart::Keep;
use crate::formal::parsing::earley;
use crate::formal::tree::{Order, ParseTree};

/// `handles` are in the order in which their machines have ended.
pub fn of_handles(
    definition: &Definition,
    handles: Vec<Handle>,
    budget: &Budget,
) -> Limited<ParseTree> {
    let rules = Rules::of(definition);
    let parser = earley::Parser::new(&rules.grammar);
    let mut matches: FxHashMap<&Handle, ParseTree> = FxHashMap::default();
    for handle in &handles {
        if !matches.contains_key(handle) {
            let outcome =
                parser.chart(&rules.word(handle), Keep::OneTree, budget)?.outcome(budget)?;
            matches.insert(handle, outcome.expect("a machine accepts what its rule matches"));
        }
    }

    // Read from the last to the first, the handles are a rightmost derivation.
    let mut unused = handles.iter().rev();
    let mut derivation: Vec<ProductionId> = Vec::new();
    let mut pending = vec![Pending::Handle];
    while let Some(next) = pending.pop() {
        let (matched, node) = match next {
            Pending::Node(matched, node) => (matched, node),
            Pending::Handle => (&matches[unused.next().expect("each call has ended")], RULE),
        };
        let node = &matched.nodes[node];
        derivation.extend(node.production);
        for child in node.children.clone() {
            match matched.nodes[child].symbol {
                Symbol::Nonterminal(_) => pending.push(Pending::Node(matched, child)),
                Symbol::Terminal(letter) if rules.is_a_name(letter) => {
                    pending.push(Pending::Handle)
                }
                Symbol::Terminal(_) => {}
            }
        }
    }
    Ok(ParseTree::from_derivation(&definition.grammar, Order::Rightmost, derivation))
}

/// In the tree of a handle, the node that follows the root and its first child.
const RULE: usize = 2;

/// A nonterminal that the derivation has still to rewrite.
enum Pending<'a> {
    Handle,
    /// One of EBNF's helpers, in the tree of a handle.
    Node(&'a ParseTree, usize),
}

struct Rules {
    /// The productions keep their numbers. After them comes a start production for each written A, which
    /// reads the name of A and then A's rule.
    grammar: Grammar,
    /// For each written nonterminal, the terminal that stands for it.
    names: Vec<Terminal>,
}

impl Rules {
    /// Its symbols go by their numbers, so that no two have one name.
    fn of(definition: &Definition) -> Rules {
        let source = &definition.grammar;
        let mut grammar = Grammar::new("start");
        for terminal in source.terminals() {
            grammar.add_terminal(&format!("t{}", terminal.index()));
        }
        let mut heads = Vec::new();
        let mut names = Vec::new();
        for a in source.nonterminals() {
            heads.push(grammar.add_nonterminal(&format!("rule{}", a.index())));
            if !definition.is_helper(a) {
                names.push(grammar.add_terminal(&format!("name{}", a.index())));
            }
        }
        let in_rules = |&symbol: &Symbol| match symbol {
            Symbol::Nonterminal(a) if definition.is_helper(a) => heads[a.index()].into(),
            Symbol::Nonterminal(a) => names[a.index()].into(),
            Symbol::Terminal(_) => symbol,
        };
        for rule in source.rules() {
            let body = rule.body.iter().map(in_rules).collect();
            grammar.add_even_if_known(Production { head: heads[rule.head.index()], body });
        }
        for (&name, &head) in names.iter().zip(&heads) {
            grammar.add(grammar.start(), vec![name.into(), head.into()]);
        }
        Rules { grammar, names }
    }

    fn name(&self, a: Nonterminal) -> Terminal {
        self.names[a.index()]
    }

    fn is_a_name(&self, letter: Terminal) -> bool {
        letter >= self.names[0]
    }

    fn word(&self, handle: &Handle) -> Vec<Terminal> {
        let letter = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => terminal,
            Symbol::Nonterminal(a) => self.name(a),
        };
        [self.name(handle.head)].into_iter().chain(handle.symbols.iter().map(letter)).collect()
    }
}
