//! What passes between JavaScript and the module.
//!
//! A record is a count and that many fields, of which the first names its kind. A field is a
//! length and that many bytes. Counts and lengths take four bytes, the lowest first.

/// Takes the first record from `bytes`.
pub fn take<'a>(bytes: &mut &'a [u8]) -> Option<Vec<&'a [u8]>> {
    let count = take_number(bytes)?;
    let take_field = |_| {
        let length = take_number(bytes)?;
        bytes.split_off(..length)
    };
    (0..count).map(take_field).collect()
}

fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?) as usize)
}

#[derive(Default)]
pub struct Reply(Vec<u8>);

impl Reply {
    pub fn push(&mut self, fields: &[&str]) {
        self.0.extend((fields.len() as u32).to_le_bytes());
        for field in fields {
            self.0.extend((field.len() as u32).to_le_bytes());
            self.0.extend(field.as_bytes());
        }
    }

    pub fn warn(&mut self, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.push(&["warning", warning]));
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.0
    }
}
