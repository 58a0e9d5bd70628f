//! From entries to an attribute grammar in which each production defines just what it must: the
//! synthesized attributes of its head, and the inherited ones of its body.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::code::{Outcome, WrittenDefinition, bad, span_of};
use super::entries::Entry;
use super::lexicon::Lexicon;
use super::names::{Names, Subscripted};
use super::outputs::OUTPUT_MARK;
use super::productions::Productions;
use super::references::{LEXEME, Scope};
use super::specification::{Declaration, Definition, Output, Reference, Rule, Specification};
use crate::formal::attributes::dependencies::{
    Attribute, AttributeGrammar, Dependency, HEAD, Occurrence,
};
use crate::formal::notation::expand::looks_like_nonterminal;
use crate::formal::notation::rules::{Name, Sequence, names_in};
use crate::formal::notation::scan::Style;
use crate::formal::notation::signs::plainly_decorated;
use crate::formal::{Grammar, ProductionId, Symbol};
use crate::source::{Code, Diagnostic, File, FileId, Sources, Span, listed};

pub fn resolve(
    sources: &Sources,
    id: FileId,
    entries: &[Entry],
) -> Result<Specification, Vec<Diagnostic>> {
    let file = sources.file(id);
    let Some(grammar) = nonterminals_of(entries) else {
        let message = "this file has no productions";
        return Err(vec![Diagnostic::new(Code::UnreadableNotation, file.span(0..0), message)]);
    };
    let count = grammar.nonterminals().len();
    let out = Specification {
        file: id,
        dependencies: AttributeGrammar {
            grammar,
            attributes: vec![Vec::new(); count],
            dependencies: Vec::new(),
        },
        declarations: vec![Vec::new(); count],
        rules: Vec::new(),
        items: Vec::new(),
        lexicon: Lexicon::default(),
        is_scheme: false,
        warnings: Vec::new(),
    };
    let mut resolver = Resolver { file, names: Names::of(&file.text), out, errors: Vec::new() };
    resolver.declarations(entries);
    resolver.productions(entries);
    resolver.lexicon(entries);

    // The alternatives of a rule share their definitions, and so their mistakes.
    let Resolver { out, mut errors, .. } = resolver;
    errors.sort_by_key(|error| error.span);
    errors.dedup_by(|a, b| a.span == b.span && a.message == b.message);
    if errors.is_empty() { Ok(out) } else { Err(errors) }
}

/// A grammar with each head, and no productions yet.
fn nonterminals_of(entries: &[Entry]) -> Option<Grammar> {
    let mut heads = entries.iter().filter_map(|entry| match entry {
        Entry::Productions(Productions { rule, .. }) => Some(without_subscript(&rule.head().text)),
        _ => None,
    });
    let mut grammar = Grammar::new(&heads.next()?);
    for head in heads {
        grammar.add_nonterminal(&head);
    }
    Some(grammar)
}

fn without_subscript(name: &str) -> String {
    Subscripted::of(name).stem
}

