//! The formats that a document can be written in.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Markdown,
    Latex,
    Dot,
    Svg,
    Html,
    Csv,
}

impl Format {
    /// Not CSV, which only some results have.
    pub fn of_extension(extension: &str) -> Option<Format> {
        Some(match &*extension.to_lowercase() {
            "json" => Format::Json,
            "md" | "markdown" => Format::Markdown,
            "tex" => Format::Latex,
            "dot" | "gv" => Format::Dot,
            "svg" => Format::Svg,
            "html" | "htm" => Format::Html,
            _ => return None,
        })
    }

    /// Whether it shows graphs.
    pub(super) fn draws(self) -> bool {
        matches!(self, Format::Latex | Format::Dot | Format::Svg | Format::Html)
    }
}
