//! `--repl`: reads inputs from a terminal or a pipe, and hands each to the session or to a `:command`.

mod commands;
mod console;
mod helper;

use std::collections::VecDeque;
use std::path::Path;

use clap::Parser;

use self::commands::{COMMANDS, HELP, first_word, stage_named};
use self::console::{Console, Typed};
use super::arguments::{Arguments, Stage};
use super::disk::Disk;
use super::output::Output;
use super::session::Session;
use super::stages::Emitter;
use super::status::{self, Outcome, Status, Stop};
use super::{compiler, environment};
use crate::pipeline;
use crate::repl::{Repl, World};
use crate::runtime::hosted::Ending;
use crate::source::{File, FileId, did_you_mean};
use crate::syntax::entries::{self, Form};

pub fn run(session: &mut Session, arguments: &Arguments) -> Outcome {
    let repl = Repl::new(&mut session.sources, environment::dispatch());
    let mut prompt = Prompt {
        session,
        repl,
        console: Console::open()?,
        pasted: VecDeque::new(),
        inputs: 0,
        latest: String::new(),
    };
    prompt.console.greet();
    let mut next = arguments.file.as_deref().map_or(Ok(None), |path| prompt.load(path));
    loop {
        match next {
            Ok(Some(status)) => return Ok(status),
            Ok(None) => {}
            Err(stop) => {
                status::conclude(Err(stop));
            }
        }
        next = match prompt.read()? {
            Some(input) => prompt.obey(&input),
            None => return Ok(Status::Done),
        };
    }
}

/// The status with which the session is to end, if it is.
type Next = Outcome<Option<Status>>;

struct Prompt<'a> {
    session: &'a mut Session,
    repl: Repl,
    console: Console,
    /// The lines of a paste that are still to come.
    pasted: VecDeque<String>,
    inputs: usize,
    /// The latest input that was no command.
    latest: String,
}

