//! Which spellings are one token, and what it is called.
//!
//! To Bison `A`, `'A'` and `"A"` are three tokens, unless the string is declared as an alias. Each is called
//! by its text, and keeps its quotes only where that would make two alike.

use rustc_hash::{FxHashMap, FxHashSet};

use super::file::File;
use super::tokens::{Kind, Token};
use crate::formal::definition::Operator;
use crate::formal::import::code::unescaped;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Spelling<'a> {
    kind: Kind,
    text: &'a str,
}

const fn named(text: &str) -> Spelling<'_> {
    Spelling { kind: Kind::Name, text }
}

const ERROR: Spelling = named("error");
const END: Spelling = named("YYEOF");
const BUILT_IN: [Spelling; 3] = [ERROR, END, named("YYUNDEF")];

impl<'a> Spelling<'a> {
    fn of(token: &'a Token) -> Self {
        Spelling { kind: token.kind, text: &token.text }
    }

    fn unquoted(self) -> String {
        if self.kind == Kind::String { unescaped(self.text) } else { self.text.to_owned() }
    }
}

#[derive(Default)]
pub struct Symbols<'a> {
    declared: FxHashSet<Spelling<'a>>,
    /// For each alias, the token that it stands for. The other fields know only those.
    meant: FxHashMap<Spelling<'a>, Spelling<'a>>,
    operators: FxHashMap<Spelling<'a>, Operator>,
    /// The token with the number 0, if one is declared.
    end: Option<Spelling<'a>>,
    names: FxHashMap<Spelling<'a>, String>,
}

impl<'a> Symbols<'a> {
    pub fn of(file: &File<'a>) -> Symbols<'a> {
        let mut symbols = Symbols::default();
        symbols.add_declarations(file);
        for declared in &file.tokens {
            let token = symbols.token(declared.symbol);
            if let Some(operator) = declared.operator {
                symbols.operators.entry(token).or_insert(operator);
            }
            if declared.number == Some(0) {
                symbols.end = Some(token);
            }
        }
        symbols.give_names(file);
        symbols
    }

    /// A token has one alias at most, and an alias one token. The first declaration wins.
    fn add_declarations(&mut self, file: &File<'a>) {
        self.declared.extend(BUILT_IN);
        self.meant.insert(named("YYerror"), ERROR);
        let mut with_alias = FxHashSet::default();
        for declared in &file.tokens {
            let token = Spelling::of(declared.symbol);
            self.declared.insert(token);
            if let Some(alias) = declared.alias.map(Spelling::of)
                && !self.meant.contains_key(&alias)
                && with_alias.insert(token)
            {
                self.meant.insert(alias, token);
            }
        }
        let stated = file.alternatives.iter().filter_map(|each| each.stated_precedence);
        self.declared.extend(stated.map(Spelling::of));
    }

    /// Names choose first, and then characters.
    fn give_names(&mut self, file: &File<'a>) {
        let heads =
            FxHashSet::from_iter(file.alternatives.iter().map(|each| Spelling::of(each.head)));
        let mut taken = FxHashSet::default();
        for kind in [Kind::Name, Kind::Character, Kind::String] {
            for written in file.used_symbols() {
                let token = self.token(written);
                let is_a_nonterminal = kind == Kind::Name && heads.contains(&token);
                if token.kind != kind || is_a_nonterminal || self.names.contains_key(&token) {
                    continue;
                }
                let quote = if kind == Kind::String { '"' } else { '\'' };
                let mut name = token.unquoted();
                while !taken.insert(name.clone()) {
                    name = format!("{quote}{name}{quote}");
                }
                self.names.insert(token, name);
            }
        }
    }

    fn token<'b>(&self, written: &'b Token) -> Spelling<'b>
    where
        'a: 'b,
    {
        let spelling = Spelling::of(written);
        self.meant.get(&spelling).copied().unwrap_or(spelling)
    }

    pub fn is_declared(&self, written: &Token) -> bool {
        self.declared.contains(&self.token(written))
    }

    /// That of a token which some rule has.
    pub fn name(&self, written: &Token) -> String {
        self.names[&self.token(written)].clone()
    }

    pub fn operator(&self, written: &Token) -> Option<Operator> {
        self.operators.get(&self.token(written)).copied()
    }

    pub fn is_the_end(&self, written: &Token) -> bool {
        self.token(written) == self.end.unwrap_or(END)
    }

    pub fn operator_of_the_end(&self) -> Option<Operator> {
        self.operators.get(&self.end.unwrap_or(END)).copied()
    }

    /// For the text of each alias, the name of its token.
    pub fn aliases(&self) -> FxHashMap<String, String> {
        let mut aliases = FxHashMap::default();
        for (alias, token) in &self.meant {
            if let (Kind::String, Some(name)) = (alias.kind, self.names.get(token)) {
                aliases.insert(alias.unquoted(), name.clone());
            }
        }
        aliases
    }
}
