//! Calls that people know from other languages, and what Let writes for each.
//!
//! In a template `$x` is the value before the dot, and `$0`, `$1` and `$2` are the arguments. `$all` is one
//! value that shows all the arguments, and `$format` is the same where the first is a format string.

use super::quoting::Quoter;
use crate::source::Advice;
use crate::syntax::ast::{Argument, ExprId, ExprKind, Literal};
use crate::syntax::foreign;

/// Any number of arguments.
const ANY: usize = usize::MAX;

/// Their names, the number of arguments, and the template.
type Idiom = (&'static str, usize, &'static str);

const FUNCTIONS: &[Idiom] = &[
    (
        "System.out.println console.log puts fmt.Println Console.WriteLine writeln",
        ANY,
        "println($all)",
    ),
    ("System.out.print fmt.Print Console.Write putchar", ANY, "print($all)"),
    ("System.err.println console.error", ANY, "eprintln($all)"),
    ("printf System.out.printf fmt.Printf", ANY, "print($format)"),
    ("String.format format fmt.Sprintf", ANY, "$format"),
    ("input readline gets", 0, "read_line().unwrap_or(\"\")"),
    ("len strlen size length", 1, "$0.len()"),
    ("abs fabs Math.abs", 1, "$0.abs()"),
    ("sqrt Math.sqrt math.sqrt", 1, "$0.sqrt()"),
    ("floor Math.floor math.floor", 1, "$0.floor()"),
    ("ceil Math.ceil math.ceil", 1, "$0.ceil()"),
    ("round Math.round", 1, "$0.round()"),
    ("round", 2, "$0.fixed($1)"),
    ("sin Math.sin math.sin", 1, "$0.sin()"),
    ("cos Math.cos math.cos", 1, "$0.cos()"),
    ("pow Math.pow math.pow", 2, "$0 ** $1"),
    ("Math.min", 2, "min($0, $1)"),
    ("Math.max", 2, "max($0, $1)"),
    ("Math.random", 0, "random_float()"),
    ("rand", 0, "random(MAX_INT)"),
    ("randint", 2, "$0 + random($1 - $0 + 1)"),
    ("sum", 1, "$0.sum()"),
    ("sorted", 1, "$0.sorted()"),
    ("reversed", 1, "$0.reversed()"),
    ("enumerate", 1, "$0.enumerate()"),
    ("zip", 2, "$0.zip($1)"),
    ("map", 2, "$1.map($0)"),
    ("filter", 2, "$1.filter($0)"),
    ("Arrays.sort Collections.sort", 1, "$0.sort()"),
    ("Object.keys", 1, "$0.keys()"),
    ("list Vec.new", 0, "[]"),
    ("dict HashMap.new", 0, "[:]"),
    ("HashSet.new", 0, "set([])"),
    ("ord", 1, "int($0)"),
    ("chr", 1, "char($0)"),
    ("String String.valueOf String.from to_string Integer.toString Arrays.toString", 1, "str($0)"),
    ("parseInt Integer.parseInt atoi stoi", 1, "$0.parse_int().unwrap()"),
    ("parseFloat Double.parseDouble atof", 1, "$0.parse_float().unwrap()"),
    ("System.exit sys.exit process.exit", 1, "exit($0)"),
    ("not", 1, "!$0"),
    ("range", 1, "0..$0"),
    ("range", 2, "$0..$1"),
    ("range", 3, "$0..$1 by $2"),
];

