//! LaTeX: a whole document that pdflatex compiles, with its pictures in TikZ.

use super::layout::{self, Point, Scene, Shape, Tone};
use super::{Block, Table, text};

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

/// Text for the typewriter font, which has every ASCII character in its own place.
fn escaped(text: &str) -> String {
    let escape = |c: char| match (c, symbol(c)) {
        (_, Some(command)) => format!("${command}$"),
        (
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '<' | '>' | '|' | '"'
            | '`' | '[' | ']' | '*',
            _,
        ) => format!(r"\texttt{{\char{}}}", c as u32),
        (' '..='~' | 'À'..='Ï' | 'Ñ'..='Ö' | 'Ø'..='Ý' | 'ß'..='ï' | 'ñ'..='ö' | 'ø'..='ý', _) => {
            c.to_string()
        }
        _ => format!("U+{:04X}", c as u32),
    };
    text.replace(" -> ", " → ").chars().map(escape).collect()
}

fn code(text: &str) -> String {
    format!(r"\texttt{{{}}}", escaped(text).replace("  ", "~~"))
}

fn table(table: &Table) -> String {
    let row = |cells: &[String], number: Option<usize>| {
        let cell = |(column, text): (usize, &String)| {
            let lines: Vec<String> = text.lines().map(code).collect();
            let body = if lines.len() > 1 {
                format!(r"\begin{{tabular}}[t]{{@{{}}l@{{}}}}{}\end{{tabular}}", lines.join(r"\\"))
            } else {
                lines.concat()
            };
            if number.is_some_and(|row| table.marked.contains(&(row, column))) {
                format!(r"{{\color{{red}}{body}}}")
            } else {
                body
            }
        };
        cells.iter().enumerate().map(cell).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let mut pieces = vec![(String::new(), 0)];
    for (number, cells) in table.rows.iter().enumerate() {
        pieces.extend((pieces[pieces.len() - 1].1 >= LINES_IN_PIECE).then(|| (String::new(), 0)));
        let piece = pieces.last_mut().expect("there is one");
        piece.0 += &row(cells, Some(number));
        piece.1 += cells.iter().map(|cell| cell.lines().count()).max().unwrap_or(1);
    }
    let (columns, header) = (vec!["l"; table.header.len()].join("|"), row(&table.header, None));
    pieces
        .iter()
        .map(|(rows, _)| {
            format!(
                "\\fit{{\\begin{{tabular}}{{{columns}}}\n{header}\\hline\n{rows}\\end{{tabular}}}}"
            )
        })
        .collect::<Vec<_>>()
        .join("\n\n")
}

fn picture(scene: &Scene) -> String {
    let point = |(x, y): Point| format!("({x:.1},{y:.1})");
    let shape = |(shape, tone): &(Shape, Tone)| {
        let colour = ["black", "gray", "blue!70!black", "violet", "green!45!black", "red!80!black"]
            [*tone as usize];
        match *shape {
            Shape::Box(centre, (width, height), f64::INFINITY) => format!(
                r"\draw[{colour}] {} ellipse ({:.1} and {:.1});",
                point(centre),
                width / 2.0,
                height / 2.0
            ),
            Shape::Box((x, y), (width, height), _) => format!(
                r"\draw[{colour}, rounded corners=3pt] {} rectangle {};",
                point((x - width / 2.0, y - height / 2.0)),
                point((x + width / 2.0, y + height / 2.0))
            ),
            Shape::Curve { start, ref segments, has_arrow } => {
                let curves: String = segments
                    .iter()
                    .map(|&[first, second, end]| {
                        format!(
                            " .. controls {} and {} .. {}",
                            point(first),
                            point(second),
                            point(end)
                        )
                    })
                    .collect();
                format!(
                    r"\draw[{colour}{}] {}{curves};",
                    if has_arrow { ", -latex" } else { "" },
                    point(start)
                )
            }
            Shape::Text { at, ref text, is_centred, has_halo } => {
                format!(
                    r"\node[{colour}, inner sep=1pt{}{}] at {} {{{}}};",
                    if is_centred { "" } else { ", anchor=west" },
                    if has_halo { ", fill=white" } else { "" },
                    point(at),
                    code(text)
                )
            }
        }
    };
    format!(
        "\\fit{{\\begin{{tikzpicture}}[x=0.66pt, y=-0.66pt]\n{}\\end{{tikzpicture}}}}",
        scene.shapes.iter().map(|each| shape(each) + "\n").collect::<String>()
    )
}

fn verbatim(text: &str) -> String {
    text.lines().map(|line| format!("\\mbox{{}}{}", code(line))).collect::<Vec<_>>().join("\\\\\n")
}

pub fn document(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Heading(text) => format!(r"\subsection*{{{}}}", escaped(text)),
        Block::Paragraph(text) => text
            .lines()
            .map(|line| format!("\\mbox{{}}{}", escaped(line)))
            .collect::<Vec<_>>()
            .join("\\\\\n"),
        Block::Verbatim(text) => verbatim(text),
        Block::Table(cells) => table(cells),
        _ => match (
            layout::scene(block)
                .ok()
                .filter(|scene| scene.size.0.max(scene.size.1) < LARGEST_PICTURE),
            block,
        ) {
            (Some(scene), _) => picture(&scene),
            (None, Block::Tree(tree)) => verbatim(&text::tree_text(tree)),
            _ => "The graph is too large to draw.".to_owned(),
        },
    };
    format!(
        "{PREAMBLE}\n{}\\mbox{{}}\n\\end{{document}}\n",
        blocks.iter().map(|each| block(each) + "\n\n").collect::<String>()
    )
}
