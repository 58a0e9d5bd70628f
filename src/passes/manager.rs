//! The pass manager: it runs a pass, verifies what that leaves, and records it.

use std::fmt;

use crate::ir::{Function, FunctionId, History, Program, verify};

/// A pass has broken a rule of the IR. That is a fault in letc, and never in the program.
#[derive(Debug)]
pub struct InternalError {
    pass: &'static str,
    function: String,
    complaint: String,
}

impl fmt::Display for InternalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let InternalError { pass, function, complaint } = self;
        write!(f, "internal error: the pass `{pass}` has left `{function}` invalid: {complaint}")?;
        write!(f, "\nThis is a fault in letc, and not in your program. -O0 may avoid it.")
    }
}

pub type Outcome<T = ()> = Result<T, InternalError>;

pub struct Manager<'a> {
    program: Program,
    verifies_each_pass: bool,
    history: &'a mut History,
}

impl<'a> Manager<'a> {
    pub fn new(
        program: Program,
        verifies_each_pass: bool,
        history: &'a mut History,
    ) -> Outcome<Manager<'a>> {
        let manager = Manager { program, verifies_each_pass, history };
        if verifies_each_pass {
            for id in manager.program.functions.indices() {
                manager.blame("layout", id, verify::before_ssa(&manager.program, id))?;
            }
        }
        Ok(manager)
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Runs a pass on a function, and says whether it has changed anything.
    pub fn on(
        &mut self,
        name: &'static str,
        id: FunctionId,
        pass: impl FnOnce(&mut Function) -> bool,
    ) -> Outcome<bool> {
        self.in_program(name, id, |program, id| pass(&mut program.functions[id]))
    }

    /// The same, for a pass that looks at other functions too.
    pub fn in_program(
        &mut self,
        name: &'static str,
        id: FunctionId,
        pass: impl FnOnce(&mut Program, FunctionId) -> bool,
    ) -> Outcome<bool> {
        let has_changed = pass(&mut self.program, id);
        self.after(name, id)?;
        Ok(has_changed)
    }

    /// Runs a pass on each function.
    pub fn on_each(&mut self, name: &'static str, pass: fn(&mut Function) -> bool) -> Outcome {
        self.on_each_with_id(name, |function, _| pass(function))
    }

    pub fn on_each_with_id(
        &mut self,
        name: &'static str,
        pass: impl Fn(&mut Function, FunctionId) -> bool,
    ) -> Outcome {
        for id in self.program.functions.indices() {
            self.on(name, id, |function| pass(function, id))?;
        }
        Ok(())
    }

    pub fn on_program(&mut self, name: &'static str, pass: fn(&mut Program)) -> Outcome {
        pass(&mut self.program);
        for id in self.program.functions.indices() {
            self.after(name, id)?;
        }
        Ok(())
    }

    /// Runs the last pass, which may number the functions anew, and verifies the program in any case.
    pub fn finish(
        mut self,
        name: &'static str,
        pass: impl FnOnce(&mut Program),
    ) -> Outcome<Program> {
        pass(&mut self.program);
        for id in self.program.functions.indices() {
            self.blame(name, id, verify::function(&self.program, id))?;
        }
        Ok(self.program)
    }

    fn after(&mut self, name: &'static str, id: FunctionId) -> Outcome {
        if self.verifies_each_pass {
            self.blame(name, id, verify::function(&self.program, id))?;
        }
        self.history.record(id, name, || self.program.printer(id).listing());
        Ok(())
    }

    fn blame(&self, pass: &'static str, id: FunctionId, verdict: Result<(), String>) -> Outcome {
        verdict.map_err(|complaint| InternalError {
            pass,
            function: self.program.functions[id].name.clone(),
            complaint,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{ENTRY, parse};

    fn careless_pass(function: &mut Function) -> bool {
        function.blocks[0].instructions.clear();
        true
    }

    fn outcome(verifies_each_pass: bool) -> Outcome<Program> {
        let program = parse::program("fn f(%a) -> int\n%b = add %a, 1\nreturn %b");
        let mut history = History::default();
        let mut passes = Manager::new(program, verifies_each_pass, &mut history)?;
        passes.on("careless", ENTRY, careless_pass)?;
        passes.finish("last", |_| {})
    }

    #[test]
    fn the_error_names_the_pass() {
        let message = outcome(true).err().unwrap().to_string();
        assert_eq!(
            message.lines().next().unwrap(),
            "internal error: the pass `careless` has left `f` invalid: \
             in block entry, %b.1 is used, and never defined"
        );
    }

    #[test]
    fn no_engine_gets_a_program_that_is_not_verified() {
        assert!(outcome(false).is_err());
    }
}