/// For methods, by the name of the type that lacks them. Under "" are those of any type.
const METHODS: &[(&str, &[Idiom])] = &[
    (
        "str",
        &[
            ("charAt", 1, "$x[$0]"),
            ("substring slice", 1, "$x[$0..]"),
            ("substring slice", 2, "$x[$0..$1]"),
            ("substr", 2, "$x[$0..$0 + $1]"),
            ("join", 1, "$0.join($x)"),
            ("format formatted", ANY, "$format"),
            ("reverse", 0, "$x.reversed()"),
            ("toCharArray", 0, "$x.chars()"),
            ("splitlines", 0, "$x.lines()"),
            ("split_whitespace", 0, "$x.words()"),
        ],
    ),
    (
        "array",
        &[
            ("set", 2, "$x[$0] = $1"),
            ("slice subList", 1, "$x[$0..]"),
            ("slice subList", 2, "$x[$0..$1]"),
            ("add", 2, "$x.insert($0, $1)"),
            ("shift", 0, "$x.remove(0)"),
            ("unshift", 1, "$x.insert(0, $0)"),
            ("concat", 1, "$x + $0"),
            ("forEach for_each", 1, "for item in $x { … }"),
        ],
    ),
    (
        "Map",
        &[
            ("put set insert", 2, "$x[$0] = $1"),
            ("getOrDefault", 2, "$x.get($0).unwrap_or($1)"),
            ("setdefault", 2, "$x.get_or_add($0, $1)"),
        ],
    ),
    ("int", &[("sqrt", 0, "float($x).sqrt()"), ("fixed toFixed", 1, "float($x).fixed($0)")]),
    (
        "",
        &[
            ("to_string toString to_str", 0, "str($x)"),
            ("equals", 1, "$x == $0"),
            ("iter into_iter collect stream", 0, "$x"),
            ("pow powi powf", 1, "$x ** $0"),
            ("min", 1, "min($x, $0)"),
            ("max", 1, "max($x, $0)"),
        ],
    ),
];

/// Calls of the prelude with the number of arguments that another language has.
const OTHER_ARGUMENTS: &[Idiom] = &[
    ("print", 0, "println()"),
    ("print", ANY, "print($all)"),
    ("println", ANY, "println($all)"),
    ("eprintln", ANY, "eprintln($all)"),
    ("min", 1, "$0.min().unwrap()"),
    ("max", 1, "$0.max().unwrap()"),
    ("min", 3, "min(min($0, $1), $2)"),
    ("max", 3, "max(max($0, $1), $2)"),
    ("set", 0, "set([])"),
    ("deque", 0, "deque([])"),
    ("heap", 0, "heap([])"),
    ("random", 0, "random_float()"),
    ("exit", 0, "exit(0)"),
    ("assert", 2, "if !$0 { panic($1); }"),
    ("str.split", 0, "$x.words()"),
    ("array.pop", 1, "$x.remove($0)"),
    ("array.join", 0, "$x.join(\"\")"),
    ("Map.get", 2, "$x.get($0).unwrap_or($1)"),
];

/// What other languages call the prelude's methods. A type has at most one of the names that are given.
pub fn other_names(name: &str) -> &'static [&'static str] {
    match name {
        "length" | "size" | "count" => &["len"],
        "append" | "add" | "push" | "push_back" | "insert" | "offer" | "addLast" | "enqueue" => {
            &["push", "push_back", "add"]
        }
        "appendleft" | "addFirst" => &["push_front"],
        "popleft" | "poll" | "shift" | "dequeue" => &["pop_front", "pop"],
        "pop" | "pop_back" => &["pop", "pop_back"],
        "includes" | "has" | "contains_key" | "containsKey" => &["contains"],
        "index" | "indexOf" | "index_of" | "position" => &["find"],
        "upper" | "toUpperCase" | "to_uppercase" => &["to_upper"],
        "lower" | "toLowerCase" | "to_lowercase" => &["to_lower"],
        "strip" => &["trim"],
        "clone" => &["copy"],
        "parse" => &["parse_int"],
        "delete" | "discard" => &["remove"],
        "entries" | "entrySet" => &["items"],
        "keySet" => &["keys"],
        "addAll" => &["extend"],
        "some" => &["any"],
        "every" => &["all"],
        "empty" => &["is_empty"],
        "toFixed" => &["fixed"],
        "orElse" => &["unwrap_or"],
        "isPresent" => &["is_some"],
        "ln" => &["log"],
        "reduce" => &["fold"],
        "expect" => &["unwrap"],
        _ => &[],
    }
}

/// A call, as it is written.
pub struct Call<'a> {
    pub quoter: Quoter<'a>,
    pub id: ExprId,
    /// The value before the dot, if it is a method's.
    pub receiver: Option<ExprId>,
    pub arguments: &'a [Argument],
}

