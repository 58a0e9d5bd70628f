//! The tokens of Let.

use logos::Logos;

use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

impl Token {
    /// A token that has no text, and no place yet.
    pub fn made_up(kind: TokenKind) -> Token {
        Token { kind, span: Span::default() }
    }

    /// Whether error recovery made the token up, so that it has no text.
    pub fn is_made_up(self) -> bool {
        self.span.is_empty()
    }
}

macro_rules! tokens {
    (fixed { $($fixed:ident $text:literal)* } classes { $($(#[$rule:meta])* $class:ident $name:literal)* }) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
        #[logos(skip r"[\s\u{feff}]+")]
        pub enum TokenKind {
            $(#[token($text, priority = 9)] $fixed,)*
            $($(#[$rule])* $class,)*
        }

        impl TokenKind {
            pub const ALL: &[TokenKind] = &[$(TokenKind::$fixed,)* $(TokenKind::$class,)*];

            /// The name of this terminal in `let.ebnf`.
            pub const fn spelling(self) -> &'static str {
                match self {
                    $(TokenKind::$fixed => $text,)*
                    $(TokenKind::$class => $name,)*
                }
            }

            /// Whether the token's text is always its spelling.
            pub fn is_fixed(self) -> bool {
                matches!(self, $(TokenKind::$fixed)|*)
            }
        }
    };
}

tokens! {
    fixed {
        As "as"  Break "break"  By "by"  Continue "continue"  Else "else"  Enum "enum"
        False "false"  Fn "fn"  For "for"  If "if"  Impl "impl"  Import "import"  In "in"
        Let "let"  Match "match"  Return "return"  SelfValue "self"  Struct "struct"
        True "true"  Var "var"  While "while"

        OpenParen "("  CloseParen ")"  OpenBracket "["  CloseBracket "]"  OpenBrace "{"  CloseBrace "}"
        Comma ","  Semicolon ";"  Colon ":"  Dot "."  DotDot ".."  DotDotEqual "..="
        Arrow "->"  FatArrow "=>"  Question "?"  Underscore "_"

        Plus "+"  Minus "-"  Star "*"  Slash "/"  Percent "%"  StarStar "**"
        Ampersand "&"  Bar "|"  Caret "^"  Tilde "~"  ShiftLeft "<<"  ShiftRight ">>"
        AndAnd "&&"  BarBar "||"  Bang "!"
        EqualEqual "=="  BangEqual "!="  Less "<"  LessEqual "<="  Greater ">"  GreaterEqual ">="

        Equal "="  PlusEqual "+="  MinusEqual "-="  StarEqual "*="  SlashEqual "/="  PercentEqual "%="
        AmpersandEqual "&="  BarEqual "|="  CaretEqual "^="  ShiftLeftEqual "<<="  ShiftRightEqual ">>="
    }
    classes {
        #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*", priority = 1)]
        Name "NAME"

        // Letters that touch a number count as part of it, and `literal` refuses them.
        #[regex(r"[0-9][0-9A-Za-z_]*", priority = 1)]
        Int "INT"

        #[regex(r"[0-9][0-9_]*\.[0-9][0-9A-Za-z_]*", priority = 2)]
        #[regex(r"[0-9][0-9_]*(\.[0-9][0-9_]*)?[eE][+-]?[0-9][0-9A-Za-z_]*", priority = 3)]
        Float "FLOAT"

        // These four are not regular, or need a better error than "no match": logos finds their
        // first characters and the lexer finds their ends.
        #[token("'")]
        Char "CHAR"
        #[token("\"")]
        String "STRING"
        #[token("//")]
        LineComment "COMMENT"
        #[token("/*")]
        BlockComment "COMMENT"

        StringHead "STRING_HEAD"
        StringMid "STRING_MID"
        StringTail "STRING_TAIL"
        End "$"
    }
}

impl TokenKind {
    /// The token that closes this one, if it opens a bracket.
    pub fn closer(self) -> Option<TokenKind> {
        match self {
            TokenKind::OpenParen => Some(TokenKind::CloseParen),
            TokenKind::OpenBracket => Some(TokenKind::CloseBracket),
            TokenKind::OpenBrace => Some(TokenKind::CloseBrace),
            TokenKind::StringHead => Some(TokenKind::StringTail),
            _ => None,
        }
    }

    pub fn is_closer(self) -> bool {
        use TokenKind::{CloseBrace, CloseBracket, CloseParen, StringTail};
        matches!(self, CloseParen | CloseBracket | CloseBrace | StringTail)
    }

    pub fn is_keyword(self) -> bool {
        self.is_fixed() && self.spelling().starts_with(char::is_alphabetic)
    }

    /// How a message speaks of the token.
    pub fn describe(self) -> String {
        match self {
            TokenKind::Name => "a name".into(),
            TokenKind::Int => "an integer".into(),
            TokenKind::Float => "a float".into(),
            TokenKind::Char => "a character".into(),
            TokenKind::String | TokenKind::StringHead => "a string".into(),
            TokenKind::StringMid | TokenKind::StringTail => "`}`".into(),
            TokenKind::End => "the end of the file".into(),
            fixed => format!("`{}`", fixed.spelling()),
        }
    }
}
