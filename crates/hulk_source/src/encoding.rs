//! Turns a file's bytes into text and back, the same way for every command and language.

use encoding_rs::WINDOWS_1252;
use text_size::TextSize;

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";
const UTF16_LITTLE_MARK: &[u8] = b"\xFF\xFE";
const UTF16_BIG_MARK: &[u8] = b"\xFE\xFF";
const UTF32_MARKS: [&[u8]; 2] = [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF"];

/// How much of a file is looked at to tell what kind of file it is.
const SAMPLE_SIZE: usize = 4096;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithMark,
    Utf16LittleEndian,
    Utf16BigEndian,
    /// What a file is taken to be when it has no byte-order mark and is not UTF-8.
    Windows1252 {
        /// The offset, in the decoded text, of the first character that is not valid UTF-8.
        evidence: TextSize,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

/// Why some bytes are not text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undecodable {
    Binary,
    Utf16WithoutMark,
    Utf32,
    /// The byte-order mark says UTF-8, but the bytes on this line are not.
    BrokenUtf8 {
        line: usize,
    },
    BrokenUtf16,
}

pub fn decode(mut bytes: Vec<u8>) -> Result<Decoded, Undecodable> {
    if UTF32_MARKS.iter().any(|mark| bytes.starts_with(mark)) {
        return Err(Undecodable::Utf32);
    }
    if let Some(rest) = bytes.strip_prefix(UTF16_LITTLE_MARK) {
        return decode_utf16(rest, encoding_rs::UTF_16LE, Encoding::Utf16LittleEndian);
    }
    if let Some(rest) = bytes.strip_prefix(UTF16_BIG_MARK) {
        return decode_utf16(rest, encoding_rs::UTF_16BE, Encoding::Utf16BigEndian);
    }
    let is_marked = bytes.starts_with(UTF8_MARK);
    if is_marked {
        bytes.drain(..UTF8_MARK.len());
    }
    reject_control_bytes(&bytes[..bytes.len().min(SAMPLE_SIZE)])?;
    let error = match String::from_utf8(bytes) {
        Ok(text) if is_marked => return Ok(Decoded { text, encoding: Encoding::Utf8WithMark }),
        Ok(text) => return Ok(Decoded { text, encoding: Encoding::Utf8 }),
        Err(error) => error,
    };
    let bytes = error.as_bytes();
    let valid = &bytes[..error.utf8_error().valid_up_to()];
    if bytes.contains(&0) {
        return Err(Undecodable::Binary);
    }
    if is_marked {
        let line = crate::LineIndex::new(&String::from_utf8_lossy(valid)).line_count();
        return Err(Undecodable::BrokenUtf8 { line });
    }
    let as_windows_1252 = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let evidence = TextSize::of(&*as_windows_1252(valid));
    let text = as_windows_1252(bytes).into_owned();
    Ok(Decoded { text, encoding: Encoding::Windows1252 { evidence } })
}

fn decode_utf16(
    bytes: &[u8],
    decoder: &'static encoding_rs::Encoding,
    encoding: Encoding,
) -> Result<Decoded, Undecodable> {
    let text = decoder.decode_without_bom_handling_and_without_replacement(bytes);
    Ok(Decoded { text: text.ok_or(Undecodable::BrokenUtf16)?.into_owned(), encoding })
}

/// Fails if the start of a file looks like binary data or UTF-16. A few NUL bytes pass, so that the
/// lexer can point at them.
fn reject_control_bytes(sample: &[u8]) -> Result<(), Undecodable> {
    if memchr::memchr(0, sample).is_none() {
        return Ok(());
    }
    let zeros_from = |start| sample.iter().skip(start).step_by(2).filter(|b| **b == 0).count();
    let (even, odd) = (zeros_from(0), zeros_from(1));
    // ASCII in UTF-16 has a zero at nearly every other place, and hardly any in between.
    if even.max(odd) * 5 >= sample.len() * 2 && even.min(odd) * 20 <= sample.len() {
        return Err(Undecodable::Utf16WithoutMark);
    }
    let is_control = |byte: &&u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let controls = sample.iter().filter(is_control).count();
    if controls > 2 && controls * 10 > sample.len() { Err(Undecodable::Binary) } else { Ok(()) }
}

impl Encoding {
    /// The inverse of [`decode`], for text whose characters came from a file in this encoding.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let utf16 = |mark: &[u8], bytes_of: fn(u16) -> [u8; 2]| {
            mark.iter().copied().chain(text.encode_utf16().flat_map(bytes_of)).collect()
        };
        match self {
            Encoding::Utf8 => text.as_bytes().to_vec(),
            Encoding::Utf8WithMark => [UTF8_MARK, text.as_bytes()].concat(),
            Encoding::Utf16LittleEndian => utf16(UTF16_LITTLE_MARK, u16::to_le_bytes),
            Encoding::Utf16BigEndian => utf16(UTF16_BIG_MARK, u16::to_be_bytes),
            Encoding::Windows1252 { .. } => WINDOWS_1252.encode(text).0.into_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "let año = \"€\" in\r\nprint(año);";

    #[test]
    fn every_encoding_gives_the_same_text_and_its_own_bytes_back() {
        for encoding in [
            Encoding::Utf8,
            Encoding::Utf8WithMark,
            Encoding::Utf16LittleEndian,
            Encoding::Utf16BigEndian,
            Encoding::Windows1252 { evidence: TextSize::of("let a") },
        ] {
            let decoded = decode(encoding.encode(TEXT));
            assert_eq!(decoded, Ok(Decoded { text: TEXT.to_owned(), encoding }));
        }
        assert_eq!(Encoding::Utf16BigEndian.encode("ñ"), b"\xFE\xFF\0\xF1");
    }

    #[test]
    fn windows_1252_keeps_every_byte() {
        let bytes: Vec<u8> = (b' '..=u8::MAX).collect();
        let decoded = decode(bytes.clone()).unwrap();
        assert_eq!(decoded.encoding.encode(&decoded.text), bytes);
    }

    #[test]
    fn says_why_bytes_are_not_text() {
        let reason = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err();
        assert_eq!(reason(b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0"), Undecodable::Binary);
        assert_eq!(reason(b"\x89PNG\r\n\x1A\n\0 and so on"), Undecodable::Binary);
        assert_eq!(reason(&[0; 100]), Undecodable::Binary);
        assert_eq!(reason(b"p\0r\0i\0n\0t\0"), Undecodable::Utf16WithoutMark);
        assert_eq!(reason(b"\xFF\xFE\0\0p\0\0\0"), Undecodable::Utf32);
        assert_eq!(reason(b"\xFF\xFEp\0r"), Undecodable::BrokenUtf16);
        assert_eq!(reason(b"\xEF\xBB\xBF1;\r\n\"\xF1\""), Undecodable::BrokenUtf8 { line: 2 });
    }

    #[test]
    fn a_stray_nul_is_still_text() {
        assert_eq!(decode(b"print(\"a\0b\");".to_vec()).unwrap().text, "print(\"a\0b\");");
    }
}
