//! From entries to an attribute grammar in which each production defines just what it must: the
//! synthesized attributes of its head, and the inherited ones of its body.

use std::collections::BTreeSet;

use super::entries::{Entry, TARGET, span_of};
use super::specification::{Declaration, Definition, Reference, Rule, Specification};
use crate::formal::attributes::dependencies::{
    Attribute, AttributeGrammar, Dependency, HEAD, Occurrence,
};
use crate::formal::notation::expand::looks_like_nonterminal;
use crate::formal::notation::rules::{Name, Sequence, names_in};
use crate::formal::notation::scan::Style;
use crate::formal::{Grammar, Nonterminal, ProductionId, Symbol};
use crate::source::{Code, Diagnostic, File, FileId, Sources, Span, closest, listed};
use crate::syntax::{Token, TokenKind};

/// Every nonterminal has this attribute: the terminals below it, joined.
const LEXEME: &str = "lexeme";

type Outcome<T> = Result<T, Box<Diagnostic>>;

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
    };
    let mut resolver = Resolver { file, out, errors: Vec::new() };
    resolver.declarations(entries);
    resolver.productions(entries);

    // The alternatives of a rule share their definitions, and so their mistakes.
    let Resolver { out, mut errors, .. } = resolver;
    errors.sort_by_key(|error| error.span);
    errors.dedup_by(|a, b| a.span == b.span && a.message == b.message);
    if errors.is_empty() { Ok(out) } else { Err(errors) }
}

/// A grammar with each head, and no productions yet.
fn nonterminals_of(entries: &[Entry]) -> Option<Grammar> {
    let mut heads = entries.iter().filter_map(|entry| match entry {
        Entry::Productions { rule, .. } => Some(without_subscript(&rule.head().text)),
        _ => None,
    });
    let mut grammar = Grammar::new(heads.next()?);
    for head in heads {
        grammar.add_nonterminal(head);
    }
    Some(grammar)
}

fn without_subscript(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit())
}

fn bad(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::BadAttribute, span, message)
}

