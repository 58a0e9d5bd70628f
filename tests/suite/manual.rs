//! The manual is true. `support/pages.rs` says how a page is checked.

use crate::{pages, support};

macro_rules! pages {
    ($($(#[$condition:meta])* $name:ident: $page:literal,)*) => {
        $(#[test] $(#[$condition])* fn $name() { pages::check($page, &support::letc()) })*
    };
}

pages! {
    #[cfg(feature = "llvm")] readme: "README.md",
    #[cfg(feature = "llvm")] language: "lang-spec.md",
    #[cfg(feature = "llvm")] tutorial: "docs/tutorial.md",
    #[cfg(feature = "llvm")] architecture: "docs/architecture.md",
    #[cfg(feature = "llvm")] attributes: "docs/attributes.md",
    #[cfg(feature = "llvm")] translators: "docs/translators.md",
    #[cfg(feature = "llvm")] stages: "docs/stages.md",
    #[cfg(feature = "llvm")] machines: "docs/machines.md",
    grammars: "docs/grammars.md",
    automata: "docs/automata.md",
    tools: "docs/tools.md",
    marking: "docs/marking.md",
    reading: "docs/reading.md",
}
