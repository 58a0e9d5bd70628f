//! What each name in a body is: a nonterminal, a token, a literal terminal or an output.

use super::{Resolver, without_subscript};
use crate::formal::notation::expand::looks_like_nonterminal;
use crate::formal::notation::rules::{Name, Sequence, names_in};
use crate::formal::notation::scan::Style;
use crate::formal::{ProductionId, Symbol};
use crate::generate::attributes::code::{Outcome, bad};
use crate::generate::attributes::entries::Entry;
use crate::generate::attributes::outputs::OUTPUT_MARK;
use crate::generate::attributes::productions::Productions;
use crate::generate::attributes::references::{LEXEME, Scope};
use crate::generate::attributes::specification::{Output, PlacedOutput, Rule, WrittenToken};
use crate::source::{Code, Diagnostic, Span};

impl Resolver<'_> {
    pub(super) fn productions(&mut self, entries: &[Entry]) {
        for entry in entries {
            let Entry::Productions(Productions { rule, span, definitions }) = entry else {
                continue;
            };
            for body in &rule.alternatives {
                match self.add_production(rule.head(), body, *span) {
                    Ok(id) => self.add_definitions(id, definitions),
                    Err(error) => self.errors.push(*error),
                }
            }
        }
    }

    fn add_production(
        &mut self,
        head: &Name,
        body: &Sequence,
        span: Span,
    ) -> Outcome<ProductionId> {
        let mut rule = Rule {
            span,
            names: vec![head.text.clone()],
            tokens: Vec::new(),
            definitions: Vec::new(),
            outputs: Vec::new(),
        };
        let mut symbols = Vec::new();
        let mut outputs = Vec::new();
        for name in names_in(body) {
            if name.text.starts_with(OUTPUT_MARK) {
                outputs.push((symbols.len(), name));
                continue;
            }
            let symbol = self.symbol(name);
            if let Symbol::Nonterminal(_) = symbol {
                rule.names.push(name.text.clone());
            } else if name.style == Style::Bare && self.names.token(&name.text).is_some() {
                rule.tokens.push(WrittenToken { name: name.text.clone(), at: symbols.len() });
            }
            symbols.push(symbol);
        }
        let grammar = &mut self.out.dependencies.grammar;
        let head = grammar.add_nonterminal(&without_subscript(&head.text));
        let id = grammar.add(head, symbols);
        if let Some(first) = self.out.rules.get(id.index()) {
            let error = bad(span, "this production is written twice");
            return Err(error.related(first.span, "it is first written here").into());
        }
        self.out.rules.push(rule);
        self.out.dependencies.dependencies.push(Vec::new());
        for (at, name) in outputs {
            let output = self.output(id, name)?;
            self.out.rules[id.index()].outputs.push(PlacedOutput { symbols_before: at, output });
            self.out.is_scheme = true;
        }
        Ok(id)
    }

    /// `{num}` and `{num.lexeme}` are the text of a token.
    fn output(&self, id: ProductionId, name: &Name) -> Outcome<Output> {
        let text = &name.text[OUTPUT_MARK.len_utf8()..];
        let span = self.file.span(name.place.clone());
        let owner = text.strip_suffix(".lexeme").unwrap_or(text);
        if name.style == Style::Quoted {
            return Ok(Output::Text(text.to_owned()));
        }
        let scope = Scope {
            specification: &self.out,
            file: self.file,
            names: &self.names,
            id,
            has_bare_attributes: false,
        };
        match scope.token(owner, LEXEME, span)? {
            Some(at) => Ok(Output::Token { at }),
            None if owner == text => Ok(Output::Text(text.to_owned())),
            None => Err(bad(span, format!("`{owner}` is no token"))
                .help(format!("declare it, as in `token {owner}: [a-z]+`"))
                .into()),
        }
    }

    fn symbol(&mut self, name: &Name) -> Symbol {
        let grammar = &mut self.out.dependencies.grammar;
        if name.style == Style::Bare
            && let Some(a) = grammar.nonterminal(&without_subscript(&name.text))
        {
            return a.into();
        }
        let span = self.file.span(name.place.clone());
        match self.names.token(&name.text) {
            Some(token) if name.style == Style::Bare => return grammar.add_terminal(token).into(),
            Some(token) if token == name.text => {
                self.errors.push(
                    bad(span, format!("`{token}` cannot be both a literal and a token"))
                        .help("give the token another name"),
                );
            }
            _ => {}
        }
        if name.style == Style::Bare
            && name.text.len() > "{}".len()
            && name.text.starts_with('{')
            && name.text.ends_with('}')
        {
            let warning =
                Diagnostic::new(Code::DoubtfulNotation, span, "this is read as a terminal");
            self.out
                .warnings
                .push(warning.help("only a file without attributes is a translation scheme"));
        }
        if looks_like_nonterminal(name) {
            let error = bad(span, format!("`{}` has no production", name.text));
            self.errors.push(error.help("quote it if it is a terminal"));
        }
        grammar.add_terminal(&name.text).into()
    }
}
