//! What each name in a body is: a nonterminal, a token, a literal terminal or an output.

use super::{Resolver, without_subscript};
use crate::formal::notation::expand::looks_like_nonterminal;
use crate::formal::notation::rules::{Name, Sequence, names_in};
use crate::formal::notation::scan::Style;
use crate::formal::{ProductionId, Symbol};
use crate::generate::attributes::code::{Outcome, bad};
use crate::generate::attributes::entries::Entry;
use crate::generate::attributes::outputs::{OUTPUT_MARK, looks_like_code};
use crate::generate::attributes::productions::Productions;
use crate::generate::attributes::references::{LEXEME, Scope};
use crate::generate::attributes::specification::{Output, PlacedOutput, Rule, WrittenToken};
use crate::source::{Code, Diagnostic, Span};

/// What books call the text of a token.
const NAMES_OF_A_LEXEME: [&str; 7] = [LEXEME, "lexval", "value", "val", "name", "text", "entry"];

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
            for output in self.outputs(id, name)? {
                self.out.rules[id.index()]
                    .outputs
                    .push(PlacedOutput { symbols_before: at, output });
            }
            self.out.is_scheme = true;
        }
        self.doubt_braces(body);
        Ok(id)
    }

    /// What one pair of braces writes: a text, or a word for each of its words if some are tokens.
    fn outputs(&self, id: ProductionId, name: &Name) -> Outcome<Vec<Output>> {
        let text = &name.text[OUTPUT_MARK.len_utf8()..];
        let whole = vec![Output::Text(text.to_owned())];
        if name.style == Style::Quoted {
            return Ok(whole);
        }
        let span = self.file.span(name.place.clone());
        let scope = Scope {
            specification: &self.out,
            file: self.file,
            names: &self.names,
            id,
            has_bare_attributes: false,
        };
        let mut words = Vec::new();
        for word in text.split_whitespace().filter(|&word| word != "ε") {
            let owner = word
                .split_once('.')
                .filter(|(_, name)| NAMES_OF_A_LEXEME.contains(name))
                .map_or(word, |(owner, _)| owner);
            words.push(match scope.token(owner, LEXEME, span)? {
                Some(at) => Output::Token { at },
                None if self.cannot_be_text(word, text) => {
                    return Err(no_output(span));
                }
                None => Output::Text(word.to_owned()),
            });
        }
        let is_one_text =
            !words.is_empty() && words.iter().all(|word| matches!(word, Output::Text(_)));
        Ok(if is_one_text { whole } else { words })
    }

    /// Whether a word of an output is code, a quoted text among other words, or a token with signs around it.
    fn cannot_be_text(&self, word: &str, whole: &str) -> bool {
        let mut names = word.split(|c: char| !c.is_alphanumeric() && c != '_');
        looks_like_code(word)
            || (word.starts_with(['\'', '"']) && word != whole)
            || names.any(|name| self.names.token(name).is_some())
    }

    /// Warns of braces that are read as terminals, though they look like an action.
    fn doubt_braces(&mut self, body: &Sequence) {
        let bare =
            Vec::from_iter(names_in(body).into_iter().filter(|name| name.style == Style::Bare));
        let Some(opening) = bare.iter().find(|name| name.text.starts_with('{')) else { return };
        let Some(closing) = bare.iter().rfind(|name| name.text.ends_with('}')) else { return };
        let place = opening.place.start..closing.place.end;
        let Some(written) = self.file.text.get(place.clone()) else { return };
        let is_one_word = opening.place == closing.place;
        let is_like_an_output = self.is_scheme && !written.starts_with("{ ");
        if written.len() > "{}".len()
            && (is_one_word || is_like_an_output || looks_like_code(written))
        {
            let help = "an action defines an attribute, as in `{ E.v = T.v }`; a file without attributes may have \
                outputs, as in `{+}` or `{'E'}`; quote the braces if they are terminals";
            let warning = Diagnostic::new(
                Code::DoubtfulNotation,
                self.file.span(place),
                "this is read as a terminal, or several",
            );
            self.out.warnings.push(warning.help(help));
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
        if looks_like_nonterminal(name) {
            let error = bad(span, format!("`{}` has no production", name.text));
            self.errors.push(error.help("quote it if it is a terminal"));
        }
        grammar.add_terminal(&name.text).into()
    }
}

fn no_output(span: Span) -> Box<Diagnostic> {
    let help = "an output is a text or a declared token, as in `{PUSH} {id}`; \
        quote it if it is a text, and declare an attribute to compute";
    bad(span, "a translation scheme cannot run this").help(help).into()
}
