//! The workbench without a command line: text in, and a document out.

use super::question::*;
use super::*;
use crate::formal::automata::expression_reader::Dialect;
use crate::formal::{Budget, LrMethod};
use crate::interpreter::Dispatch;
use crate::render::{self, Document, Format};
use crate::runtime::host::Recorder;
use crate::source::{FileId, InMemory, Sources};

fn ask(
    text: &str,
    question: &dyn Fn(FileId) -> Question,
    document: Document,
) -> (Outcome, Document) {
    let mut sources = Sources::default();
    let question = question(sources.add("text".into(), text.into()));
    let world = World {
        sources: &mut sources,
        files: &InMemory(&[]),
        host: &mut Recorder::default(),
        listener: &mut |_, _| {},
        dispatch: Dispatch::Loop,
        verifies_each_pass: true,
    };
    let mut bench = Bench::new(world, Budget::default(), document);
    bench.shows_steps = true;
    let outcome = answer(&question, &mut bench);
    (outcome, bench.document)
}

fn of_grammar(question: GrammarQuestion) -> impl Fn(FileId) -> Question {
    move |file| {
        Question::Grammar(
            GrammarText {
                name: "text".into(),
                file,
                notation: None,
                start: None,
                convention: Convention::Bison,
            },
            question.clone(),
        )
    }
}

fn of_machine(question: AutomatonQuestion) -> impl Fn(FileId) -> Question {
    move |file| {
        let reading = MachineReading {
            dialect: Dialect::Usual,
            is_expression: false,
            notation: None,
            more_letters: None,
            acceptance: None,
        };
        Question::Automaton(MachineText { name: "text".into(), file, reading }, question.clone())
    }
}

#[test]
fn one_answer_serves_every_format() {
    let sums = "E -> E + E | n";
    let cases: [(&str, &dyn Fn(FileId) -> Question); 5] = [
        (sums, &of_grammar(GrammarQuestion::Check { with_other_reports: true })),
        (sums, &of_grammar(GrammarQuestion::LrTable(LrMethod::Lalr))),
        ("re:a*b", &of_machine(AutomatonQuestion::Show)),
        ("re:a*b", &of_machine(AutomatonQuestion::Transform(MachineForm::Minimal))),
        ("synthesized v: int on S\nS0 -> a S1  S0.v = S1.v\nS -> b  S.v = 1", &|file| {
            Question::Attributes(file, AttributesQuestion::Check)
        }),
    ];
    for (text, question) in cases {
        let (outcome, for_all) = ask(text, question, Document::default());
        assert!(outcome.is_ok(), "{text}");
        for format in [Format::Text, Format::Json, Format::Markdown, Format::Svg, Format::Html] {
            let (_, for_one) = ask(text, question, Document::only_for(format));
            assert_eq!(render::write(&for_all, format), render::write(&for_one, format));
        }
    }
}

#[test]
fn attributes_are_evaluated_without_any_file_and_may_fail() {
    let text = "synthesized v: int on S\nS -> 1  S.v = 6 * 7\nS -> 0  S.v = [1][2]";
    let run = |word: &str| {
        let question =
            |file| Question::Attributes(file, AttributesQuestion::Run(Word::Typed(word.into())));
        ask(text, &question, Document::default())
    };
    assert!(matches!(run("0").0, Err(Stop::ProgramEnded(70))));
    assert!(render::write(&run("1").1, Format::Text).unwrap().ends_with("v = 42\n"));
}
