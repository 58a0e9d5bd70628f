//! Recursive-descent parsers, with a function for each row of an LL(k) table that has no conflicts.

use indexmap::{IndexMap, IndexSet};

use super::language::{Language, is_invisible};
use crate::formal::ll::table::{FIRST_ROW, LlTable, Row};
use crate::formal::lookahead::Lookahead;
use crate::formal::{Grammar, ProductionId, Symbol, Terminal, health};
use crate::source::{brief, listed};

const LONGEST_EXPECTED: usize = 200;
const RUST_SIGNATURE: &str = "(&mut self) -> Result<(), String>";

/// A whole program. It reads a word from standard input, and prints its leftmost derivation or, with
/// status 1, where it goes wrong.
pub fn parser(grammar: &Grammar, table: &LlTable, language: Language) -> String {
    let template = match language {
        Language::Let => {
            concat!(include_str!("templates/main.let"), include_str!("templates/parser.let"))
        }
        Language::Rust => include_str!("templates/parser.rs.in"),
    };
    Writer::new(grammar, table, language).fill(template)
}

/// The Let parser for a translator, whose scanner gives it its word. It defines `_tree()`.
pub fn embedded(grammar: &Grammar, table: &LlTable, may_split_otherwise: bool) -> String {
    let mut writer = Writer::new(grammar, table, Language::Let);
    writer.tries_other_splits &= may_split_otherwise;
    writer.places_errors = true;
    writer.fill(concat!(
        include_str!("templates/tree_from_descent.let"),
        include_str!("templates/parser.let")
    ))
}

struct Writer<'a> {
    grammar: &'a Grammar,
    table: &'a LlTable,
    language: Language,
    tries_other_splits: bool,
    /// Whether an error is placed at the look-ahead that does not fit, and not at the first.
    places_errors: bool,
    /// The function of each row that can be called.
    names: IndexMap<usize, String>,
}

/// Whether one terminal starts another.
pub fn has_other_splits(grammar: &Grammar) -> bool {
    let mut names = Vec::from_iter(grammar.alphabet());
    names.sort_unstable();
    names.array_windows().any(|[shorter, next]| next.starts_with(shorter))
}

fn called_rows(table: &LlTable) -> IndexSet<usize> {
    let mut rows = IndexSet::from([FIRST_ROW]);
    let mut done = 0;
    while let Some(&number) = rows.get_index(done) {
        let row = &table.rows[number];
        rows.extend(row.cells.values().flat_map(|cell| &row.calls[&cell[0]]));
        done += 1;
    }
    rows
}

/// `Expr'` gives `parse_expr_prime`, with a number if that is taken or says nothing.
fn function_name(nonterminal: &str, language: Language, taken: &IndexSet<String>) -> String {
    let written = nonterminal.to_lowercase().replace('\'', " prime");
    let words = written.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let suffix = String::from_iter(words.flat_map(|word| ["_", word]));
    let stem = format!("{}parse{suffix}", if language == Language::Let { "_" } else { "" });
    if !suffix.is_empty() && !taken.contains(&stem) {
        return stem;
    }
    let mut numbered = (2..).map(|number| format!("{stem}_{number}"));
    numbered.find(|name| !taken.contains(name)).expect("the numbers never run out")
}

impl<'a> Writer<'a> {
    fn new(grammar: &'a Grammar, table: &'a LlTable, language: Language) -> Self {
        let rows = called_rows(table);
        let mut names = IndexSet::new();
        for &row in &rows {
            names.insert(function_name(
                grammar.name(table.rows[row].nonterminal),
                language,
                &names,
            ));
        }
        let tries_other_splits = has_other_splits(grammar);
        Writer {
            grammar,
            table,
            language,
            tries_other_splits,
            places_errors: false,
            names: rows.into_iter().zip(names).collect(),
        }
    }

    /// Every other piece between the `@`s is a placeholder, so nothing that is filled in is looked at again.
    fn fill(&self, template: &str) -> String {
        let mut text = String::new();
        for (index, piece) in template.split('@').enumerate() {
            text += &match piece {
                _ if index % 2 == 0 => piece.to_owned(),
                "K" => self.table.sets.k.to_string(),
                "TERMINALS" => {
                    Vec::from_iter(self.grammar.terminals().map(|t| self.terminal(t))).join(", ")
                }
                "PRODUCTIONS" => self.productions(),
                "START" => self.names[&FIRST_ROW].clone(),
                "FUNCTIONS" => self.functions(),
                "RETRY" | "SEARCH" if !self.tries_other_splits => String::new(),
                "RETRY" => self.language.retry().to_owned(),
                "SEARCH" => self.fill(self.language.search()),
                "RULES" => self.rules(),
                _ => unreachable!("the templates have no other placeholder"),
            };
        }
        text
    }

    fn productions(&self) -> String {
        let spelt = self.grammar.productions().map(|(id, _)| self.grammar.spell_production(id));
        spelt.map(|text| format!("    {},\n", self.language.string(&text))).collect()
    }

    /// A line for each nonterminal, with its bodies as numbers. The search must not meet a useless left
    /// recursion.
    fn rules(&self) -> String {
        let useful = health::useful_part(self.grammar);
        let opening = if self.language == Language::Rust { "&[" } else { "[" };
        let list = |items: Vec<String>| format!("{opening}{}]", items.join(", "));
        let number = |symbol: &Symbol| match symbol {
            Symbol::Nonterminal(a) => a.index().to_string(),
            Symbol::Terminal(terminal) => format!("-{}", terminal.index()),
        };
        let mut lines = String::new();
        for a in useful.nonterminals() {
            let bodies = useful.bodies(a).map(|body| list(body.iter().map(number).collect()));
            lines += &format!("    {},\n", list(bodies.collect()));
        }
        lines
    }