impl Call<'_> {
    /// For a function that Let does not have, such as `Math.abs`.
    pub fn instead_of_function(&self, path: &str) -> Option<Advice> {
        self.advice(FUNCTIONS, path)
    }

    pub fn instead_of_method(&self, owner: &str, name: &str) -> Option<Advice> {
        let mut tables =
            METHODS.iter().filter(|&&(its_owner, _)| its_owner == owner || its_owner.is_empty());
        tables.find_map(|(_, idioms)| self.advice(idioms, name))
    }

    /// For a function of the prelude, or a method such as `Map.get`.
    pub fn instead_of_arguments(&self, name: &str) -> Option<Advice> {
        self.advice(OTHER_ARGUMENTS, name)
    }

    fn advice(&self, idioms: &[Idiom], name: &str) -> Option<Advice> {
        let fits = |&&(names, arguments, _): &&Idiom| {
            names.split(' ').any(|each| each == name)
                && [ANY, self.arguments.len()].contains(&arguments)
        };
        let &(_, _, template) = idioms.iter().find(fits)?;
        let span = self.quoter.span(self.id);
        let text = self.fitted(template, self.filled(template)?);
        let mut advice = self.quoter.rewrite(span, text);
        if template.contains('…') {
            advice.mend.clear();
        }
        Some(advice)
    }

    fn filled(&self, template: &str) -> Option<String> {
        let mut pieces = template.split('$');
        let mut text = pieces.next()?.to_owned();
        for piece in pieces {
            let length = piece.find(|c: char| !c.is_alphanumeric()).unwrap_or(piece.len());
            let (hole, after) = piece.split_at(length);
            let is_enclosed = (text.ends_with(['(', '[']) || text.ends_with(", "))
                && after.starts_with([')', ']', ',']);
            let is_free = is_enclosed || text.ends_with("= ") || template.contains("..");
            let show = |id: ExprId| {
                if is_free && hole != "x" {
                    self.quoter.text(id).to_owned()
                } else {
                    self.quoter.operand(id)
                }
            };
            text += &match hole {
                "x" => show(self.receiver?),
                "all" => self
                    .format_string()
                    .filter(|_| self.arguments.len() > 1)
                    .unwrap_or_else(|| self.joined()),
                "format" => self.format_string()?,
                number => show(self.arguments.get(number.parse::<usize>().ok()?)?.value),
            };
            text += after;
        }
        Some(text)
    }

    /// Makes the text of a template fit the place of the call.
    fn fitted(&self, template: &str, text: String) -> String {
        let [before, after] = self.quoter.surroundings(self.quoter.span(self.id));
        let is_range = template.contains("..") && !template.contains('[');
        let is_operation =
            [" ** ", " == ", " + "].iter().any(|operator| template.contains(operator));
        let is_operand = before.ends_with(['!', '-', '*', '/', '%'])
            || after.starts_with(['.', '[', '*', '/', '%']);
        if is_range && (!before.ends_with(" in") || is_operand) {
            format!("[i for i in {text}]")
        } else if is_operation && is_operand {
            format!("({text})")
        } else {
            text
        }
    }

    /// The arguments after a format string, or after the dot that follows one, in their places in it.
    fn format_string(&self) -> Option<String> {
        let values =
            self.receiver.into_iter().chain(self.arguments.iter().map(|argument| argument.value));
        let texts = Vec::from_iter(values.map(|value| self.quoter.text(value)));
        let (format, values) = texts.split_first().filter(|(format, _)| format.starts_with('"'))?;
        foreign::interpolation(format, values)
    }

    /// The arguments in one string, with a space between each two, as Python prints them.
    fn joined(&self) -> String {
        if self.arguments.len() < 2 {
            return self.arguments.iter().map(|only| self.quoter.text(only.value)).collect();
        }
        let piece = |argument: &Argument| {
            let text = self.quoter.text(argument.value);
            let inside = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            match (&self.quoter.ast.exprs[argument.value].kind, inside) {
                (ExprKind::Literal(Literal::Str(_)) | ExprKind::Interpolation(_), Some(inside)) => {
                    inside.trim().to_owned()
                }
                _ => format!("${{{text}}}"),
            }
        };
        format!("\"{}\"", Vec::from_iter(self.arguments.iter().map(piece)).join(" "))
    }
}
