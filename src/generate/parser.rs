//! Recursive-descent parsers, with a function for each row of an LL(k) table that has no conflicts.

use indexmap::{IndexMap, IndexSet};

use crate::formal::grammar::{Grammar, ProductionId, Symbol, Terminal};
use crate::formal::llk::LlTable;
use crate::source::{brief, listed};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    Let,
    Rust,
}

impl Language {
    pub fn string(self, text: &str) -> String {
        let escape = |c: char| match c {
            '\\' | '"' => format!("\\{c}"),
            '$' | '{' if self == Language::Let => {
                if c == '$' {
                    "\\$".into()
                } else {
                    "\\u{7b}".into()
                }
            }
            _ if is_invisible(c) => format!("\\u{{{:x}}}", c as u32),
            _ => c.to_string(),
        };
        format!("\"{}\"", text.chars().map(escape).collect::<String>())
    }
}

/// Controls, and the marks that change the direction of text.
fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A whole program. It reads a word from standard input, and prints its leftmost derivation or, with
/// status 1, where it goes wrong.
pub fn parser(grammar: &Grammar, table: &LlTable, language: Language) -> String {
    let (template, indent) = match language {
        Language::Let => {
            (concat!(include_str!("templates/main.let"), include_str!("templates/parser.let")), "")
        }
        Language::Rust => (include_str!("templates/parser.rs.in"), "    "),
    };
    let productions = grammar
        .productions()
        .map(|(id, _)| format!("    {},\n", language.string(&grammar.spell_production(id))));
    fill(template, grammar, table, language, indent, &productions.collect::<String>())
}

/// The Let parser without a `main`. `_parse(text)` fills `_derivation` with the productions' numbers.
pub fn embedded(grammar: &Grammar, table: &LlTable) -> String {
    fill(include_str!("templates/parser.let"), grammar, table, Language::Let, "", "")
}

fn fill(
    template: &str,
    grammar: &Grammar,
    table: &LlTable,
    language: Language,
    indent: &str,
    productions: &str,
) -> String {
    let writer = Writer::new(grammar, table, language);
    let functions: Vec<String> = writer.names.keys().map(|&row| writer.function(row)).collect();
    let indented =
        |line: &str| if line.is_empty() { "\n".to_owned() } else { format!("{indent}{line}\n") };
    // Every other piece is a placeholder, so nothing that is filled in is looked at again.
    let piece = |(index, piece): (usize, &str)| match piece {
        _ if index % 2 == 0 => piece.to_owned(),
        "K" => table.sets.k.to_string(),
        "TERMINALS" => grammar
            .terminals()
            .map(|terminal| writer.terminal(terminal))
            .collect::<Vec<_>>()
            .join(", "),
        "PRODUCTIONS" => productions.to_owned(),
        "START" => writer.names[0].clone(),
        _ => functions.join("\n").lines().map(indented).collect(),
    };
    template.split('@').enumerate().map(piece).collect()
}

struct Writer<'a> {
    grammar: &'a Grammar,
    table: &'a LlTable,
    language: Language,
    /// The function of each row that can be called.
    names: IndexMap<usize, String>,
}

impl<'a> Writer<'a> {
    fn new(grammar: &'a Grammar, table: &'a LlTable, language: Language) -> Self {
        let (mut rows, mut taken) = (IndexSet::from([0]), IndexSet::new());
        for index in 0.. {
            let Some(row) = rows.get_index(index).map(|&row| &table.rows[row]) else { break };
            rows.extend(row.cells.values().flat_map(|cell| &row.calls[&cell[0]]));
        }
        let name = |row: usize| {
            let written =
                grammar.name(table.rows[row].nonterminal).to_lowercase().replace('\'', " prime");
            let words: Vec<&str> = ["parse"]
                .into_iter()
                .chain(written.split(|c: char| !c.is_ascii_alphanumeric()))
                .filter(|word| !word.is_empty())
                .collect();
            let stem =
                format!("{}{}", if language == Language::Let { "_" } else { "" }, words.join("_"));
            let numbered = (2..).map(|number| format!("{stem}_{number}"));
            (
                row,
                (words.len() > 1)
                    .then(|| stem.clone())
                    .into_iter()
                    .chain(numbered)
                    .find(|name| taken.insert(name.clone()))
                    .unwrap_or_default(),
            )
        };
        Writer { grammar, table, language, names: rows.into_iter().map(name).collect() }
    }

    /// The end of the input is the empty string, which no terminal is.
    fn terminal(&self, terminal: Terminal) -> String {
        self.language.string(if terminal == Terminal::END {
            ""
        } else {
            self.grammar.name(terminal)
        })
    }

    fn function(&self, number: usize) -> String {
        let (row, k, is_let) =
            (&self.table.rows[number], self.table.sets.k, self.language == Language::Let);
        let (own, attempt) = if is_let { ("_", "") } else { ("self.", "?") };
        let tuple = |parts: Vec<String>| {
            if k == 1 { parts.concat() } else { format!("({})", parts.join(", ")) }
        };
        let mut guides: IndexMap<ProductionId, Vec<String>> =
            row.calls.keys().map(|&id| (id, Vec::new())).collect();
        for (lookahead, cell) in &row.cells {
            guides[&cell[0]].push(tuple(
                (0..k)
                    .map(|at| self.terminal(lookahead.get(at).copied().unwrap_or(Terminal::END)))
                    .collect(),
            ));
        }

        let (mut comments, mut arms) = (String::new(), String::new());
        for (id, patterns) in guides.iter().filter(|(_, patterns)| !patterns.is_empty()) {
            comments +=
                &format!("// {}\n", self.grammar.spell_production(*id).replace(is_invisible, " "));
            let mut calls = row.calls[id].iter();
            let step = |&symbol: &Symbol| match symbol.terminal() {
                Some(terminal) => {
                    format!("            {own}expect({}){attempt};\n", self.terminal(terminal))
                }
                None => format!(
                    "            {}{}(){attempt};\n",
                    own.trim_start_matches('_'),
                    calls.next().map_or("", |row| &self.names[row])
                ),
            };
            let body: String = self.grammar.production(*id).body.iter().map(step).collect();
            arms += &format!(
                "        {} => {{\n            {own}derivation.push({});\n{body}        }}\n",
                patterns.join(" | "),
                id.index()
            );
        }
        let spelt = |lookahead: &Vec<Terminal>| {
            if lookahead[..] == [Terminal::END] {
                "the end".to_owned()
            } else {
                self.grammar.spell_all(lookahead)
            }
        };
        let expected = listed(&row.cells.keys().map(spelt).collect::<Vec<_>>(), "or");
        let expected = self.language.string(&if expected.is_empty() {
            "nothing at all".into()
        } else {
            brief(&expected, 200)
        });
        let (name, ahead) =
            (&self.names[&number], tuple((0..k).map(|at| format!("{own}peek({at})")).collect()));
        match (self.language, arms.is_empty()) {
            (Language::Let, _) => format!(
                "{comments}fn {name}() {{\n    match {ahead} {{\n{arms}        _ => _reject({expected}),\n    }}\n}}\n"
            ),
            (Language::Rust, true) => format!(
                "fn {name}(&mut self) -> Result<(), String> {{\n    self.reject({expected})\n}}\n"
            ),
            (Language::Rust, false) => {
                format!(
                    "{comments}fn {name}(&mut self) -> Result<(), String> {{\n    match {ahead} {{\n{arms}        _ => return self.reject({expected}),\n    }}\n    Ok(())\n}}\n"
                )
            }
        }
    }
}