impl Prompt<'_> {
    /// The next input, of as many lines as it takes. Two empty lines end one that is unfinished.
    fn read(&mut self) -> Outcome<Option<String>> {
        let mut input = String::new();
        loop {
            match self.next_line(&input)? {
                Typed::Line(line) => input += &(line + "\n"),
                Typed::Interrupt => input.clear(),
                Typed::End => return Ok(Some(input).filter(|rest| !rest.is_empty())),
            }
            let is_given_up =
                self.console.is_terminal() && self.pasted.is_empty() && input.ends_with("\n\n\n");
            let is_command = input.trim_start().starts_with(':');
            if !input.is_empty()
                && (is_given_up
                    || is_command
                    || !entries::is_unfinished(&File::alone(input.clone())))
            {
                self.console.remember(input.trim_end());
                return Ok(Some(input));
            }
        }
    }

    /// A paste of several lines counts as one if it parses as a whole. Otherwise it is taken as if typed.
    fn next_line(&mut self, earlier: &str) -> Outcome<Typed> {
        if let Some(line) = self.pasted.pop_front() {
            return Ok(Typed::Line(line));
        }
        let completer = || self.repl.completer(&self.session.sources);
        let typed = self.console.read_code(earlier, completer)?;
        if let Typed::Line(text) = &typed
            && text.contains('\n')
            && !entries::syntax_errors(&File::alone(format!("{earlier}{text}"))).is_empty()
        {
            self.pasted.extend(text.lines().map(str::to_owned));
            return self.next_line(earlier);
        }
        Ok(typed)
    }

    fn obey(&mut self, input: &str) -> Next {
        match first_word(input) {
            (":type" | ":t", code) => self.show_type(code),
            (":load" | ":l", "") => {
                Err(Stop::bad_call("`:load` needs a file, as in `:load shapes.let`"))
            }
            (":load" | ":l", path) => self.load(Path::new(path.trim_matches('"'))),
            (":emit" | ":e", rest) => self.emit(rest),
            (":help" | ":h" | ":?", _) => Output::STANDARD.write(HELP.as_bytes()).map(|_| None),
            (":quit" | ":q", _) => Ok(Some(Status::Done)),
            (other, _) if other.starts_with(':') => {
                let advice = did_you_mean(other, COMMANDS).unwrap_or("`:help` lists them".into());
                Err(Stop::bad_call(format!("there is no command `{other}`; {advice}")))
            }
            ("", _) => Ok(None),
            _ => {
                self.latest = input.to_owned();
                let file = self.add(input);
                let ending = with_world(self.session, |world| {
                    self.repl.enter(file, world, &mut self.console)
                })?;
                Ok(self.after(ending))
            }
        }
    }

    fn add(&mut self, text: &str) -> FileId {
        self.inputs += 1;
        self.session.sources.add(format!("<input {}>", self.inputs), text.trim_end().to_owned())
    }

    fn after(&mut self, ending: Ending) -> Option<Status> {
        self.console.end_run();
        match ending {
            Ending::Exited(status) => Some(Status::OfProgram(status)),
            Ending::Finished | Ending::Failed => None,
        }
    }

    fn load(&mut self, path: &Path) -> Next {
        if path == Path::new("-") {
            return Err(Stop::bad_call(
                "standard input is where the session comes from, and cannot be loaded",
            ));
        }
        let file = self.session.read(path)?;
        let ending =
            with_world(self.session, |world| self.repl.load(file, world, &mut self.console))?;
        Ok(self.after(ending))
    }

    fn show_type(&mut self, code: &str) -> Next {
        let first = entries::split(&File::alone(code.to_owned())).first().map(|entry| entry.form);
        if matches!(first, None | Some(Form::Binding | Form::Declarations)) {
            return Err(Stop::bad_call(
                "`:type` needs an expression, as in `:type [1, 2].first()`",
            ));
        }
        let file = self.add(code.trim_end_matches(';'));
        if let Some(shown) = with_world(self.session, |world| self.repl.type_of(file, world)) {
            Output::STANDARD.write(format!("{shown}\n").as_bytes())?;
        }
        Ok(None)
    }

    fn emit(&mut self, rest: &str) -> Next {
        let (name, code) = first_word(rest);
        let stage = stage_named(name)?;
        let arguments = &Arguments::parse_from(["letc", "--emit", name]);
        let code = if code.is_empty() { self.latest.clone() } else { code.to_owned() };
        let mut file = self.add(&code);
        let entries = entries::split(self.session.sources.file(file));
        if entries.is_empty() {
            return Err(Stop::bad_call(format!("there is no code yet; try `:emit {name} 1 + 2`")));
        }
        if stage.is_of_syntax() {
            // The grammar has statements only inside a function.
            if stage != Stage::Tokens
                && entries.iter().all(|entry| entry.form != Form::Declarations)
            {
                let lacks_end = entries[entries.len() - 1].form == Form::Binding
                    && !code.trim_end().ends_with(';');
                file = self.add(&format!(
                    "fn main() {{\n{}{}\n}}",
                    code.trim_end(),
                    if lacks_end { ";" } else { "" }
                ));
            }
            Emitter { session: self.session, file, arguments }.syntax(stage)?;
        } else if let Some(checked) =
            with_world(self.session, |world| self.repl.check(file, &entries, world))
        {
            let options = pipeline::Options { level: 0, ..compiler::options(arguments) };
            let compilation = pipeline::generate(
                checked.analysis,
                file,
                options,
                &self.session.sources,
                &mut |_| {},
            );
            Emitter { session: self.session, file, arguments }.compiled(stage, compilation)?;
        }
        Ok(None)
    }
}

fn with_world<T>(session: &mut Session, work: impl FnOnce(&mut World) -> T) -> T {
    let reporter = session.reporter;
    let listener = &mut |sources: &_, diagnostics: &_| reporter.report(sources, diagnostics);
    work(&mut World { sources: &mut session.sources, files: &Disk, listener })
}
