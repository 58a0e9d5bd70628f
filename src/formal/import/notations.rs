//! The notations for grammars, and the extensions that announce them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Symbols stand apart, as in most textbooks and in liblet.
    Plain,
    /// A character is a symbol.
    Blackboard,
    Latex,
    /// With arrows as in a textbook, or in any dialect that it looks like.
    Ebnf,
    Dialect(Dialect),
    /// Rules end in `.` or `;`.
    Grammophone,
    Nltk,
    Bison,
    Jflap,
}

/// The EBNF of a standard or a tool.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Wirth,
    Iso,
    W3c,
    Abnf,
    Antlr,
    Lark,
}

impl Notation {
    pub fn of_extension(extension: &str) -> Option<Notation> {
        match &*extension.to_lowercase() {
            "ebnf" => Some(Notation::Ebnf),
            "abnf" => Some(Notation::Dialect(Dialect::Abnf)),
            "g4" => Some(Notation::Dialect(Dialect::Antlr)),
            "lark" => Some(Notation::Dialect(Dialect::Lark)),
            "y" | "yy" | "ypp" | "yacc" => Some(Notation::Bison),
            "jff" | "jflap" => Some(Notation::Jflap),
            _ => None,
        }
    }
}
