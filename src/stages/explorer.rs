//! All the stages of one program, as the data of the explorer's page. `render/page/data.js` has the
//! types of what is built here.

use serde_json::{Value, json};

use super::{SourceTree, ast, attributes, cfg, listing, tokens, trace, tree};
use crate::interpreter;
use crate::ir::{History, Line, Program, Version};
use crate::middle_end::{self, InternalError};
use crate::render::{self, Attribute};
use crate::semantics::{Analysis, PRELUDE};
use crate::source::{self, Diagnostic, File, FileId, MessageFormat, Sources, Span};
use crate::syntax::{self, Faults, Token, TokenKind};
use crate::target::Target;

/// Beyond these, more would only lengthen the page.
const MOST_DIAGNOSTICS: usize = 100;

/// Those that LLVM has no part in.
const OWN_STAGES: [&str; 9] =
    ["tokens", "trace", "tree", "ast", "attributes", "ir", "cfg", "bytecode", "passes"];

/// The program whose main file is `root`.
pub struct Explored<'a> {
    pub analysis: &'a Analysis,
    pub sources: &'a Sources,
    pub root: FileId,
    /// For the optimised stages.
    pub level: u8,
}

impl Explored<'_> {
    #[cfg_attr(not(feature = "llvm"), expect(unused_variables, reason = "only LLVM has a target"))]
    pub fn page(&self, target: Target) -> Result<String, InternalError> {
        let Explored { analysis, sources, .. } = *self;
        let mut stages = json!({});
        for name in OWN_STAGES {
            if let Some(stage) = self.stage(name)? {
                stages[name] = stage;
            }
        }
        #[cfg(feature = "llvm")]
        if !analysis.has_errors() {
            self.add_native_stages(&mut stages, target)?;
        }
        let written = analysis.modules.iter().rev().take(analysis.modules.len() - 1);
        let diagnostics = analysis.diagnostics.iter().take(MOST_DIAGNOSTICS);
        let data = json!({
            "files": written.map(|module| coloured(sources.file(module.file))).collect::<Value>(),
            "diagnostics": diagnostics.map(|each| diagnostic(sources, each)).collect::<Value>(),
            "level": self.level,
            "stages": stages,
        });
        Ok(render::explorer::page(&sources.file(self.root).name, &data))
    }

    /// One of `OWN_STAGES`. None if the program does not get that far.
    pub fn stage(&self, name: &str) -> Result<Option<Value>, InternalError> {
        let Explored { analysis, sources, root, .. } = *self;
        let file = sources.file(root);
        let main = analysis.modules.last().expect("the main file is a module");
        let lex = || syntax::lex(file, &mut Faults::default()).tokens;
        // Without optimisation both engines are given the same.
        let plain = || self.build(false, &mut History::default());
        Ok(Some(match name {
            "tokens" => token_rows(file, &lex()),
            "trace" => json!({ "trace": trace::replay(file, &lex()) }),
            "tree" => tree_rows(&tree::of(file, &mut Faults::default())),
            "ast" => tree_rows(&ast::of(file, &analysis.ast, &main.items, |_, _| Vec::new())),
            "attributes" => tree_rows(&attributes::of(analysis, sources, root)),
            _ if analysis.has_errors() => return Ok(None),
            "ir" => self.rows(&listing::ir(&plain()?)),
            "cfg" => json!({ "graphs": cfg::of(&plain()?).map(drawing).collect::<Value>() }),
            "bytecode" => {
                let program = plain()?;
                self.rows(&listing::bytecode(&program, &interpreter::compile(&program)))
            }
            "passes" => {
                let mut history = History::kept();
                self.build(self.level > 0, &mut history)?;
                self.passes(&history)
            }
            _ => return Ok(None),
        }))
    }
}

fn token_rows(file: &File, tokens: &[Token]) -> Value {
    let lines = render::listing_lines(&tokens::table(file, tokens)).into_iter().skip(1);
    let rows = lines.zip(tokens).map(|(text, token)| row(&text, token.span));
    json!({ "rows": rows.collect::<Value>() })
}

fn row(text: &str, span: Span) -> Value {
    json!([text, span.start, span.end])
}

/// The tokens and comments of a file in order, each with the class that colours it.
pub fn colours(file: &File) -> Vec<(Span, &'static str)> {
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
    spans
}

/// A file as pieces that cover its text.
fn coloured(file: &File) -> Value {
    let mut pieces = Vec::new();
    let mut done = 0;
    let mut piece_up_to = |end: usize, class: &str| {
        if done < end {
            let span = file.span(done..end);
            pieces.push(json!([&file.text[done..end], span.start, span.end, class]));
            done = end;
        }
    };
    for (span, class) in colours(file) {
        piece_up_to(file.range(span).start, "");
        piece_up_to(file.range(span).end, class);
    }
    piece_up_to(file.text.len(), "");
    json!({ "name": file.name, "pieces": pieces })
}

fn diagnostic(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    json!({
        "text": source::as_text(sources, diagnostic, MessageFormat::Human),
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
impl Explored<'_> {
    fn build(&self, optimise: bool, history: &mut History) -> Result<Program, InternalError> {
        let options = middle_end::Options { optimise, is_native: true, ..Default::default() };
        middle_end::build(self.analysis, self.sources, options, history)
    }

    #[cfg(feature = "llvm")]
    fn add_native_stages(&self, stages: &mut Value, target: Target) -> Result<(), InternalError> {
        use crate::llvm::Product;
        let plain = self.build(false, &mut History::default())?;
        let optimised = self.build(self.level > 0, &mut History::default())?;
        for (name, program, level, product) in [
            ("llvm", &plain, 0, Product::Ir),
            ("optimised", &optimised, self.level, Product::Ir),
            ("asm", &optimised, self.level, Product::Assembly),
        ] {
            let listing = super::native::listing(program, self.sources, target, level, product);
            stages[name] = match listing {
                Ok(lines) => self.rows(&lines),
                Err(why) => json!({ "failure": why }),
            };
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
        let prelude = self.analysis.modules[PRELUDE].file;
        let shown = |line: &Line| match line.span {
            Some(span) if self.sources.file_id(span) == prelude => Span::default(),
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
