//! The codes of diagnostics. A code never changes its meaning; `docs/errors.md` explains each.

use super::Severity;

macro_rules! codes {
    ($($name:ident = $id:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code { $($name,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$name,)*];

            pub fn id(self) -> &'static str {
                match self { $(Code::$name => $id,)* }
            }
        }
    };
}

codes! {
    UnknownCharacter = "E0101",
    LookAlike = "E0102",
    UnclosedString = "E0103",
    UnclosedComment = "E0104",
    BadEscape = "E0105",
    BadCharacter = "E0106",
    BadNumber = "E0107",
    UnexpectedToken = "E0110",
    MissingSemicolon = "E0111",
    UnclosedBracket = "E0112",
    ForeignSyntax = "E0113",
    ChainedComparison = "E0114",
    StatementOutsideFunction = "E0115",
    NestedTooDeeply = "E0116",

    UnknownName = "E0201",
    Duplicate = "E0202",
    NotAssignable = "E0203",
    UnknownType = "E0204",
    AmbiguousVariant = "E0205",
    LowerCaseName = "E0206",
    BadMain = "E0207",
    NotAValue = "E0208",
    BadImpl = "E0209",
    MisplacedSelf = "E0210",
    GenericNestedFunction = "E0211",
    GlobalOrder = "E0212",
    MissingImport = "E0220",
    ImportCycle = "E0221",
    PrivateName = "E0222",

    Mismatch = "E0301",
    ArgumentCount = "E0302",
    UnknownMember = "E0303",
    BadConstruction = "E0304",
    UnsupportedOperator = "E0305",
    NotComparable = "E0306",
    TypeNeeded = "E0307",
    WrongKindOfValue = "E0308",
    BadQuestionMark = "E0309",
    TypeArgumentCount = "E0310",
    EndlessType = "E0311",
    TypeTooLarge = "E0312",

    NotExhaustive = "E0401",
    RefutablePattern = "E0402",
    BadPattern = "E0403",
    UnevenAlternatives = "E0404",
    MatchTooComplex = "E0405",
    MisplacedJump = "E0501",

    UnreadableNotation = "E0601",
    BadAttribute = "E0602",

    LegacyEncoding = "W0001",
    UnusedVariable = "W0002",
    UnusedImport = "W0003",
    NeverAssigned = "W0004",
    Unreachable = "W0005",
    UnreachableArm = "W0006",
    MissingDollar = "W0007",
    DroppedResult = "W0008",
    DroppedValue = "W0009",
    BackwardRange = "W0010",
    NoValue = "W0011",
    VariantInOtherCase = "W0012",
    NegativeIndex = "W0013",
    DoubtfulNotation = "W0601",
    NotationGuessed = "N0601",
}

impl Code {
    /// Whether it is an error in the tokens or the syntax of Let.
    pub fn is_of_syntax(self) -> bool {
        self.id().starts_with("E01")
    }

    pub fn severity(self) -> Severity {
        match self.id().as_bytes()[0] {
            b'E' => Severity::Error,
            b'W' => Severity::Warning,
            _ => Severity::Note,
        }
    }
}
