//! LaTeX: a whole document that pdflatex compiles, with its pictures in TikZ.

use super::content::{Block, Table};
use super::geometry::Point;
use super::scene::{Scene, Segment, Shape, TextStyle, Tone};
use super::{layout, text};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1.5ex}
\newsavebox{\fitted}
% Shrinks what is wider or higher than the page.
\newcommand{\fit}[1]{\sbox{\fitted}{#1}%
  \ifdim\wd\fitted>\linewidth\sbox{\fitted}{\resizebox{\linewidth}{!}{\usebox{\fitted}}}\fi
  \ifdim\dimexpr\ht\fitted+\dp\fitted\relax>0.9\textheight\sbox{\fitted}{\resizebox*{!}{0.9\textheight}{\usebox{\fitted}}}\fi
  \usebox{\fitted}}
\begin{document}
";
/// A table goes in pieces of this many lines, between which a page may end.
const LINES_IN_PIECE: usize = 45;
/// TeX's lengths end at 16,384 points, so larger pictures are not drawn.
const LARGEST_PICTURE: f64 = 20_000.0;

pub fn document(blocks: &[&Block]) -> String {
    let mut out = format!("{PREAMBLE}\n");
    for block in blocks {
        out += &match block {
            Block::Heading(text) => format!(r"\subsection*{{{}}}", escaped(text)),
            Block::Paragraph(text) => line_by_line(text, escaped),
            Block::Verbatim(text) => line_by_line(text, code),
            Block::Table(cells) => table(cells),
            Block::Tree(_) | Block::Graph(_) => figure(block),
        };
        out += "\n\n";
    }
    out + "\\mbox{}\n\\end{document}\n"
}

/// The command of mathematics that draws a character.
fn symbol(c: char) -> Option<&'static str> {
    const GREEK: [&str; 25] = [
        r"\alpha",
        r"\beta",
        r"\gamma",
        r"\delta",
        r"\varepsilon",
        r"\zeta",
        r"\eta",
        r"\theta",
        r"\iota",
        r"\kappa",
        r"\lambda",
        r"\mu",
        r"\nu",
        r"\xi",
        "o",
        r"\pi",
        r"\rho",
        r"\varsigma",
        r"\sigma",
        r"\tau",
        r"\upsilon",
        r"\varphi",
        r"\chi",
        r"\psi",
        r"\omega",
    ];
    const SUBSCRIPTS: [&str; 10] =
        ["{}_0", "{}_1", "{}_2", "{}_3", "{}_4", "{}_5", "{}_6", "{}_7", "{}_8", "{}_9"];
    Some(match c {
        'α'..='ω' => GREEK[c as usize - 'α' as usize],
        '₀'..='₉' => SUBSCRIPTS[c as usize - '₀' as usize],
        '→' => r"\rightarrow",
        '←' | '◀' => r"\leftarrow",
        '⇒' => r"\Rightarrow",
        '↑' => r"\uparrow",
        '↓' => r"\downarrow",
        '•' => r"\bullet",
        '·' => r"\cdot",
        '∅' => r"\emptyset",
        '⊣' => r"\dashv",
        '×' => r"\times",
        '…' => r"\ldots",
        '⟨' => r"\langle",
        '⟩' => r"\rangle",
        '′' => r"{}^\prime",
        '│' | '├' | '└' => r"\vert",
        '─' => "-",
        _ => return None,
    })
}

/// Whether pdflatex's default fonts have a character.
fn is_in_font(c: char) -> bool {
    matches!(c, ' '..='~' | 'À'..='Ï' | 'Ñ'..='Ö' | 'Ø'..='Ý' | 'ß'..='ï' | 'ñ'..='ö' | 'ø'..='ý')
}

fn escaped(text: &str) -> String {
    const SPECIAL: &str = "\\{}$&#^_%~<>|\"`[]*";
    let mut out = String::new();
    for c in text.replace(" -> ", " → ").chars() {
        if let Some(command) = symbol(c) {
            out += &format!("${command}$");
        } else if SPECIAL.contains(c) {
            // The typewriter font has every ASCII character in its own place.
            out += &format!(r"\texttt{{\char{}}}", c as u32);
        } else if is_in_font(c) {
            out.push(c);
        } else {
            out += &format!("U+{:04X}", c as u32);
        }
    }
    out
}

