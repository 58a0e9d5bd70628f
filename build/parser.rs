//! The parser generator: from the text of `let.ebnf` to the Rust source of an LL(1) table.

use std::collections::HashMap;
use std::fmt::Write;

use crate::formal::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::formal::ll1::Ll1Table;
use crate::formal::notation::{expand, rules, scan};
use crate::formal::remark::Remark;
use crate::formal::sets::Sets;
use crate::formal::shortest::Shortest;

/// Lists and choices, which get no node of their own: their symbols go to the enclosing node. The
/// parser then has nothing to remember about them, and a long list takes no stack.
const SPLICED: &str = "Item Generics Params Fields Variants Types Statements Expr Exprs Branching \
    Arms Assign LambdaParams Args Subscript Collection Pairs Clauses Patterns";

/// The tables, or a line for each reason why the grammar cannot have them.
pub fn generate(text: &str) -> Result<String, Vec<String>> {
    let placed =
        |remark: &Remark| format!("line {}: {remark}", text[..remark.place.end].lines().count());
    let rules = scan::scan(text, scan::EBNF_OPERATORS)
        .and_then(|lexemes| rules::by_lines(&lexemes, true))
        .map_err(|error| vec![placed(&error)])?;
    let is_misspelt = |name: &rules::Name| {
        name.style == scan::Style::Bare && name.text != name.text.to_uppercase()
    };
    let expansion = expand::expand(&rules, &rules[0].left[0].text, is_misspelt);
    let grammar = &expansion.grammar;
    let sets = Sets::of(grammar);
    let table = Ll1Table::of(grammar, &sets);

    let conflicts = table.conflicts().map(|conflict| {
        let rivals: Vec<_> =
            conflict.productions.iter().map(|&p| grammar.spell_production(p)).collect();
        let (head, lookahead) =
            (grammar.name(conflict.nonterminal), grammar.name(conflict.lookahead));
        format!("LL(1) conflict in {head} on `{lookahead}`: {}", rivals.join("  or  "))
    });
    let faults: Vec<_> = expansion.warnings.iter().map(placed).chain(conflicts).collect();
    if !faults.is_empty() {
        return Err(faults);
    }
    let has_node = |a: &Nonterminal| {
        a.index() + expansion.helpers.len() < grammar.nonterminals().len()
            && !SPLICED.split_whitespace().any(|name| name == grammar.name(*a))
    };
    let nodes = grammar.nonterminals().filter(has_node).collect();
    Ok(Generator { grammar, sets, table, nodes }.source().expect("a string takes any text"))
}

struct Generator<'a> {
    grammar: &'a Grammar,
    sets: Sets,
    table: Ll1Table,
    /// The nonterminals that get a node in the syntax tree.
    nodes: Vec<Nonterminal>,
}

impl Generator<'_> {
    fn source(&self) -> Result<String, std::fmt::Error> {
        let grammar = self.grammar;
        let lookaheads: Vec<_> = [Terminal::END].into_iter().chain(grammar.terminals()).collect();
        let (rows, columns) = (grammar.nonterminals().len(), lookaheads.len());
        let mut out = String::new();

        let names: Vec<_> = self.nodes.iter().map(|&a| grammar.name(a)).collect();
        writeln!(out, "#[derive(Clone, Copy, Debug, PartialEq, Eq)]")?;
        writeln!(out, "pub enum Rule {{ {} }}", names.join(", "))?;
        let terminals: Vec<_> = lookaheads.iter().map(|&t| grammar.name(t)).collect();
        writeln!(out, "pub const TERMINALS: [&str; {columns}] = {terminals:?};")?;

        let shortest = Shortest::of(grammar);
        writeln!(out, "pub static NONTERMINALS: [Row; {rows}] = [")?;
        for a in grammar.nonterminals() {
            let first: u128 = self.sets.first(a).iter().map(|t| 1 << t.index()).sum();
            let (name, nullable) = (grammar.name(a), self.sets.is_nullable(a));
            let shortest = shortest.production(a).expect("every rule of Let is productive").index();
            writeln!(
                out,
                "Row {{ name: {name:?}, first: {first}, nullable: {nullable}, shortest: {shortest} }},"
            )?;
        }
        writeln!(out, "];\npub static PRODUCTIONS: &[&[Entry]] = &[")?;
        for (_, production) in grammar.productions() {
            let body: Vec<_> = production.body.iter().map(|&symbol| self.entry(symbol)).collect();
            writeln!(out, "&[{}],", body.join(", "))?;
        }
        writeln!(out, "];\npub static TABLE: [[Option<u16>; {columns}]; {rows}] = [")?;
        for a in grammar.nonterminals() {
            let row = lookaheads.iter().map(|&t| self.table.cell(a, t).first().map(|p| p.index()));
            writeln!(out, "{:?},", row.collect::<Vec<_>>())?;
        }

        let (mut entries, mut starts) = (Vec::new(), HashMap::new());
        writeln!(out, "];\nstatic CHAINS: [[(u16, u16); {columns}]; {rows}] = [")?;
        for a in grammar.nonterminals() {
            let mut cell = |&lookahead: &Terminal| {
                let Some(chain) = self.chain(a, lookahead) else { return (u16::MAX.into(), 0) };
                let start = *starts.entry(chain.clone()).or_insert_with(|| {
                    entries.extend_from_slice(&chain);
                    entries.len() - chain.len()
                });
                (start, chain.len())
            };
            writeln!(
                out,
                "{:?},",
                lookaheads.iter().map(&mut cell).collect::<Vec<(usize, usize)>>()
            )?;
        }
        writeln!(out, "];\nstatic CHAIN_ENTRIES: &[Entry] = &[{}];", entries.join(", "))?;
        Ok(out)
    }

    fn entry(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => format!("Entry::Terminal({})", terminal.index()),
            Symbol::Nonterminal(a) => format!("Entry::Nonterminal({})", a.index()),
        }
    }

    /// What replaces `a` on the stack, bottom first, after every expansion that `lookahead` decides.
    /// `Expr` on a name takes fourteen expansions, and the parser makes them in one step.
    fn chain(&self, a: Nonterminal, lookahead: Terminal) -> Option<Vec<String>> {
        let production = self.grammar.production(*self.table.cell(a, lookahead).first()?);
        let mut chain = Vec::new();
        if self.nodes.contains(&a) {
            chain.push(format!("Entry::Close(Rule::{})", self.grammar.name(a)));
        }
        if let Some((&first, rest)) = production.body.split_first() {
            chain.extend(rest.iter().rev().map(|&symbol| self.entry(symbol)));
            match first {
                Symbol::Terminal(_) => chain.push(self.entry(first)),
                Symbol::Nonterminal(b) => chain.extend(self.chain(b, lookahead)?),
            }
        }
        Some(chain)
    }
}
