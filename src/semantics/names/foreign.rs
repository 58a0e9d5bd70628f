//! What to write in Let for the names that people know from other languages.

pub fn value(name: &str) -> Option<&'static str> {
    Some(match name {
        "True" | "TRUE" => "write `true`",
        "False" | "FALSE" => "write `false`",
        "null" | "nil" | "NULL" | "nullptr" | "undefined" | "none" => {
            "Let has no null: a value that may be absent is an `Option`, `Some(x)` or `None`"
        }
        "this" => "a method's receiver is `self`",
        "self" => "`self` exists only in a method that has it as its first parameter",
        "printf" | "puts" | "console" | "System" | "cout" | "echo" | "writeln" | "fmt" => {
            "print with `println(\"x is ${x}\")`"
        }
        "input" | "scanf" | "readline" | "gets" => "read a line with `read_line()`",
        "range" => "a range is written `for i in 0..n`",
        "pow" => "write `x ** y`",
        "not" => "write `!`",
        "pass" => "an empty block is `{}`",
        "Vec" | "vec" | "list" | "List" | "ArrayList" | "Array" => "an empty array is `[]`",
        "HashMap" | "dict" => "an empty map is `[:]`",
        "HashSet" => "an empty set is `set([])`",
        "String" | "to_string" => "`str(x)` turns any value into text",
        "Math" | "math" => "these are methods of numbers, as in `x.sqrt()`",
        _ => return None,
    })
}

pub fn type_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "i8" | "i16" | "i32" | "i64" | "u8" | "u32" | "u64" | "usize" | "isize" | "long"
        | "Int" | "Integer" | "integer" => "write `int`",
        "f32" | "f64" | "double" | "Double" | "real" | "number" => "write `float`",
        "String" | "string" => "write `str`",
        "boolean" | "Boolean" => "write `bool`",
        "void" | "unit" | "None" => "write `()`, or leave the result type out",
        "Vec" | "List" | "list" | "Array" | "array" => "an array of `int` is `[int]`",
        "HashMap" | "dict" | "Dict" => "write `Map[K, V]`",
        "HashSet" => "write `Set[T]`",
        "Self" => "write the name of the type",
        _ if name.len() == 1 && name.starts_with(char::is_uppercase) => {
            "declare a type parameter after the name, as in `fn first[T](xs: [T])`"
        }
        _ => return None,
    })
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
