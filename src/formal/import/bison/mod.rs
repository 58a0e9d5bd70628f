//! Bison and Yacc grammars, read as Bison 3.8 reads them, so that the LR tables agree with its.
//!
//! `tokens` cuts the text, `file` reads the declarations and the rules, and `symbols` says which spellings
//! are one token. This module makes the grammar of them.

mod file;
mod symbols;
mod tokens;

use self::file::{Alternative, File, Part};
use self::symbols::Symbols;
use self::tokens::{Kind, Token, tokens};
use super::assemble;
use crate::formal::definition::Definition;
use crate::formal::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};
use crate::formal::notation::signs::has_arrow;
use crate::formal::remark::Remark;

/// Whether a text has Bison's sections, or is just rules that are written `a : b c ;`.
pub fn is_bison(text: &str) -> bool {
    if text.lines().any(|line| line.trim_end() == "%%") {
        return true;
    }
    let Ok(tokens) = tokens(text) else { return false };
    let has = |kind: Kind| tokens.iter().any(|token| token.kind == kind);
    let is_a_colon = |token: &Token| token.kind == Kind::Colon;
    if has(Kind::Section) {
        return text.lines().any(|line| line.starts_with("%%")) && tokens.iter().any(is_a_colon);
    }
    let has_ebnf =
        tokens.iter().any(|token| token.kind == Kind::Other && "*+?(".contains(&token.text));
    !has_arrow(text) && !has_ebnf && tokens.get(1).is_some_and(is_a_colon) && has(Kind::Semicolon)
}

pub fn read(text: &str, chosen_start: Option<&str>) -> Result<Definition, Remark> {
    refuse_other_tools(text)?;
    let tokens = tokens(text)?;
    let file = File::read(&tokens)?;
    let start = start_symbol(&file, chosen_start)?;
    let mut builder = Builder {
        file: &file,
        symbols: Symbols::of(&file),
        definition: Definition::new(Grammar::new(start)),
    };
    builder.add_nonterminals()?;
    for alternative in &file.alternatives {
        builder.add_alternative(alternative);
    }
    Ok(builder.finish())
}

/// Their files end in `.y` too.
fn refuse_other_tools(text: &str) -> Result<(), Remark> {
    let has_line = |test: fn(&str) -> bool| text.lines().any(test);
    let tool = if has_line(|line| line.trim_start().starts_with("%%")) {
        return Ok(());
    } else if has_line(|line| line.split_whitespace().nth(1) == Some("::=")) {
        "Lemon"
    } else if has_line(|line| line.trim() == "rule") && has_line(|line| line.starts_with("class "))
    {
        "Racc"
    } else {
        return Ok(());
    };
    Err(Remark::about_the_file(format!("this is a grammar for {tool}, which letc does not read")))
}

fn start_symbol<'a>(file: &'a File, chosen: Option<&str>) -> Result<&'a str, Remark> {
    let mut heads = file.alternatives.iter().map(|alternative| &*alternative.head.text);
    match (chosen, file.start) {
        (Some(name), _) => assemble::chosen_start(heads, name),
        (None, Some(stated)) => heads
            .find(|&head| head == stated.text)
            .ok_or_else(|| assemble::start_without_rule(&stated.text, stated.place.clone())),
        (None, None) => heads.next().ok_or_else(assemble::no_rules),
    }
}

struct Builder<'a> {
    file: &'a File<'a>,
    symbols: Symbols<'a>,
    definition: Definition,
}

impl Builder<'_> {
    /// The heads, and then the names that are neither heads nor tokens. Without a section for declarations,
    /// those are tokens too.
    fn add_nonterminals(&mut self) -> Result<(), Remark> {
        let Definition { grammar, remarks, .. } = &mut self.definition;
        for &Alternative { head, .. } in &self.file.alternatives {
            if self.symbols.is_declared(head) {
                let message = format!("`{}` is declared as a token, and has a rule", head.text);
                return Err(Remark::new(head.place.clone(), message));
            }
            grammar.add_nonterminal(&head.text);
        }
        if !self.file.has_sections {
            return Ok(());
        }
        for name in self.file.used_symbols().filter(|symbol| symbol.kind == Kind::Name) {
            if !self.symbols.is_declared(name) && grammar.nonterminal(&name.text).is_none() {
                grammar.add_nonterminal(&name.text);
                let warning =
                    Remark::new(name.place.clone(), format!("`{}` has no rule", name.text));
                remarks.warn(warning.help("it derives nothing; a token needs a `%token` line"));
            }
        }
        Ok(())
    }

    fn add_alternative(&mut self, alternative: &Alternative) {
        let mut body = Vec::new();
        let mut last_token = None;
        for part in alternative.parts_before_final_action() {
            match *part {
                Part::Action => body.push(self.mid_rule_action(alternative.head).into()),
                Part::Symbol(written) => {
                    let symbol = self.symbol(written);
                    if let Symbol::Terminal(_) = symbol {
                        last_token = Some(written);
                    }
                    body.push(symbol);
                }
            }
        }

        // Equal alternatives stay apart, for each has its own action. They are in conflict.
        let Definition { grammar, precedence, remarks, .. } = &mut self.definition;
        let production = Production { head: grammar.add_nonterminal(&alternative.head.text), body };
        let is_repeated = grammar.has_production(&production);
        let id = grammar.add_even_if_known(production);
        if is_repeated {
            let written = grammar.spell_production(id);
            let message = format!("`{written}` is written twice, and counts twice as in Bison");
            remarks.warn(Remark::new(alternative.head.place.clone(), message));
        }

        let by_default = last_token.filter(|_| self.file.has_default_precedence);
        let decider = alternative.stated_precedence.or(by_default);
        if let Some(operator) = decider.and_then(|token| self.symbols.operator(token)) {
            precedence.productions.insert(id, operator.level);
        }
    }

    /// The parser runs it by a reduction, so it is a nonterminal `$@1` with an empty production.
    fn mid_rule_action(&mut self, head: &Token) -> Nonterminal {
        let Definition { grammar, helpers, .. } = &mut self.definition;
        helpers.push(format!("an action in the middle of {}", head.text));
        let action = grammar.add_fresh((helpers.len()..).map(|number| format!("$@{number}")));
        grammar.add(action, Vec::new());
        action
    }

    fn symbol(&mut self, written: &Token) -> Symbol {
        let Definition { grammar, precedence, directives, .. } = &mut self.definition;
        if written.kind == Kind::Name
            && let Some(nonterminal) = grammar.nonterminal(&written.text)
        {
            return nonterminal.into();
        }
        let terminal = grammar.add_terminal(&self.symbols.name(written));
        if let Some(operator) = self.symbols.operator(written) {
            precedence.terminals.insert(terminal, operator);
        }
        if self.symbols.is_the_end(written) {
            directives.end_token = Some(terminal);
        }
        terminal.into()
    }

    fn finish(mut self) -> Definition {
        let Definition { precedence, directives, aliases, .. } = &mut self.definition;
        if let Some(operator) = self.symbols.operator_of_the_end() {
            precedence.terminals.insert(Terminal::END, operator);
        }
        *aliases = self.symbols.aliases();
        directives.expected = self.file.expected();
        directives.wants_lr1 = self.file.wants_lr1;
        directives.keeps_unreachable_states = self.file.keeps_unreachable_states;
        self.definition
    }
}
