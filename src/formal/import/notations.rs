//! The notations for grammars, and the extensions that announce them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Symbols stand apart, as in most textbooks and in liblet.
    Plain,
    /// A character is a symbol.
    Blackboard,
    Latex,
    Ebnf,
    /// Rules end in `.` or `;`.
    Grammophone,
    Nltk,
    Bison,
    Jflap,
}

impl Notation {
    pub fn of_extension(extension: &str) -> Option<Notation> {
        match &*extension.to_lowercase() {
            "ebnf" => Some(Notation::Ebnf),
            "y" | "yy" | "ypp" | "yacc" => Some(Notation::Bison),
            "jff" | "jflap" => Some(Notation::Jflap),
            _ => None,
        }
    }
}
