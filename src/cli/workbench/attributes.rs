//! `letc attributes`.

use std::path::{Path, PathBuf};

use serde_json::{Map, Value};

use super::super::disk::Disk;
use super::super::output::{Output, default_name};
use super::super::session::hide_warnings_beside_errors;
use super::super::{executable, link};
use super::grammar::{self, trees};
use super::{Bench, Outcome, Status, Stop, Word, verdict, yes_or_no};
use crate::cli::environment;
use crate::formal::attributes::{Circularity, Dependency, Fault, Violation};
use crate::formal::definition::Definition;
use crate::formal::{Algorithm, ProductionId};
use crate::generate::attributes::{Purpose, Specification, evaluator};
use crate::interpreter;
use crate::pipeline::{self, Code, Goal, Product};
use crate::render::{Attribute, Document, Graph, Node, Table};
use crate::source::{FileId, cause};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Look for errors, and show the dependencies and the classes
    Check { file: PathBuf },
    /// Decorate the tree of a word
    Run {
        file: PathBuf,
        #[command(flatten)]
        word: Word,
    },
    /// Make a native translator, which reads its word from standard input
    Build {
        file: PathBuf,
        /// The number of look-ahead symbols [default: the least up to 3 that works]
        #[arg(short, value_parser = clap::value_parser!(u8).range(1..=32))]
        k: Option<u8>,
    },
}

/// An `.ag` file that has been read.
struct Loaded<'a> {
    path: &'a Path,
    file: FileId,
    specification: Specification,
    definition: Definition,
}

pub(super) fn run(bench: &mut Bench, command: &Command) -> Outcome {
    let (Command::Check { file: path }
    | Command::Run { file: path, .. }
    | Command::Build { file: path, .. }) = command;
    let file = bench.read(path)?;
    let specification =
        Specification::read(bench.session.sources.file(file)).map_err(|errors| {
            bench.session.report(&errors);
            Stop::Quietly(Status::BadCall)
        })?;
    let loaded = Loaded {
        path,
        file,
        definition: Definition::new(specification.dependencies.grammar.clone()),
        specification,
    };
    compile(bench, &loaded, Purpose::Check)?;
    let circularity = loaded.specification.dependencies.circularity(&bench.budget)?;
    match (command, circularity) {
        (Command::Check { .. }, circularity) => {
            Ok(check(&mut bench.document, &loaded, circularity))
        }
        (_, Some(found)) => Err(Stop::bad_call(format!(
            "the grammar is circular: {}; `letc attributes check` shows the tree",
            cycle(&loaded.specification, &found)
        ))),
        (Command::Run { word, .. }, None) => decorate(bench, &loaded, word),
        (Command::Build { k, .. }, None) => build(bench, &loaded, *k),
    }
}

/// Has the compiler check the evaluator. Warnings are given for the program that only checks.
fn compile(bench: &mut Bench, loaded: &Loaded, purpose: Purpose) -> Outcome<Product> {
    let goal = match purpose {
        Purpose::Check => Goal::Check,
        Purpose::Decorate(..) => Goal::Bytecode,
        Purpose::Translate(_) => Goal::Native(Code::Object),
    };
    let sources = &mut bench.session.sources;
    let (text, origins) = evaluator(&loaded.specification, sources.file(loaded.file), purpose);
    let generated = sources.add_generated(loaded.file, text, origins);
    let verifies_each_pass = environment::verifies_each_pass();
    let options = pipeline::Options { goal, level: 2, verifies_each_pass, ..Default::default() };
    let done = pipeline::compile(generated, options, sources, &Disk, &mut |_| {});
    let has_errors = done.analysis.has_errors();
    let mut diagnostics = done.analysis.diagnostics;
    diagnostics.retain(|diagnostic| {
        diagnostic.is_error() || (goal == Goal::Check && sources.is_written(diagnostic.span))
    });
    hide_warnings_beside_errors(&mut diagnostics);
    bench.session.report(&diagnostics);
    match done.product {
        _ if has_errors => Err(Stop::Quietly(Status::BadCall)),
        Product::Failure(why) => Err(Stop::bad_call(why)),
        product => Ok(product),
    }
}

fn cycle(specification: &Specification, found: &Circularity) -> String {
    let id = found.tree.nodes[found.node].production.expect("a production closes the cycle");
    format!(
        "in {}, {}",
        specification.spell_production(id),
        found
            .cycle
            .iter()
            .map(|&occurrence| specification.spell(id, occurrence))
            .collect::<Vec<_>>()
            .join(" → ")
    )
}

