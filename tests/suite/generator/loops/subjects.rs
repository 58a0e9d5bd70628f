//! The types whose values a loop holds unchanged, compares and takes apart.

pub struct Subject {
    pub ty: &'static str,
    pub values: &'static [&'static str],
    /// Patterns, each with an int that can be had only where it has matched. `@i` is an index.
    pub payloads: &'static [(&'static str, &'static str)],
    pub is_comparable: bool,
}

impl Subject {
    /// The function that gives one of the values at random.
    pub fn maker(&self) -> String {
        let (last, others) = self.values.split_last().unwrap();
        let arms: String =
            others.iter().enumerate().map(|(n, value)| format!("{n} => {value}, ")).collect();
        let count = self.values.len();
        format!("fn subject() -> {} {{ match random({count}) {{ {arms}_ => {last} }} }}\n", self.ty)
    }
}

const fn comparable(
    ty: &'static str,
    values: &'static [&'static str],
    payloads: &'static [(&'static str, &'static str)],
) -> Subject {
    Subject { ty, values, payloads, is_comparable: true }
}

pub static SUBJECTS: [Subject; 13] = [
    comparable(
        "Square",
        &["Free", "Blocked", "Taken(some_point())"],
        &[("Taken(p)", "p.x"), ("Free | Blocked", "4")],
    ),
    comparable(
        "Path",
        &["Nowhere", "Home", "Between(some_point(), some_point(), 1, 2, 3)"],
        &[("Between(p, q, n, _, _)", "p.x + q.y + n"), ("Home", "4")],
    ),
    comparable(
        "Cell",
        &["Empty", "Wall", "Player(some_point())", "Row(some_ints(5))"],
        &[("Player(p)", "p.x"), ("Row(row)", "row[@i]"), ("Row(row)", "row.len()"), ("Wall", "3")],
    ),
    comparable(
        "List",
        &["Nil", "Cons(random(2), Nil)", "Cons(1, Cons(random(2), Nil))"],
        &[("Cons(head, _)", "head"), ("Cons(_, Cons(second, _))", "second")],
    ),
    comparable(
        "Term",
        &["Zero", "Place(some_point())", "Scaled(some_ints(5), Zero)"],
        &[("Place(p)", "p.y"), ("Scaled(row, _)", "row[@i]"), ("Scaled(_, Zero)", "2")],
    ),
    comparable("Option[Point]", &["None", "Some(some_point())"], &[("Some(p)", "p.x + p.y")]),
    comparable(
        "Option[[int]]",
        &["None", "Some(some_ints(6))"],
        &[("Some(row)", "row[@i]"), ("Some(row)", "row.len()")],
    ),
    comparable("Option[int]", &["None", "Some(some_int())"], &[("Some(n)", "n"), ("Some(1)", "5")]),
    comparable(
        "Option[str]",
        &["None", "Some(some_text())"],
        &[("Some(word)", "int(word[@i])"), ("Some(word)", "int(first(word))")],
    ),
    comparable(
        "Result[Point, str]",
        &["Ok(some_point())", "Err(some_text())"],
        &[("Ok(p)", "p.y"), ("Err(why)", "int(why[@i])")],
    ),
    comparable("str", &["some_text()", "\"ab\""], &[("\"ab\"", "2"), ("\"\" | \"a\"", "1")]),
    comparable(
        "(float, Option[Point])",
        &["(0.0 / 0.0, None)", "(1.5, None)", "(-0.0, Some(some_point()))"],
        &[("(_, Some(p))", "p.x"), ("(x, None)", "if x < 2.0 { 1 } else { 2 }")],
    ),
    Subject {
        ty: "Action",
        values: &["Change(|n| n + 1)", "Count(|| some_ints(3))", "Undo(|n| n * 2)"],
        payloads: &[("Change(f) | Undo(f)", "f(@i)"), ("Count(f)", "f().len()")],
        is_comparable: false,
    },
];
