//! `file:` URIs and the paths that they stand for.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// `None` for any other scheme, such as that of a buffer that was never saved.
pub(crate) fn to_path(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.0.strip_prefix("file:")?;
    let local = rest.strip_prefix("//localhost/").or(rest.strip_prefix("///"));
    let path = match local {
        Some(path) => &rest[rest.len() - path.len() - 1..],
        None => rest,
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
        for uri in ["file:///a/ñ", "file:/a/%c3%b1", "file://localhost/a/%C3%B1"] {
            assert_eq!(to_path(&uri.into()).unwrap(), Path::new("/a/ñ"), "{uri}");
        }
        assert_eq!(to_path(&"untitled:Untitled-1".into()), None);
        assert_eq!(to_path(&"file:relative".into()), None);
    }
}
