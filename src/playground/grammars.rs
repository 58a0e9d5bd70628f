//! Questions about a grammar or an attribute grammar. Their names are those of the command line.

use serde::Deserialize;
use serde_json::{Value, json};

use super::Subject;
use super::asking::{at_bench, rewritten, shown, with_host};
use crate::formal::parsing::cyk;
use crate::formal::parsing::top_down::Strategy;
use crate::formal::{Form, LrMethod};
use crate::render::{self, Document};
use crate::runtime::host::Host;
use crate::workbench::defaults::plain_grammar;
use crate::workbench::question::{AttributesQuestion, GrammarQuestion, Method, Word};
use crate::workbench::{self, Moment, Question};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Report {
    Check,
    Ll2,
    Lr0,
    Slr,
    Lalr,
    Lr1,
    Ell,
    Elr,
    Ambiguity,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Target {
    Clean,
    NoEpsilon,
    NoUnit,
    Cnf,
    Gnf,
    NoLeftRecursion,
    LeftFactored,
    Ll1,
    Bnf,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Parser {
    Earley,
    Cyk,
    CykOnline,
    Valiant,
    Ll1,
    Ll2,
    Ll3,
    Lr0,
    Slr,
    Lalr,
    Lr1,
    Ell,
    Elr,
    Descent,
    Bfs,
    Dfs,
    BottomUp,
}

pub fn report(subject: Subject, report: Report) -> Value {
    let question = match report {
        Report::Check => GrammarQuestion::Check { with_other_reports: true },
        Report::Ll2 => GrammarQuestion::LlTable { k: 2 },
        Report::Lr0 => GrammarQuestion::LrTable(LrMethod::Lr0),
        Report::Slr => GrammarQuestion::LrTable(LrMethod::Slr),
        Report::Lalr => GrammarQuestion::LrTable(LrMethod::Lalr),
        Report::Lr1 => GrammarQuestion::LrTable(LrMethod::Lr1),
        Report::Ell => GrammarQuestion::EllTable,
        Report::Elr => GrammarQuestion::ElrTable,
        Report::Ambiguity => GrammarQuestion::Ambiguity { max_length: None },
    };
    at_bench(subject, |bench, file| {
        shown(bench, &Question::Grammar(plain_grammar(subject.path, file), question))
    })
}

pub fn transform(subject: Subject, target: Target) -> Value {
    let question = match target {
        Target::Clean => GrammarQuestion::Transform(Form::Clean),
        Target::NoEpsilon => GrammarQuestion::Transform(Form::NoEpsilon),
        Target::NoUnit => GrammarQuestion::Transform(Form::NoUnit),
        Target::Cnf => GrammarQuestion::Transform(Form::Chomsky),
        Target::Gnf => GrammarQuestion::Transform(Form::Greibach),
        Target::NoLeftRecursion => GrammarQuestion::Transform(Form::NoLeftRecursion),
        Target::LeftFactored => GrammarQuestion::Transform(Form::LeftFactored),
        Target::Ll1 => GrammarQuestion::Transform(Form::TowardsLl1),
        Target::Bnf => GrammarQuestion::WithoutEbnf,
    };
    at_bench(subject, |bench, file| {
        rewritten(bench, &Question::Grammar(plain_grammar(subject.path, file), question))
    })
}

impl From<Parser> for Method {
    fn from(parser: Parser) -> Method {
        match parser {
            Parser::Earley => Method::Earley,
            Parser::Cyk => Method::Cyk(cyk::Order::Rows),
            Parser::CykOnline => Method::Cyk(cyk::Order::Online),
            Parser::Valiant => Method::Valiant,
            Parser::Ll1 => Method::Ll { k: 1 },
            Parser::Ll2 => Method::Ll { k: 2 },
            Parser::Ll3 => Method::Ll { k: 3 },
            Parser::Lr0 => Method::Lr(LrMethod::Lr0),
            Parser::Slr => Method::Lr(LrMethod::Slr),
            Parser::Lalr => Method::Lr(LrMethod::Lalr),
            Parser::Lr1 => Method::Lr(LrMethod::Lr1),
            Parser::Ell => Method::Ell,
            Parser::Elr => Method::Elr,
            Parser::Descent => Method::TopDown(Strategy::Descent),
            Parser::Bfs => Method::TopDown(Strategy::BreadthFirst),
            Parser::Dfs => Method::TopDown(Strategy::DepthFirst),
            Parser::BottomUp => Method::BottomUp,
        }
    }
}

pub fn parse(subject: Subject, word: String, parser: Parser, step: usize) -> Value {
    at_bench(subject, |bench, file| {
        let text = plain_grammar(subject.path, file);
        let Moment { step, steps, tree, is_accepted } =
            workbench::parse_step(bench, &text, &Word::Typed(word), parser.into(), step)?;
        let mut picture = Document::default();
        if let Some(tree) = tree {
            picture.tree(tree);
        }
        Ok(json!({
            "step": step,
            "steps": steps,
            "isAccepted": is_accepted,
            "working": render::fragment(&bench.document),
            "tree": render::fragment(&picture),
        }))
    })
}

pub fn analyse(subject: Subject) -> Value {
    at_bench(subject, |bench, file| {
        shown(bench, &Question::Attributes(file, AttributesQuestion::Check))
    })
}

pub fn decorate(subject: Subject, word: String, host: &mut dyn Host) -> Value {
    with_host(subject, host, |bench, file| {
        shown(bench, &Question::Attributes(file, AttributesQuestion::Run(Word::Typed(word))))
    })
}