fn explain(specification: &Specification, Violation { path, fault }: &Violation) -> String {
    let need = |&Dependency { production, from, to }: &Dependency| {
        format!(
            "{} needs {}",
            specification.spell(production, to),
            specification.spell(production, from)
        )
    };
    let why = match fault {
        Fault::Cycle => "a cycle",
        Fault::RightSibling => "from its right",
        Fault::OwnResult => "which is known only after the visit",
        Fault::Siblings => "so neither can be visited first",
    };
    format!(
        "in {}, {}, {why}",
        specification.spell_production(path[0].production),
        path.iter().map(need).collect::<Vec<_>>().join(" and ")
    )
}

fn dependency_graph(specification: &Specification, id: ProductionId) -> Graph {
    let (dependencies, occurrences) =
        (&specification.dependencies, specification.dependencies.occurrences(id));
    let label = |&occurrence: &_| {
        format!(
            "{}{}",
            if dependencies.attribute(id, occurrence).is_inherited { '↓' } else { '↑' },
            specification.spell(id, occurrence)
        )
    };
    let node = |occurrence| occurrences.binary_search(&occurrence).expect("it is an occurrence");
    let edges = dependencies.dependencies[id.index()]
        .iter()
        .map(|dependency| (node(dependency.from), String::new(), node(dependency.to)).into())
        .collect();
    Graph {
        goes_down: false,
        nodes: occurrences
            .iter()
            .map(|occurrence| Node { label: label(occurrence), ..Node::default() })
            .collect(),
        edges,
    }
}

fn check(document: &mut Document, loaded: &Loaded, circularity: Option<Circularity>) -> Status {
    let (specification, dependencies) = (&loaded.specification, &loaded.specification.dependencies);
    let (sweep, mut json) = (dependencies.one_sweep(), Map::new());
    let mut table = Table::new(
        ["production", "dependencies"].into_iter().chain(sweep.is_ok().then_some("visits")),
    );
    for (id, _) in dependencies.grammar.productions() {
        let pairs: Vec<_> = dependencies.dependencies[id.index()]
            .iter()
            .map(|dependency| {
                [dependency.from, dependency.to].map(|end| specification.spell(id, end))
            })
            .collect();
        let visits = sweep.as_ref().ok().map(|orders| {
            orders[id.index()]
                .iter()
                .map(|&position| specification.names(id)[position].clone())
                .collect::<Vec<_>>()
        });
        let row = [
            specification.spell_production(id),
            pairs.iter().map(|pair| pair.join(" → ")).collect::<Vec<_>>().join("\n"),
        ];
        json.insert(row[0].clone(), serde_json::json!({ "dependencies": pairs, "visits": visits }));
        // The alternatives of one rule share their dependencies, and so a row and a picture.
        match table.rows.last_mut().filter(|last| {
            last[1] == row[1]
                && dependencies.members(id).len() == 1
                && last[0].starts_with(&format!("{} ->", specification.names(id)[0]))
        }) {
            Some(last) => {
                let gap = if last[0].lines().last().is_some_and(|line| line.len() > 24) {
                    "\n  "
                } else {
                    " "
                };
                last[0] += &format!("{gap}| {}", row[0].split_once("-> ").unwrap_or_default().1);
            }
            None => {
                if document.draws() && !pairs.is_empty() {
                    document.heading(&row[0]);
                    document.graph(|| dependency_graph(specification, id));
                }
                table.row(row.into_iter().chain(visits.map(|order| order.join(", "))));
            }
        }
    }
    document.table(table);
    document.set("productions", || json);

    let inherited = dependencies.some_inherited().map(|(owner, attribute)| {
        format!("{}.{} is inherited", dependencies.grammar.name(owner), attribute.name)
    });
    let obstacles = [
        ("s_attributed", "S-attributed", inherited),
        (
            "l_attributed",
            "L-attributed",
            dependencies.l_attributed().err().map(|violation| explain(specification, &violation)),
        ),
        ("one_sweep", "one-sweep", sweep.err().map(|violation| explain(specification, &violation))),
        (
            "non_circular",
            "non-circular",
            circularity.as_ref().map(|found| cycle(specification, found)),
        ),
    ];
    document.table(Table::new(["class", "", ""]).with(obstacles.iter().map(
        |(_, name, obstacle)| {
            [name, yes_or_no(obstacle.is_none()), obstacle.as_deref().unwrap_or_default()]
        },
    )));
    obstacles.iter().for_each(|(key, _, obstacle)| document.set(key, || obstacle.is_none()));
    document.set("circular", || circularity.is_some());
    document.set("causes", || {
        obstacles
            .into_iter()
            .filter_map(|(key, _, obstacle)| Some((key.to_owned(), Value::from(obstacle?))))
            .collect::<Map<_, _>>()
    });
    if let Some(found) = &circularity {
        document.say("In this tree, the cycle closes at the marked node.");
        document.tree(trees::decorated(&loaded.definition, &found.tree, |number, node| {
            node.is_marked = number == found.node
        }));
    }
    verdict(circularity.is_none())
}