struct Resolver<'a> {
    file: &'a File,
    names: Names,
    out: Specification,
    errors: Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    fn text(&self, span: Span) -> &'a str {
        &self.file.text[self.file.range(span)]
    }

    fn declarations(&mut self, entries: &[Entry]) {
        for entry in entries {
            match *entry {
                Entry::Declaration { is_inherited, name, ty, ref owners } => {
                    for &owner in owners {
                        if let Err(error) =
                            self.declare(owner, Declaration { name, ty }, is_inherited)
                        {
                            self.errors.push(*error);
                        }
                    }
                }
                Entry::Item(span) => self.out.items.push(span),
                Entry::Productions(_) | Entry::Pattern(_) => {}
            }
        }
    }

    fn declare(&mut self, at: Span, declaration: Declaration, is_inherited: bool) -> Outcome<()> {
        let owner = self.text(at);
        let name = self.text(declaration.name);
        let Some(a) = self.out.grammar().nonterminal(&plainly_decorated(owner)) else {
            let help = "only nonterminals have attributes; they are declared without subscripts";
            return Err(bad(at, format!("`{owner}` has no production")).help(help).into());
        };
        if is_inherited && a == self.out.grammar().start() {
            let error = bad(at, format!("the start symbol has no parent to inherit `{name}` from"));
            return Err(error.help("put a new start symbol above it").into());
        }
        if let Some(known) = self.out.attribute(a, name) {
            let first = self.out.declarations[a.index()][known].name;
            let error = bad(at, format!("`{owner}` has an attribute `{name}` already"));
            return Err(error.related(first, "it is first declared here").into());
        }
        self.out.dependencies.attributes[a.index()]
            .push(Attribute { name: name.to_owned(), is_inherited });
        self.out.declarations[a.index()].push(declaration);
        Ok(())
    }

    fn lexicon(&mut self, entries: &[Entry]) {
        let mut patterns = Vec::new();
        let mut declared: FxHashMap<&str, Span> = FxHashMap::default();
        for entry in entries {
            let Entry::Pattern(pattern) = entry else { continue };
            patterns.push(pattern);
            self.out.warnings.extend_from_slice(&pattern.doubts);
            let Some(span) = pattern.name else { continue };
            let name = self.text(span);
            if let Some(first) = declared.insert(name, span) {
                self.errors.push(
                    bad(span, format!("`{name}` is declared twice"))
                        .related(first, "it is first declared here"),
                );
            } else if self.names.is_nonterminal(name) {
                self.errors
                    .push(bad(span, format!("`{name}` has productions, and so cannot be a token")));
            } else if self.out.grammar().terminal(name).is_none() {
                self.out.warnings.push(Diagnostic::new(
                    Code::DoubtfulNotation,
                    span,
                    format!("no production has the token `{name}`"),
                ));
            }
            self.out.dependencies.grammar.add_terminal(name);
        }
        match Lexicon::of(self.file, self.out.grammar(), &patterns) {
            Ok(lexicon) => self.out.lexicon = lexicon,
            Err(error) => self.errors.push(*error),
        }
    }

    fn productions(&mut self, entries: &[Entry]) {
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
                rule.tokens.push((name.text.clone(), symbols.len()));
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
            self.out.rules[id.index()].outputs.push((at, output));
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

    fn add_definitions(&mut self, id: ProductionId, definitions: &[WrittenDefinition]) {
        let known_errors = self.errors.len();
        for written in definitions {
            if let Err(error) = self.add_definition(id, written) {
                self.errors.push(*error);
            }
        }
        // A definition with an error would also be missing.
        if self.errors.len() == known_errors {
            self.require_all_definitions(id);
        }
    }

    fn require_all_definitions(&mut self, id: ProductionId) {
        let attributed = &self.out.dependencies;
        let mut missing = Vec::new();
        for occurrence in attributed.occurrences(id).all {
            if attributed.is_defined_by(id, occurrence)
                && self.definition_of(id, occurrence).is_none()
            {
                missing.push(format!("`{}`", self.out.spell(id, occurrence)));
            }
        }
        if !missing.is_empty() {
            let message = format!("this production does not define {}", listed(&missing, "or"));
            let help = "a production defines the synthesized attributes of its head, \
                and the inherited ones of its body";
            self.errors.push(bad(self.out.rules[id.index()].span, message).help(help));
        }
    }

    fn definition_of(&self, id: ProductionId, target: Occurrence) -> Option<&Definition> {
        self.out.rules[id.index()].definitions.iter().find(|definition| definition.target == target)
    }

    fn add_definition(&mut self, id: ProductionId, written: &WrittenDefinition) -> Outcome<()> {
        let scope = Scope {
            specification: &self.out,
            file: self.file,
            names: &self.names,
            id,
            has_bare_attributes: written.target.len() == 1,
        };
        let target_span = span_of(&written.target);
        let target = self.target(id, scope.reference(&written.target)?, target_span)?;
        let references = scope.references(&written.expression)?;
        let read: BTreeSet<Occurrence> =
            references.iter().filter_map(|each| each.occurrence()).collect();
        for from in read {
            self.out.dependencies.dependencies[id.index()].push(Dependency {
                production: id,
                from,
                to: target,
            });
        }
        let expression = span_of(&written.expression);
        self.out.rules[id.index()].definitions.push(Definition {
            target,
            target_span,
            expression,
            references,
        });
        Ok(())
    }

    /// What a definition defines, if it may.
    fn target(
        &self,
        id: ProductionId,
        reference: Option<Reference>,
        span: Span,
    ) -> Outcome<Occurrence> {
        let written = self.text(span);
        let Some(target) = reference.and_then(Reference::occurrence) else {
            return Err(bad(
                span,
                format!("`{written}` is no attribute that this production can define"),
            )
            .into());
        };
        if !self.out.dependencies.is_defined_by(id, target) {
            let why = match target.position {
                HEAD => "inherited, so it is defined where it stands in a body",
                _ => "synthesized, so it is defined in its own productions",
            };
            return Err(bad(span, format!("`{written}` is {why}")).into());
        }
        if let Some(first) = self.definition_of(id, target) {
            let error = bad(span, format!("`{written}` is defined twice"));
            return Err(error.related(first.target_span, "it is first defined here").into());
        }
        Ok(target)
    }
}
