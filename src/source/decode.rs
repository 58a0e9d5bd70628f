//! The one decoder for every file that letc reads.
//!
//! Whatever the file was saved as, the rest of letc sees UTF-8 with `\n` line ends and no
//! byte-order mark.

use std::{fmt, io};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
};

const NOT_IN_WINDOWS_1252: [u8; 5] = [0x81, 0x8d, 0x8f, 0x90, 0x9d];

pub struct Decoded {
    pub text: String,
    pub legacy: Option<Legacy>,
}

/// An encoding from before Unicode, which can only be guessed.
pub struct Legacy {
    pub encoding: &'static str,
    /// Where the first character stands that depends on the guess.
    pub at: usize,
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
    let (encoding, mark) = encoding_and_mark(bytes);
    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let mut text = text.into_owned();
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let is_legacy = ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding);
    let is_noise = |c: char| c.is_ascii_control() && !c.is_whitespace();
    let first_binary = if is_legacy { text.find(is_noise) } else { text.find('\0') };
    if let Some(at) = first_binary {
        return Err(ReadError::Binary { line: line_of(&text[..at]) });
    }
    if is_malformed {
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        return Err(ReadError::Malformed { encoding: encoding.name(), line: line_of(&text[..at]) });
    }
    let first_guessed = if is_legacy { text.find(|c: char| !c.is_ascii()) } else { None };
    let name = if encoding == WINDOWS_1252 { "Windows-1252" } else { encoding.name() };
    Ok(Decoded { text, legacy: first_guessed.map(|at| Legacy { encoding: name, at }) })
}

/// The bytes of a new text for a file that [`decode`] has read: in its encoding, and with its byte-order mark
/// and the line end that it has first.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let (encoding, mark) = encoding_and_mark(original);
    let (old, _) = encoding.decode_without_bom_handling(&original[mark..]);
    let has_crlf = old.split_once('\n').is_some_and(|(first_line, _)| first_line.ends_with('\r'));
    let text = if has_crlf { text.replace('\n', "\r\n") } else { text.to_owned() };
    let mut bytes = original[..mark].to_vec();
    if encoding == UTF_16LE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    } else if encoding == UTF_16BE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
    } else {
        let (encoded, _, _) = encoding.encode(&text);
        bytes.extend_from_slice(&encoded);
    }
    bytes
}

/// The encoding of a file, and the length of its byte-order mark.
fn encoding_and_mark(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0))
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
        _ if let Some(encoding) = with_an_arrow(bytes) => encoding,
        _ if bytes.iter().any(|byte| NOT_IN_WINDOWS_1252.contains(byte)) => detected(bytes),
        _ => WINDOWS_1252,
    }
}

/// The East Asian encoding in which the bytes have a ` → `. A grammar may have too few words to go by.
fn with_an_arrow(bytes: &[u8]) -> Option<&'static Encoding> {
    [SHIFT_JIS, EUC_JP, GBK, BIG5, EUC_KR].into_iter().find(|encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.is_some_and(|text| text.contains(" → "))
    })
}

/// The legacy encoding in which the bytes look most like some language.
fn detected(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}
