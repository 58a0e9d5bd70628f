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
    let local =
        rest.strip_prefix("//localhost/").map_or(rest.to_owned(), |path| format!("/{path}"));
    let decoded = percent_decode_str(&local).decode_utf8_lossy();
    if cfg!(windows) {
        return to_windows_path(&decoded).into();
    }
    Path::new("/").join(decoded.strip_prefix("//").unwrap_or(&decoded))
}

/// `///c:/folder` is `c:/folder`. `//server/folder` is on the network, and stays.
fn to_windows_path(rest: &str) -> &str {
    let bare = rest.trim_start_matches('/');
    let has_drive = bare.as_bytes().get(1) == Some(&b':');
    if has_drive { bare } else { rest }
}

pub fn of_path(path: &Path) -> String {
    let text = path.to_string_lossy();
    let rest = if cfg!(windows) {
        of_windows_path(&text)
    } else {
        format!("///{}", text.trim_start_matches('/'))
    };
    format!("file:{}", utf8_percent_encode(&rest, ESCAPED))
}

/// The other way. A canonical path starts with `\\?\`.
fn of_windows_path(path: &str) -> String {
    let path = path.replace('\\', "/").replace("//?/UNC/", "//").replace("//?/", "");
    if path.starts_with("//") { path } else { format!("///{}", path.trim_start_matches('/')) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_has_drives_and_servers() {
        for (rest, path, canonical) in [
            ("///c:/work/a.let", "c:/work/a.let", r"\\?\c:\work\a.let"),
            ("//school/home/a.let", "//school/home/a.let", r"\\?\UNC\school\home\a.let"),
        ] {
            assert_eq!(to_windows_path(rest), path);
            assert_eq!(of_windows_path(path), rest);
            assert_eq!(of_windows_path(canonical), rest);
        }
    }

    #[test]
    fn a_path_survives_the_way_there_and_back() {
        let path = Path::new("/my work/größe #1%.let");
        assert_eq!(of_path(path), "file:///my%20work/gr%C3%B6%C3%9Fe%20%231%25.let");
        assert_eq!(to_path(&of_path(path)), path);
    }
}
