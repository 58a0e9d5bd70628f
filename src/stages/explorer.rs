//! All the stages of one program, as the data of the explorer's page. `render/page/data.js` has the
//! types of what is built here.

use codespan_reporting::term::termcolor::NoColor;
use serde_json::{Value, json};

use super::{SourceTree, ast, attributes, cfg, listing, tokens, trace, tree};
use crate::interpreter;
use crate::ir::{History, Line, Program, Version};
use crate::middle_end::{self, InternalError};
use crate::render::{self, Attribute};
use crate::semantics::{Analysis, PRELUDE};
use crate::source::{self, Diagnostic, File, FileId, MessageFormat, Sources, Span};
use crate::syntax::{self, Faults, TokenKind};
use crate::target::Target;

/// Beyond these, more would only lengthen the page.
const MOST_DIAGNOSTICS: usize = 100;

/// The page for the program whose main file is `root`. `level` is for the optimised stages.
pub fn page(
    analysis: &Analysis,
    sources: &Sources,
    root: FileId,
    target: Target,
    level: u8,
) -> Result<String, InternalError> {
    let file = sources.file(root);
    let lexed = syntax::lex(file, &mut Faults::default());
    let token_lines =
        render::listing_lines(&tokens::table(file, &lexed.tokens)).into_iter().skip(1);
    let token_rows = token_lines.zip(&lexed.tokens).map(|(text, token)| row(&text, token.span));
    let main = analysis.modules.last().expect("the main file is a module");
    let undecorated = ast::of(file, &analysis.ast, &main.items, |_, _| Vec::new());

    let written = analysis.modules.iter().rev().take(analysis.modules.len() - 1);
    let diagnostics = analysis.diagnostics.iter().take(MOST_DIAGNOSTICS);
    let mut data = json!({
        "files": written.map(|module| coloured(sources.file(module.file))).collect::<Value>(),
        "diagnostics": diagnostics.map(|each| diagnostic(sources, each)).collect::<Value>(),
        "level": level,
        "stages": {
            "tokens": { "rows": token_rows.collect::<Value>() },
            "trace": { "trace": trace::replay(file, &lexed.tokens) },
            "tree": tree_rows(&tree::of(file, &mut Faults::default())),
            "ast": tree_rows(&undecorated),
            "attributes": tree_rows(&attributes::of(analysis, sources, root)),
        },
    });
    if !analysis.has_errors() {
        let prelude = analysis.modules[PRELUDE].file;
        Code { analysis, sources, prelude, target }.add_stages(&mut data["stages"], level)?;
    }
    Ok(render::explorer::page(&file.name, &data))
}

fn row(text: &str, span: Span) -> Value {
    json!([text, span.start, span.end])
}

/// A file as pieces that cover its text, each with the class that colours it.
fn coloured(file: &File) -> Value {
    let lexed = syntax::lex(file, &mut Faults::default());
    let class = |kind: TokenKind| match kind {
        TokenKind::Name => "name",
        TokenKind::Int | TokenKind::Float => "number",
        _ if kind.is_keyword() => "keyword",
        _ if kind.is_fixed() => "sign",
        _ => "string",
    };
    let tokens = lexed.tokens.iter().map(|token| (token.span, class(token.kind)));
    let mut spans: Vec<_> =
        tokens.chain(lexed.comments.iter().map(|&at| (at, "comment"))).collect();
    spans.sort_unstable();

    let mut pieces = Vec::new();
    let mut done = 0;
    let mut piece_up_to = |end: usize, class: &str| {
        if done < end {
            let span = file.span(done..end);
            pieces.push(json!([&file.text[done..end], span.start, span.end, class]));
            done = end;
        }
    };
    for (span, class) in spans {
        piece_up_to(file.range(span).start, "");
        piece_up_to(file.range(span).end, class);
    }
    piece_up_to(file.text.len(), "");
    json!({ "name": file.name, "pieces": pieces })
}

fn diagnostic(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let mut text = NoColor::new(Vec::new());
    source::report(&mut text, sources, std::slice::from_ref(diagnostic), MessageFormat::Human)
        .expect("a vector takes any bytes");
    json!({
        "text": String::from_utf8_lossy(text.get_ref()).trim_end(),
        "start": diagnostic.span.start,
        "end": diagnostic.span.end,
        "isError": diagnostic.is_error(),
    })
}

