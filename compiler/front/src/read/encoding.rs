//! From the bytes of a file, as people save them, to text.

/// The characters that Windows puts where Latin-1 has unused controls, from 0x80.
pub const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];

/// The byte order of a text in UTF-16.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Utf16 {
    /// Low byte first.
    Little,
    /// High byte first.
    Big,
}

impl Utf16 {
    /// Tells UTF-16 from the start of a text: by its mark, or by the zero half of an ASCII character.
    pub fn detect(start: &[u8]) -> Option<Self> {
        match start {
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(Self::Little),
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(Self::Big),
            _ => None,
        }
    }

    fn decode(self, bytes: &[u8]) -> Result<String, String> {
        let (pairs, odd) = bytes.as_chunks();
        let mut units = Vec::with_capacity(pairs.len());
        for &pair in pairs {
            units.push(match self {
                Self::Little => u16::from_le_bytes(pair),
                Self::Big => u16::from_be_bytes(pair),
            });
        }
        match String::from_utf16(&units) {
            Ok(text) if odd.is_empty() => Ok(text),
            _ => Err("it starts as UTF-16 but is damaged; save it as UTF-8".into()),
        }
    }
}

/// Decodes Latin-1. It keeps the lines that are UTF-8, so that one stray byte does not garble them.
fn latin_1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        if let Ok(line) = std::str::from_utf8(line) {
            text += line;
            continue;
        }
        for &byte in line {
            text.push(match byte {
                0x80..0xA0 => WINDOWS_1252[usize::from(byte - 0x80)],
                _ => byte.into(),
            });
        }
    }
    text
}

/// Decodes UTF-8, UTF-16 or, failing both, Latin-1. It keeps any byte-order mark and the line ends.
pub fn decode_verbatim(bytes: &[u8]) -> Result<String, String> {
    let text = match (Utf16::detect(bytes), std::str::from_utf8(bytes)) {
        (Some(order), _) => order.decode(bytes)?,
        (None, Ok(text)) => text.to_owned(),
        (None, Err(error)) if bytes.starts_with("\u{FEFF}".as_bytes()) => {
            return Err(format!("it is marked as UTF-8, but byte {} is not", error.valid_up_to()));
        }
        (None, Err(_)) => latin_1(bytes),
    };
    if text.as_bytes().contains(&0) {
        return Err("it is not text in UTF-8, UTF-16 or Latin-1".into());
    }
    Ok(text)
}

/// Like [`decode_verbatim`], but it drops a byte-order mark and ends every line with LF.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let mut text: String = decode_verbatim(bytes)?.trim_start_matches("\u{FEFF}").into();
    if text.as_bytes().contains(&b'\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}
