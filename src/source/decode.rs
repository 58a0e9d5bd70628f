//! The one decoder for every file that letc reads.
//!
//! Whatever the file was saved as, the rest of letc sees UTF-8 with `\n` line ends and no
//! byte-order mark.

use std::{fmt, io};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Decoded {
    pub text: String,
    /// Where the first character stands that had to be read as Windows-1252.
    pub legacy_at: Option<usize>,
}

#[derive(Debug)]
pub enum ReadError {
    Io(io::Error),
    TooLarge { limit: usize },
    Binary { line: usize },
    Malformed { encoding: &'static str, line: usize },
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReadError::Io(error) => f.write_str(&super::suggest::cause(error)),
            ReadError::TooLarge { limit } => {
                write!(f, "it is larger than the limit of {} MB", limit >> 20)
            }
            ReadError::Binary { line } => {
                write!(f, "it is a binary file, not text (see line {line})")
            }
            ReadError::Malformed { encoding, line } => {
                write!(f, "line {line} is not valid {encoding}")
            }
        }
    }
}

pub fn decode(bytes: &[u8]) -> Result<Decoded, ReadError> {
    let line_of = |before: &str| before.matches('\n').count() + 1;
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let mut text = text.into_owned();
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let is_legacy = encoding == WINDOWS_1252;
    let is_noise = |c: char| c.is_control() && !c.is_whitespace();
    let first_binary = if is_legacy { text.find(is_noise) } else { text.find('\0') };
    if let Some(at) = first_binary {
        return Err(ReadError::Binary { line: line_of(&text[..at]) });
    }
    if is_malformed {
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        return Err(ReadError::Malformed { encoding: encoding.name(), line: line_of(&text[..at]) });
    }
    let legacy_at = if is_legacy { text.find(|c: char| !c.is_ascii()) } else { None };
    Ok(Decoded { text, legacy_at })
}

/// The encoding of a file that has no byte-order mark.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // Text that is mostly ASCII has, in UTF-16, a zero in every other byte.
    let sample = &bytes[..bytes.len().min(1024)];
    let zeros = |side: usize| sample.chunks_exact(2).filter(|pair| pair[side] == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd > sample.len() / 4 => UTF_16LE,
        (even, 0) if even > sample.len() / 4 => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        // Some UTF-8 amid the rest: reading it as Windows-1252 would garble those characters.
        _ if bytes.utf8_chunks().any(|chunk| chunk.valid().chars().any(|c| c.len_utf8() > 2)) => {
            UTF_8
        }
        _ => WINDOWS_1252,
    }
}
