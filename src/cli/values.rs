//! How the core's enums are spelt in arguments. The core itself knows nothing of clap.

use clap::builder::PossibleValue;

use crate::render::Format;
use crate::source::MessageFormat;

/// Lets clap read an enum, given the spelling of each variant.
macro_rules! values {
    ($type:ty { $($variant:ident => $value:expr,)* }) => {
        impl clap::ValueEnum for $type {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),*]
            }

            fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
                Some(match self {
                    $(Self::$variant => $value,)*
                })
            }
        }
    };
}
pub(super) use values;

pub fn value(name: &'static str) -> PossibleValue {
    PossibleValue::new(name)
}

values!(Format {
    Text => value("text"),
    Json => value("json"),
    Markdown => value("markdown"),
    Latex => value("latex"),
    Dot => value("dot"),
    Svg => value("svg"),
    Html => value("html"),
    Csv => value("csv"),
});

values!(MessageFormat {
    Human => value("human").help("With the source lines, for people"),
    Short => value("short").help("One line each: FILE:LINE:COLUMN: error[CODE]: MESSAGE"),
    Json => value("json").help("One JSON object a line"),
});