struct Resolver<'a> {
    file: &'a File,
    out: Specification,
    errors: Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    fn text(&self, span: Span) -> &'a str {
        &self.file.text[self.file.range(span)]
    }

    fn attributes(&self, owner: Nonterminal) -> &[Attribute] {
        &self.out.dependencies.attributes[owner.index()]
    }

    fn attribute(&self, owner: Nonterminal, name: &str) -> Option<usize> {
        self.attributes(owner).iter().position(|attribute| attribute.name == name)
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
                Entry::Productions { .. } => {}
            }
        }
    }

    fn declare(&mut self, at: Span, declaration: Declaration, is_inherited: bool) -> Outcome<()> {
        let owner = self.text(at);
        let name = self.text(declaration.name);
        let Some(a) = self.out.grammar().nonterminal(owner) else {
            let help = "only nonterminals have attributes; they are declared without subscripts";
            return Err(bad(at, format!("`{owner}` has no production")).help(help).into());
        };
        if is_inherited && a == self.out.grammar().start() {
            let error = bad(at, format!("the start symbol has no parent to inherit `{name}` from"));
            return Err(error.help("put a new start symbol above it").into());
        }
        if let Some(known) = self.attribute(a, name) {
            let first = self.out.declarations[a.index()][known].name;
            let error = bad(at, format!("`{owner}` has an attribute `{name}` already"));
            return Err(error.related(first, "it is first declared here").into());
        }
        self.out.dependencies.attributes[a.index()]
            .push(Attribute { name: name.to_owned(), is_inherited });
        self.out.declarations[a.index()].push(declaration);
        Ok(())
    }

    fn productions(&mut self, entries: &[Entry]) {
        for entry in entries {
            let Entry::Productions { rule, span, definitions } = entry else { continue };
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
        let mut names = vec![head.text.clone()];
        let mut symbols = Vec::new();
        for name in names_in(body) {
            let symbol = self.symbol(name);
            if let Symbol::Nonterminal(_) = symbol {
                names.push(name.text.clone());
            }
            symbols.push(symbol);
        }
        let grammar = &mut self.out.dependencies.grammar;
        let head = grammar.add_nonterminal(without_subscript(&head.text));
        let id = grammar.add(head, symbols);
        if let Some(first) = self.out.rules.get(id.index()) {
            let error = bad(span, "this production is written twice");
            return Err(error.related(first.span, "it is first written here").into());
        }
        self.out.rules.push(Rule { span, names, definitions: Vec::new() });
        self.out.dependencies.dependencies.push(Vec::new());
        Ok(id)
    }

    fn symbol(&mut self, name: &Name) -> Symbol {
        let grammar = &mut self.out.dependencies.grammar;
        if name.style == Style::Bare
            && let Some(a) = grammar.nonterminal(without_subscript(&name.text))
        {
            return a.into();
        }
        if looks_like_nonterminal(name) {
            let error = bad(
                self.file.span(name.place.clone()),
                format!("`{}` has no production", name.text),
            );
            self.errors.push(error.help("quote it if it is a terminal"));
        }
        grammar.add_terminal(&name.text).into()
    }

    fn add_definitions(&mut self, id: ProductionId, definitions: &[Vec<Token>]) {
        let known_errors = self.errors.len();
        for tokens in definitions {
            if let Err(error) = self.add_definition(id, tokens) {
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

    fn add_definition(&mut self, id: ProductionId, tokens: &[Token]) -> Outcome<()> {
        let target_span = span_of(&tokens[..TARGET.len() - 1]);
        let target = self.target(id, tokens, target_span)?;
        let mut references = Vec::new();
        for at in TARGET.len()..tokens.len() {
            // In `a.X.name`, the `X` is a field.
            if tokens[at - 1].kind != TokenKind::Dot {
                references.extend(self.reference(id, &tokens[at..])?);
            }
        }
        let read: BTreeSet<Occurrence> =
            references.iter().filter_map(|each| each.occurrence()).collect();
        for from in read {
            self.out.dependencies.dependencies[id.index()].push(Dependency {
                production: id,
                from,
                to: target,
            });
        }
        let expression = span_of(&tokens[TARGET.len()..]);
        self.out.rules[id.index()].definitions.push(Definition {
            target,
            target_span,
            expression,
            references,
        });
        Ok(())
    }

    /// What a definition defines, if it may.
    fn target(&self, id: ProductionId, tokens: &[Token], span: Span) -> Outcome<Occurrence> {
        let written = self.text(span);
        let Some(target) = self.reference(id, tokens)?.and_then(Reference::occurrence) else {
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

    /// What `X.name` at the start of some tokens refers to; none if `X` is no nonterminal at all.
    fn reference(&self, id: ProductionId, tokens: &[Token]) -> Outcome<Option<Reference>> {
        let [owner, dot, name, ..] = *tokens else { return Ok(None) };
        if [owner.kind, dot.kind, name.kind] != [TokenKind::Name, TokenKind::Dot, TokenKind::Name] {
            return Ok(None);
        }
        let span = owner.span.to(name.span);
        let name = self.text(name.span);
        let Some(position) = self.position(id, self.text(owner.span), span)? else {
            return Ok(None);
        };
        let member = self.out.dependencies.members(id)[position];
        let attribute = self.attribute(member, name);
        if attribute.is_none() && name != LEXEME {
            return Err(self.unknown_attribute(member, name, span).into());
        }
        Ok(Some(Reference { span, position, attribute }))
    }

    fn position(&self, id: ProductionId, owner: &str, span: Span) -> Outcome<Option<usize>> {
        let names = self.out.names(id);
        let error = match Vec::from_iter((0..names.len()).filter(|&at| names[at] == owner))[..] {
            [position] => return Ok(Some(position)),
            [] if self.out.grammar().nonterminal(without_subscript(owner)).is_none() => {
                return Ok(None);
            }
            [] => bad(span, format!("this production has no `{owner}`"))
                .help(format!("it has {}", listed(names, "and"))),
            _ => bad(span, format!("`{owner}` stands more than once in this production"))
                .help(format!("tell them apart by subscripts, as in `{owner}0` and `{owner}1`")),
        };
        Err(error.into())
    }

    fn unknown_attribute(&self, member: Nonterminal, name: &str, span: Span) -> Diagnostic {
        let owner = self.out.grammar().name(member);
        let help = match closest(name, self.attributes(member).iter().map(|each| &*each.name)) {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => format!("declare it, as in `synthesized {name}: int on {owner}`"),
        };
        bad(span, format!("`{owner}` has no attribute `{name}`")).help(help)
    }
}
