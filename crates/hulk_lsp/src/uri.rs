//! `file:` URIs and the paths that they stand for.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// `None` for any other scheme, such as that of a buffer that was never saved, and for a URI that
/// has no path.
pub(crate) fn to_path(uri: &Uri) -> Option<PathBuf> {
    let (_, rest) =
        uri.0.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let path = match rest.strip_prefix("//") {
        None => rest,
        Some(located) => match located.split_at(located.find('/')?) {
            (host, path) if host.is_empty() || host.eq_ignore_ascii_case("localhost") => path,
            // Only Windows has paths for the files of other machines.
            _ if cfg!(windows) => rest,
            _ => return None,
        },
    };
    Some(path_of_bytes(percent_decode_str(path).collect())).filter(|path| path.is_absolute())
}

pub(crate) fn from_path(path: &Path) -> Uri {
    let mut bytes = path.as_os_str().as_encoded_bytes().to_vec();
    if cfg!(windows) {
        bytes = bytes.strip_prefix(br"\\?\").unwrap_or(&bytes).to_vec();
        bytes.iter_mut().filter(|byte| **byte == b'\\').for_each(|byte| *byte = b'/');
    }
    let root = if bytes.starts_with(b"/") { "" } else { "/" };
    Uri(format!("file://{root}{}", percent_encode(&bytes, ESCAPED)))
}

/// A file name that no other URI has.
pub(crate) fn as_file_name(uri: &Uri) -> String {
    percent_encode(uri.0.as_bytes(), NON_ALPHANUMERIC).to_string()
}

#[cfg(unix)]
fn path_of_bytes(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

/// A drive comes after a slash, as in `/c:/src`.
#[cfg(not(unix))]
fn path_of_bytes(bytes: Vec<u8>) -> PathBuf {
    let has_drive = matches!(bytes[..], [b'/', _, b':', ..]);
    String::from_utf8_lossy(&bytes[usize::from(has_drive)..]).replace('/', "\\").into()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_comes_back_from_its_uri() {
        let path = Path::new("/año 1/100%/a#b?.hulk");
        assert_eq!(from_path(path).0, "file:///a%C3%B1o%201/100%25/a%23b%3F.hulk");
        assert_eq!(to_path(&from_path(path)).unwrap(), path);
    }

    #[test]
    fn clients_spell_one_path_in_several_ways() {
        for uri in ["file:///a/ñ", "FILE:/a/%c3%b1", "file://localhost/a/%C3%B1"] {
            assert_eq!(to_path(&uri.into()).unwrap(), Path::new("/a/ñ"), "{uri}");
        }
        for uri in ["untitled:Untitled-1", "file:relative", "file://", "file://elsewhere/a"] {
            assert_eq!(to_path(&uri.into()), None, "{uri}");
        }
    }
}
