//! Other languages' names of types and format strings, in Let's spelling. Both syntax errors and errors of
//! meaning give advice from here.

/// Let's name for a type of another language. That of an array is empty, as in `[int]`.
pub fn type_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "i8" | "i16" | "i32" | "i64" | "u8" | "u32" | "u64" | "usize" | "isize" | "long"
        | "short" | "size_t" | "Int" | "Integer" | "integer" | "Long" => "int",
        "f32" | "f64" | "double" | "Double" | "Float" | "real" | "number" => "float",
        "String" | "string" | "Str" => "str",
        "boolean" | "Boolean" | "Bool" => "bool",
        "Character" | "Char" => "char",
        "Vec" | "vector" | "List" | "list" | "ArrayList" | "Array" | "array" => "",
        "HashMap" | "TreeMap" | "dict" | "Dict" | "unordered_map" => "Map",
        "HashSet" | "TreeSet" => "Set",
        "Optional" => "Option",
        "VecDeque" | "ArrayDeque" | "Queue" => "Deque",
        "BinaryHeap" | "PriorityQueue" => "Heap",
        _ => return None,
    })
}

/// The interpolated string for a format string and the text of its values: `"%d of {n}"` and `i` give
/// `"${i} of ${n}"`. None unless each value has its place, and each place is understood.
pub fn interpolation(format: &str, values: &[&str]) -> Option<String> {
    let mut values = values.iter().copied();
    let mut text = String::new();
    let mut rest = format;
    while let Some(start) = rest.find(['{', '%']) {
        text += &rest[..start];
        rest = &rest[start..];
        if rest.starts_with("%%") || rest.starts_with("%n") {
            text += if rest.starts_with("%%") { "%" } else { "\\n" };
            rest = &rest[2..];
        } else if let Some(field) = in_braces(rest).or_else(|| after_percent(rest)) {
            let value = if field.value.is_empty() { values.next()? } else { field.value };
            text += &format!("${{{}}}", formatted(value, field.format)?);
            rest = &rest[field.length..];
        } else {
            text += &rest[..1];
            rest = &rest[1..];
        }
    }
    if values.next().is_some() { None } else { Some(text + rest) }
}

/// A place for a value in a format string.
struct Field<'a> {
    /// Empty for the next argument.
    value: &'a str,
    /// Such as `.2f`.
    format: &'a str,
    length: usize,
}

/// `{}`, `{x}` or `{x:.2f}`
fn in_braces(text: &str) -> Option<Field<'_>> {
    let (inside, _) = text.strip_prefix('{')?.split_once('}')?;
    let (value, format) = inside.split_once(':').unwrap_or((inside, ""));
    Some(Field { value, format, length: inside.len() + "{}".len() })
}

/// `%d`, `%ld` or `%.2f`
fn after_percent(text: &str) -> Option<Field<'_>> {
    let rest = text.strip_prefix('%')?;
    let letter = rest.find(|c: char| !c.is_ascii_digit() && !".-l".contains(c))?;
    let is_known = rest[letter..].starts_with(['d', 'i', 'u', 's', 'c', 'f', 'g']);
    is_known.then(|| Field { value: "", format: &rest[..=letter], length: letter + "%d".len() })
}

fn formatted(value: &str, format: &str) -> Option<String> {
    let is_name = |c: char| c.is_alphanumeric() || "_.".contains(c);
    let receiver = if value.chars().all(is_name) { value.to_owned() } else { format!("({value})") };
    let is_number = |text: &str| text.parse::<u8>().is_ok() && !text.starts_with('0');
    match format.trim_end_matches(['d', 'i', 'u', 's', 'c', 'f', 'g', 'l', '?']) {
        "" => Some(value.to_owned()),
        width if is_number(width) => Some(format!("str({value}).pad_left({width})")),
        other => {
            let digits: u8 = other.strip_prefix('.')?.parse().ok()?;
            Some(format!("{receiver}.fixed({digits})"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::interpolation;

    #[test]
    fn each_value_finds_its_place() {
        let made = interpolation("%d of {n}: %.2f%% {}", &["i", "a / b", "c"]);
        assert_eq!(made.unwrap(), "${i} of ${n}: ${(a / b).fixed(2)}% ${c}");
        assert_eq!(interpolation("%d", &[]), None);
        assert_eq!(interpolation("100%", &["x"]), None);
        assert_eq!(interpolation("{x:>+#}", &[]), None);
    }
}
