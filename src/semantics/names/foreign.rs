//! What to write in Let for the names that people know from other languages.

use crate::source::{Advice, Span};
use crate::syntax::foreign;

/// `span` is where the name stands.
pub fn value(name: &str, span: Span) -> Option<Advice> {
    let help = match name {
        "True" | "TRUE" => return Some(Advice::write(span, "true")),
        "False" | "FALSE" => return Some(Advice::write(span, "false")),
        "INT_MAX" | "LONG_MAX" => return Some(Advice::write(span, "MAX_INT")),
        "INT_MIN" | "LONG_MIN" => return Some(Advice::write(span, "MIN_INT")),
        "M_PI" => return Some(Advice::write(span, "PI")),
        "null" | "nil" | "NULL" | "nullptr" | "undefined" | "none" => {
            "Let has no null: a value that may be absent is an `Option`, `Some(x)` or `None`"
        }
        "this" => "a method's receiver is `self`",
        "self" => "`self` exists only in a method that has it as its first parameter",
        "printf" | "puts" | "console" | "System" | "cout" | "endl" | "echo" | "writeln" | "fmt" => {
            "print with `println(\"x is ${x}\")`"
        }
        "input" | "scanf" | "readline" | "gets" | "cin" => "read a line with `read_line()`",
        "range" => "a range is written `for i in 0..n`",
        "pow" => "write `x ** y`",
        "not" => "write `!`",
        "pass" => return Some(Advice::from("an empty block is `{}`").replacing(span, "")),
        "Vec" | "vec" | "list" | "List" | "ArrayList" | "Array" => "an empty array is `[]`",
        "HashMap" | "dict" => "an empty map is `[:]`",
        "HashSet" => "an empty set is `set([])`",
        "String" | "to_string" => "`str(x)` turns any value into text",
        "Integer" => {
            "`MAX_INT` and `MIN_INT` are the limits of `int`, and `s.parse_int()` reads one"
        }
        "Math" | "math" => {
            "`PI` is a constant, and the functions are methods of numbers, as in `x.sqrt()`"
        }
        _ => return None,
    };
    Some(help.into())
}

pub fn type_name(name: &str, span: Span) -> Option<Advice> {
    let help = match (name, foreign::type_name(name)) {
        (_, Some("")) => "an array of `int` is `[int]`",
        (_, Some("Map")) => "write `Map[K, V]`",
        (_, Some(generic)) if generic.starts_with(char::is_uppercase) => {
            return Some(format!("write `{generic}[T]`").into());
        }
        (_, Some(scalar)) => return Some(Advice::write(span, scalar)),
        ("void" | "unit" | "None", _) => {
            return Some(
                Advice::from("write `()`, or leave the result type out").replacing(span, "()"),
            );
        }
        ("Self", _) => "write the name of the type",
        _ if name.len() == 1 && name.starts_with(char::is_uppercase) => {
            "declare a type parameter after the name, as in `fn first[T](xs: [T])`"
        }
        _ => return None,
    };
    Some(help.into())
}

/// How to get a value of one of the prelude's types.
pub fn how_to_make(name: &str) -> &'static str {
    match name {
        "Map" => "an empty map is `[:]`",
        "Set" => "an empty set is `set([])`",
        "Deque" => "an empty deque is `deque([])`",
        "Heap" => "an empty heap is `heap([])`",
        "Option" => "write `Some(x)` or `None`",
        "Result" => "write `Ok(x)` or `Err(why)`",
        "bool" => "write `true` or `false`, or a comparison such as `n != 0`",
        _ => "`str(x)`, `int(x)`, `float(n)` and `char(n)` convert values",
    }
}