fn decorate(bench: &mut Bench, loaded: &Loaded, word: &Word) -> Outcome {
    let mut grammar = loaded.definition.grammar.clone();
    let letters = bench.letters(
        word,
        &grammar.terminals().map(|terminal| grammar.name(terminal)).collect::<Vec<_>>(),
    )?;
    let word: Vec<_> = letters.iter().map(|letter| grammar.add_terminal(letter)).collect();
    let outcome = grammar.parse_word(&word, Algorithm::Earley, &bench.budget)?;
    bench.document.set("accepted", || outcome.is_ok());
    let tree = match outcome {
        Ok(tree) => tree,
        Err(rejection) => {
            grammar::rejection(&mut bench.document, &grammar, &word, &rejection);
            return Ok(Status::No);
        }
    };
    if grammar
        .count_trees(&word, &bench.budget.part(10))
        .is_ok_and(|count| count.as_deref() != Some("1"))
    {
        super::note("the word has more than one tree, and the first is decorated");
    }

    let purpose = Purpose::Decorate(&word, &tree.leftmost_derivation());
    let Product::Bytecode(program, bytecode) = compile(bench, loaded, purpose)? else {
        unreachable!("that is the goal")
    };
    let unusable = |error: std::io::Error| {
        Stop::bad_call(format!("cannot use a temporary file: {}", cause(&error)))
    };
    let results = tempfile::NamedTempFile::new().map_err(unusable)?;
    let status = interpreter::run(
        &program,
        bytecode,
        vec![results.path().display().to_string()],
        environment::dispatch(),
        &mut crate::runtime::system::System,
    );
    if status != 0 {
        return Err(Stop::Quietly(Status::OfProgram(status)));
    }
    let values = std::fs::read_to_string(results.path()).map_err(unusable)?;

    let (mut values, attributes) =
        (values.split('\n'), &loaded.specification.dependencies.attributes);
    let drawn = trees::decorated(&loaded.definition, &tree, |number, node| {
        let own = tree.nodes[number]
            .symbol
            .nonterminal()
            .into_iter()
            .flat_map(|a| &attributes[a.index()]);
        node.attributes = own
            .zip(&mut values)
            .map(|(attribute, value)| Attribute {
                name: attribute.name.clone(),
                value: value.to_owned(),
                is_inherited: attribute.is_inherited,
            })
            .collect();
    });
    let root: Vec<_> = drawn.nodes[0]
        .attributes
        .iter()
        .map(|attribute| (attribute.name.clone(), attribute.value.clone()))
        .collect();
    bench.document.set("attributes", || {
        root.iter().map(|(name, value)| (name.clone(), value.clone().into())).collect::<Map<_, _>>()
    });
    bench.document.set("tree", || drawn.json());
    bench.document.tree(drawn);
    bench.document.verbatim(
        root.iter().map(|(name, value)| format!("{name} = {value}\n")).collect::<String>(),
    );
    Ok(Status::Done)
}

fn build(bench: &mut Bench, loaded: &Loaded, k: Option<u8>) -> Outcome {
    let table = grammar::without_conflicts(bench, &loaded.definition, k)?;
    let Product::Native(object) = compile(bench, loaded, Purpose::Translate(&table))? else {
        unreachable!("that is the goal")
    };
    let name = bench.common.output.clone().unwrap_or_else(|| default_name(loaded.path));
    let output = Output::executable(&name, &bench.session.sources)?;
    executable::save(link::link(&object, false).map_err(Stop::bad_call)?, output)?;
    // The executable is the whole result.
    Err(Stop::Quietly(Status::Done))
}
