//! The code blocks of the manual.

pub struct Block {
    /// The last heading before it.
    pub heading: String,
    pub language: String,
    pub text: String,
}

pub fn blocks(page: &str) -> Vec<Block> {
    let text = std::fs::read_to_string(crate::support::project(page)).unwrap();
    let (mut lines, mut heading, mut blocks) = (text.lines(), "", Vec::new());
    while let Some(line) = lines.next() {
        if let Some(language) = line.strip_prefix("```") {
            let text = lines
                .by_ref()
                .take_while(|line| *line != "```")
                .map(|line| format!("{line}\n"))
                .collect();
            blocks.push(Block { heading: heading.into(), language: language.into(), text });
        } else if line.starts_with('#') {
            heading = line.trim_start_matches(['#', ' ']);
        }
    }
    blocks
}
