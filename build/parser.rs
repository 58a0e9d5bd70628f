//! The parser generator: from the text of `let.ebnf` to the Rust source of an LL(1) table.

use std::fmt::{self, Write};

use indexmap::IndexSet;

use crate::formal::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::formal::ll1::{Ll1Conflict, Ll1Table};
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
    let expansion = read(text).map_err(|error| vec![placed(text, &error)])?;
    let grammar = &expansion.grammar;
    let sets = Sets::of(grammar);
    let table = Ll1Table::of(grammar, &sets);

    let mut faults = Vec::new();
    for warning in &expansion.warnings {
        faults.push(placed(text, warning));
    }
    for conflict in table.conflicts() {
        faults.push(describe(grammar, &conflict));
    }
    if !faults.is_empty() {
        return Err(faults);
    }

    // The helpers that stand for `*`, `?` and groups come after the nonterminals of the text.
    let written = grammar.nonterminals().len() - expansion.helpers.len();
    let is_spliced =
        |a: Nonterminal| SPLICED.split_whitespace().any(|name| name == grammar.name(a));
    let nodes = grammar.nonterminals().take(written).filter(|&a| !is_spliced(a)).collect();
    let lookaheads = [Terminal::END].into_iter().chain(grammar.terminals()).collect();
    let generator = Generator { grammar, sets, table, nodes, lookaheads };
    Ok(generator.source().expect("a string takes any text"))
}

fn read(text: &str) -> Result<expand::Expansion, Remark> {
    let lexemes = scan::scan(text, scan::EBNF_OPERATORS)?;
    let rules = rules::by_lines(&lexemes, true)?;
    // A terminal is quoted or in capitals. Any other name without a rule is a slip.
    let is_misspelt = |name: &rules::Name| {
        name.style == scan::Style::Bare && name.text != name.text.to_uppercase()
    };
    let start = &rules[0].left[0].text;
    Ok(expand::expand(&rules, start, is_misspelt))
}

fn placed(text: &str, remark: &Remark) -> String {
    format!("line {}: {remark}", text[..remark.place.end].lines().count())
}

fn describe(grammar: &Grammar, conflict: &Ll1Conflict) -> String {
    let head = grammar.name(conflict.nonterminal);
    let lookahead = grammar.name(conflict.lookahead);
    let rivals = Vec::from_iter(conflict.productions.iter().map(|&p| grammar.spell_production(p)));
    format!("LL(1) conflict in {head} on `{lookahead}`: {}", rivals.join("  or  "))
}

/// Writes the items that `src/syntax/table.rs` includes.
struct Generator<'a> {
    grammar: &'a Grammar,
    sets: Sets,
    table: Ll1Table,
    /// The nonterminals that get a node in the syntax tree.
    nodes: Vec<Nonterminal>,
    /// The terminal of each column.
    lookaheads: Vec<Terminal>,
}

impl Generator<'_> {
    fn source(&self) -> Result<String, fmt::Error> {
        let mut out = String::new();
        self.write_rules(&mut out)?;
        self.write_terminals(&mut out)?;
        self.write_nonterminals(&mut out)?;
        self.write_productions(&mut out)?;
        self.write_table(&mut out)?;
        Ok(out)
    }

    fn write_rules(&self, out: &mut String) -> fmt::Result {
        let names = Vec::from_iter(self.nodes.iter().map(|&a| self.grammar.name(a)));
        writeln!(out, "#[derive(Clone, Copy, Debug, PartialEq, Eq)]")?;
        writeln!(out, "pub enum Rule {{ {} }}", names.join(", "))
    }

    fn write_terminals(&self, out: &mut String) -> fmt::Result {
        let names = Vec::from_iter(self.lookaheads.iter().map(|&t| self.grammar.name(t)));
        writeln!(out, "pub const TERMINALS: [&str; {}] = {names:?};", names.len())
    }

    fn write_nonterminals(&self, out: &mut String) -> fmt::Result {
        let shortest = Shortest::of(self.grammar);
        writeln!(out, "pub static NONTERMINALS: [Row; {}] = [", self.grammar.nonterminals().len())?;
        for a in self.grammar.nonterminals() {
            let name = self.grammar.name(a);
            let has_node = self.nodes.contains(&a);
            let first: u128 = self.sets.first(a).iter().map(|t| 1 << t.index()).sum();
            let nullable = self.sets.is_nullable(a);
            let shortest = shortest.production(a).expect("every rule of Let is productive").index();
            write!(out, "Row {{ name: {name:?}, has_node: {has_node}, ")?;
            write!(out, "first: TokenSet {{ bits: {first} }}, ")?;
            writeln!(out, "nullable: {nullable}, shortest: {shortest} }},")?;
        }
        writeln!(out, "];")
    }

    fn write_productions(&self, out: &mut String) -> fmt::Result {
        writeln!(out, "pub static PRODUCTIONS: &[&[Symbol]] = &[")?;
        for (_, production) in self.grammar.productions() {
            let body = Vec::from_iter(production.body.iter().map(|&symbol| in_rust(symbol)));
            writeln!(out, "&[{}],", body.join(", "))?;
        }
        writeln!(out, "];")
    }

    /// A cell holds the number of a chain, and many cells share one.
    fn write_table(&self, out: &mut String) -> fmt::Result {
        let rows = self.grammar.nonterminals().len();
        let columns = self.lookaheads.len();
        let mut chains = IndexSet::new();
        writeln!(out, "static TABLE: [[Option<u16>; {columns}]; {rows}] = [")?;
        for a in self.grammar.nonterminals() {
            let mut row = Vec::new();
            for &lookahead in &self.lookaheads {
                let chain = self.chain(a, lookahead).map(|chain| chains.insert_full(chain));
                row.push(chain.map(|(number, _)| number));
            }
            writeln!(out, "{row:?},")?;
        }
        writeln!(out, "];")?;
        writeln!(out, "static CHAINS: [Chain; {}] = [", chains.len())?;
        for chain in chains {
            writeln!(out, "{chain},")?;
        }
        writeln!(out, "];")
    }

    /// Runs the parser from a stack of one nonterminal, for as long as it only expands what the
    /// expansion before has pushed. None if the table has no entry.
    fn chain(&self, start: Nonterminal, lookahead: Terminal) -> Option<String> {
        let mut stack = vec![Symbol::from(start)];
        let mut productions = Vec::new();
        let mut nodes = Vec::new();
        while let Some(&Symbol::Nonterminal(top)) = stack.last() {
            let &production = self.table.cell(top, lookahead).first()?;
            productions.push(production.index());
            stack.pop();
            if self.nodes.contains(&top) {
                let rule = self.grammar.name(top);
                nodes.push(format!("NodeStart {{ rule: Rule::{rule}, above: {} }}", stack.len()));
            }
            let body = &self.grammar.production(production).body;
            if body.is_empty() {
                break;
            }
            stack.extend(body.iter().rev());
        }
        let pushed = Vec::from_iter(stack.into_iter().map(in_rust)).join(", ");
        let nodes = nodes.join(", ");
        Some(format!(
            "Chain {{ productions: &{productions:?}, pushed: &[{pushed}], nodes: &[{nodes}] }}"
        ))
    }
}

fn in_rust(symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(terminal) => format!("Symbol::Terminal({})", terminal.index()),
        Symbol::Nonterminal(a) => format!("Symbol::Nonterminal({})", a.index()),
    }
}