fn tree_rows(SourceTree { tree, spans }: &SourceTree) -> Value {
    let mut depths = vec![0; tree.nodes.len()];
    let attribute = |each: &Attribute| json!([each.name, each.value, each.is_inherited]);
    let mut rows = Vec::new();
    for (number, (node, span)) in tree.nodes.iter().zip(spans).enumerate() {
        for &child in &node.children {
            depths[child] = depths[number] + 1;
        }
        let attributes: Value = node.attributes.iter().map(attribute).collect();
        rows.push(json!([node.label, span.start, span.end, depths[number], attributes]));
    }
    json!({ "rows": rows })
}

/// The stages that only a program without errors reaches.
struct Code<'a> {
    analysis: &'a Analysis,
    sources: &'a Sources,
    prelude: FileId,
    #[cfg_attr(not(feature = "llvm"), expect(dead_code, reason = "only LLVM asks"))]
    target: Target,
}

impl Code<'_> {
    fn build(&self, optimise: bool, history: &mut History) -> Result<Program, InternalError> {
        let options = middle_end::Options { optimise, is_native: true, ..Default::default() };
        middle_end::build(self.analysis, self.sources, options, history)
    }

    fn add_stages(&self, stages: &mut Value, level: u8) -> Result<(), InternalError> {
        // Without optimisation both engines are given the same.
        let plain = self.build(false, &mut History::default())?;
        stages["ir"] = self.rows(&listing::ir(&plain));
        stages["cfg"] = json!({ "graphs": cfg::of(&plain).map(drawing).collect::<Value>() });
        stages["bytecode"] = self.rows(&listing::bytecode(&plain, &interpreter::compile(&plain)));
        let mut history = History::kept();
        #[cfg_attr(
            not(feature = "llvm"),
            expect(unused_variables, reason = "only its history is shown")
        )]
        let optimised = self.build(level > 0, &mut history)?;
        stages["passes"] = self.passes(&history);
        #[cfg(feature = "llvm")]
        {
            use crate::llvm::Product;
            for (name, program, level, product) in [
                ("llvm", &plain, 0, Product::Ir),
                ("optimised", &optimised, level, Product::Ir),
                ("asm", &optimised, level, Product::Assembly),
            ] {
                stages[name] = match super::native::listing(
                    program,
                    self.sources,
                    self.target,
                    level,
                    product,
                ) {
                    Ok(lines) => self.rows(&lines),
                    Err(why) => json!({ "failure": why }),
                };
            }
        }
        Ok(())
    }

    /// The versions of each function that the user has written.
    fn passes(&self, history: &History) -> Value {
        let version = |version: &Version| {
            let mut shown = self.rows(&version.lines);
            shown["pass"] = version.pass.into();
            shown
        };
        let written =
            history.in_reading_order().into_iter().filter(|versions| versions[0].is_written());
        let functions = written.map(|versions| versions.iter().map(version).collect::<Value>());
        json!({ "functions": functions.collect::<Value>() })
    }

    fn rows(&self, lines: &[Line]) -> Value {
        let shown = |line: &Line| match line.span {
            Some(span) if self.sources.file_id(span) == self.prelude => Span::default(),
            // A function's heading stands for the line that declares it, not for all its body.
            Some(span) if line.text.starts_with("fn ") => {
                let first_line = self.sources.text(span).lines().next().unwrap_or_default();
                Span { start: span.start, end: span.start + first_line.len() as u32 }
            }
            span => span.unwrap_or_default(),
        };
        json!({ "rows": lines.iter().map(|line| row(&line.text, shown(line))).collect::<Value>() })
    }
}

fn drawing(graph: cfg::FlowGraph) -> Value {
    let lines = graph.blocks.iter().flat_map(|block| &block.lines);
    let rows = lines.map(|line| row(&cfg::drawn(line), line.span.unwrap_or_default()));
    json!({
        "markup": render::explorer::figure(&graph.function.name, graph.graph()),
        "rows": rows.collect::<Value>(),
    })
}