    fn functions(&self) -> String {
        let functions = Vec::from_iter(self.names.keys().map(|&row| self.function(row))).join("\n");
        let mut text = String::new();
        for line in functions.lines() {
            // In Rust they are methods.
            let indentation =
                if self.language == Language::Rust && !line.is_empty() { "    " } else { "" };
            text.extend([indentation, line, "\n"]);
        }
        text
    }

    /// The end of the input is the empty string, which no terminal is.
    fn terminal(&self, terminal: Terminal) -> String {
        self.language.string(if terminal == Terminal::END {
            ""
        } else {
            self.grammar.name(terminal)
        })
    }

    /// What `part` gives for each of the k symbols ahead; as a tuple, if there are several.
    fn ahead(&self, part: impl Fn(usize) -> String) -> String {
        match self.table.sets.k {
            1 => part(0),
            k => format!("({})", Vec::from_iter((0..k).map(part)).join(", ")),
        }
    }

    fn function(&self, number: usize) -> String {
        let row = &self.table.rows[number];
        let mut comments = String::new();
        let mut arms = String::new();
        for &id in row.calls.keys() {
            let guide = row.cells.iter().filter(|(_, cell)| cell[0] == id);
            let patterns = Vec::from_iter(guide.map(|(lookahead, _)| self.pattern(lookahead)));
            if !patterns.is_empty() {
                comments += &format!(
                    "// {}\n",
                    self.grammar.spell_production(id).replace(is_invisible, " ")
                );
                arms += &format!(
                    "        {} => {{\n{}        }}\n",
                    patterns.join(" | "),
                    self.statements(row, id)
                );
            }
        }
        let name = &self.names[&number];
        let expected = if self.places_errors {
            arms += &self.arms_for_errors(row);
            self.expected_after(row, &[])
        } else {
            self.expected(row)
        };
        let ahead = self.ahead(|distance| format!("{}peek({distance})", self.language.own()));
        let choice = |otherwise: String| {
            format!("    match {ahead} {{\n{arms}        _ => {otherwise},\n    }}\n")
        };
        let (signature, body) = match self.language {
            Language::Let => ("()", choice(format!("_reject({expected})"))),
            Language::Rust if arms.is_empty() => {
                (RUST_SIGNATURE, format!("    self.reject({expected})\n"))
            }
            Language::Rust => {
                (RUST_SIGNATURE, choice(format!("return self.reject({expected})")) + "    Ok(())\n")
            }
        };
        format!("{comments}fn {name}{signature} {{\n{body}}}\n")
    }

    fn pattern(&self, lookahead: &Lookahead) -> String {
        self.ahead(|at| self.terminal(lookahead.get(at).copied().unwrap_or(Terminal::END)))
    }

    /// They note the production, and then take each symbol of its body.
    fn statements(&self, row: &Row, id: ProductionId) -> String {
        let own = self.language.own();
        let (receiver, attempt) = match self.language {
            Language::Let => ("", ""),
            Language::Rust => ("self.", "?"),
        };
        let mut statements = vec![format!("{own}derivation.push({})", id.index())];
        let mut calls = row.calls[&id].iter();
        for &symbol in &self.grammar.production(id).body {
            statements.push(match symbol {
                Symbol::Terminal(terminal) => {
                    format!("{own}expect({}){attempt}", self.terminal(terminal))
                }
                Symbol::Nonterminal(_) => {
                    let called = calls.next().expect("there is a call for each");
                    format!("{receiver}{}(){attempt}", self.names[called])
                }
            });
        }
        statements.iter().map(|statement| format!("            {statement};\n")).collect()
    }

    /// An arm for each start of a look-ahead, the longest first.
    fn arms_for_errors(&self, row: &Row) -> String {
        let mut arms = String::new();
        for length in (1..self.table.sets.k).rev() {
            let longer = row.cells.keys().filter(|lookahead| lookahead.len() > length);
            for start in
                IndexSet::<&[Terminal]>::from_iter(longer.map(|lookahead| &lookahead[..length]))
            {
                let pattern = self.ahead(|at| {
                    start.get(at).map_or("_".to_owned(), |&terminal| self.terminal(terminal))
                });
                let expected = self.expected_after(row, start);
                arms += &format!(
                    "        {pattern} => {{ _position += {length}; _reject({expected}); }}\n"
                );
            }
        }
        arms
    }

    /// A literal that says which terminals can follow the start of a look-ahead.
    fn expected_after(&self, row: &Row, start: &[Terminal]) -> String {
        let next = row.cells.keys().filter_map(|lookahead| lookahead.strip_prefix(start)?.first());
        let spelt = |&terminal: &Terminal| match terminal {
            Terminal::END => "the end".to_owned(),
            _ => format!("`{}`", self.grammar.name(terminal)),
        };
        let all = Vec::from_iter(IndexSet::<&Terminal>::from_iter(next).into_iter().map(spelt));
        self.language.string(&if all.is_empty() {
            "nothing at all".to_owned()
        } else {
            listed(&all, "or")
        })
    }

    /// A literal that says which look-aheads a row takes.
    fn expected(&self, row: &Row) -> String {
        let spelt = |lookahead: &Lookahead| match lookahead[..] {
            [Terminal::END] => "the end".to_owned(),
            _ => self.grammar.spell_all(lookahead),
        };
        if row.cells.is_empty() {
            return self.language.string("nothing at all");
        }
        let all = listed(&Vec::from_iter(row.cells.keys().map(spelt)), "or");
        self.language.string(&brief(&all, LONGEST_EXPECTED))
    }
}
