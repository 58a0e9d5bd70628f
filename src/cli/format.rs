//! `--fmt`: each file is formatted on its own, so trouble with one does not keep the others from it.

use std::fmt::Display;
use std::path::Path;

use super::arguments::Arguments;
use super::disk::Disk;
use super::output::{self, Output};
use super::session::Session;
use super::status::{self, Outcome, Status, Stop};
use super::system;
use crate::format::{Refusal, format};
use crate::source::{self, Sources};

pub fn run(session: &mut Session, arguments: &Arguments) -> Outcome {
    let Some(first) = &arguments.file else {
        return Err(Stop::bad_call(
            "no file is given; try `letc --fmt prog.let`, or `-` for standard input",
        ));
    };
    let mut statuses = Vec::new();
    let given = [first.as_path()].into_iter().chain(arguments.arguments.iter().map(Path::new));
    for path in given.flat_map(system::expand_wildcards) {
        session.sources = Sources::default();
        statuses.push(status::conclude(one_file(session, &path, arguments.check)));
    }
    let worst = [Status::BadCall, Status::No].into_iter().find(|status| statuses.contains(status));
    Ok(worst.unwrap_or(Status::Done))
}

fn one_file(session: &mut Session, path: &Path, only_checks: bool) -> Outcome {
    let name = source::name_of(path);
    let cannot_read = |cause: &dyn Display| Stop::bad_call(format!("cannot read {name}: {cause}"));
    let original = source::read_bytes(&Disk, path).map_err(|cause| cannot_read(&cause))?;
    let decoded = source::decode(&original).map_err(|cause| cannot_read(&cause))?;
    // The file keeps its encoding, so a wrong guess at that does no harm here.
    let file = session.sources.add_decoded(path, decoded, &mut Vec::new());
    let formatted = match format(session.sources.file(file)) {
        Ok(text) => source::encode_like(&original, &text),
        Err(Refusal::Errors(errors)) => {
            session.report(&errors);
            return Ok(Status::No);
        }
        Err(Refusal::Changed) => {
            return Err(Stop::bad_call(format!(
                "internal error: formatting would change {name}, so it is left alone"
            )));
        }
    };
    if only_checks && formatted != original {
        Output::STANDARD.write(format!("{name}\n").as_bytes())?;
        Ok(Status::No)
    } else if !only_checks && path == Path::new("-") {
        Output::STANDARD.write(&formatted)
    } else if formatted != original {
        output::replace_source(path, &formatted)
    } else {
        Ok(Status::Done)
    }
}