fn code(text: &str) -> String {
    format!(r"\texttt{{{}}}", escaped(text).replace("  ", "~~"))
}

/// The empty box lets a line be empty, or start with spaces.
fn line_by_line(text: &str, write: fn(&str) -> String) -> String {
    Vec::from_iter(text.lines().map(|line| format!("\\mbox{{}}{}", write(line)))).join("\\\\\n")
}

fn cell(text: &str, is_marked: bool) -> String {
    let lines = Vec::from_iter(text.lines().map(code));
    let body = if lines.len() > 1 {
        format!(r"\begin{{tabular}}[t]{{@{{}}l@{{}}}}{}\end{{tabular}}", lines.join(r"\\"))
    } else {
        lines.concat()
    };
    if is_marked { format!(r"{{\color{{red}}{body}}}") } else { body }
}

fn row(cells: &[String], is_marked: impl Fn(usize) -> bool) -> String {
    let written = cells.iter().enumerate().map(|(column, text)| cell(text, is_marked(column)));
    Vec::from_iter(written).join(" & ") + " \\\\\n"
}

fn table(table: &Table) -> String {
    let columns = vec!["l"; table.header.len()].join("|");
    let header = row(&table.header, |_| false);
    let piece = |rows: &str| {
        format!("\\fit{{\\begin{{tabular}}{{{columns}}}\n{header}\\hline\n{rows}\\end{{tabular}}}}")
    };
    let mut pieces = Vec::new();
    let mut rows = String::new();
    let mut lines = 0;
    for (number, cells) in table.rows.iter().enumerate() {
        if lines >= LINES_IN_PIECE {
            pieces.push(piece(&rows));
            rows.clear();
            lines = 0;
        }
        rows += &row(cells, |column| table.is_marked(number, column));
        lines += cells.iter().map(|cell| cell.lines().count()).max().unwrap_or(1);
    }
    pieces.push(piece(&rows));
    pieces.join("\n\n")
}

fn figure(block: &Block) -> String {
    match (layout::scene(block), block) {
        (Ok(scene), _) if scene.size.width.max(scene.size.height) < LARGEST_PICTURE => {
            picture(&scene)
        }
        (_, Block::Tree(tree)) => line_by_line(&text::tree_text(tree), code),
        _ => "The graph is too large to draw.".to_owned(),
    }
}

fn picture(scene: &Scene) -> String {
    let mut out = String::from("\\fit{\\begin{tikzpicture}[x=0.66pt, y=-0.66pt]\n");
    for (shape, tone) in &scene.shapes {
        out += &command(shape, colour(*tone));
        out.push('\n');
    }
    out + "\\end{tikzpicture}}"
}

fn colour(tone: Tone) -> &'static str {
    match tone {
        Tone::Plain => "black",
        Tone::Faint => "gray",
        Tone::Terminal => "blue!70!black",
        Tone::Inherited => "violet",
        Tone::Synthesized => "green!45!black",
        Tone::Marked => "red!80!black",
    }
}

fn point(Point { x, y }: Point) -> String {
    format!("({x:.1},{y:.1})")
}

/// The command of TikZ that draws a shape.
fn command(shape: &Shape, colour: &str) -> String {
    match shape {
        Shape::Ellipse(area) => {
            let radii = format!("{:.1} and {:.1}", area.size.width / 2.0, area.size.height / 2.0);
            format!(r"\draw[{colour}] {} ellipse ({radii});", point(area.centre))
        }
        Shape::Box { area, .. } => {
            let [from, to] = [area.top_left(), area.bottom_right()].map(point);
            format!(r"\draw[{colour}, rounded corners=3pt] {from} rectangle {to};")
        }
        Shape::Curve { start, segments, has_arrow } => {
            let arrow = if *has_arrow { ", -latex" } else { "" };
            let mut path = point(*start);
            for Segment { controls, end } in segments {
                let [first, second] = controls.map(point);
                path += &format!(" .. controls {first} and {second} .. {}", point(*end));
            }
            format!(r"\draw[{colour}{arrow}] {path};")
        }
        Shape::Text { at, text, style } => {
            let options = match style {
                TextStyle::LeftAligned => ", anchor=west",
                TextStyle::Centred => "",
                TextStyle::Label => ", fill=white",
            };
            format!(
                r"\node[{colour}, inner sep=1pt{options}] at {} {{{}}};",
                point(*at),
                code(text)
            )
        }
    }
}
