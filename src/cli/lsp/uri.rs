//! From the protocol's names for files to paths, and back.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// A document that is no file, such as `untitled:1`, gets a path that no file has.
pub fn to_path(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else {
        return PathBuf::from(format!("<{uri}>").replace('/', " "));
    };
    let encoded = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let decoded = percent_decode_str(encoded).decode_utf8_lossy();
    // On Windows, `/c:/folder` is `c:/folder`.
    let has_drive = cfg!(windows) && decoded.as_bytes().get(2) == Some(&b':');
    Path::new("/").join(decoded.strip_prefix('/').filter(|_| has_drive).unwrap_or(&decoded))
}

pub fn of_path(path: &Path) -> String {
    let text = path.to_string_lossy();
    let text = if cfg!(windows) {
        text.trim_start_matches(r"\\?\").replace('\\', "/")
    } else {
        text.into_owned()
    };
    format!("file:///{}", utf8_percent_encode(text.trim_start_matches('/'), ESCAPED))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_survives_the_way_there_and_back() {
        let path = Path::new("/my work/größe #1%.let");
        assert_eq!(of_path(path), "file:///my%20work/gr%C3%B6%C3%9Fe%20%231%25.let");
        assert_eq!(to_path(&of_path(path)), path);
    }
}
