//! A line's fields: separated by white space, or in the fixed format's columns, where names may hold spaces.

use std::ops::Range;

/// One more than a line may have, so that a surplus shows.
const MOST: usize = 7;
/// The fixed format's fields, as columns counted from 0.
const COLUMNS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];
/// From here on a punched card held its sequence number.
const CARD_END: usize = 72;

#[derive(Default)]
pub(in crate::formats) struct Fields<'a> {
    fields: [&'a str; MOST],
    len: usize,
}

impl<'a> FromIterator<&'a str> for Fields<'a> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = &'a str>>(fields: I) -> Self {
        let mut result = Self::default();
        for (slot, field) in result.fields.iter_mut().zip(fields) {
            *slot = field;
            result.len += 1;
        }
        result
    }
}

impl<'a> std::ops::Deref for Fields<'a> {
    type Target = [&'a str];

    fn deref(&self) -> &Self::Target {
        &self.fields[..self.len]
    }
}

/// The fixed fields that are not blank, if nothing stands between them.
pub(in crate::formats) fn fixed_fields(text: &str) -> Option<Fields<'_>> {
    let offsets: Vec<usize> = text.char_indices().map(|(offset, _)| offset).take(CARD_END + 1).collect();
    let part = |from: usize, to: usize| {
        let [from, to] = [from, to].map(|column| offsets.get(column).copied().unwrap_or(text.len()));
        text[from..to].trim()
    };
    let starts = COLUMNS.iter().map(|field| field.start).chain([CARD_END]);
    let mut gaps = std::iter::once(0).chain(COLUMNS.iter().map(|field| field.end)).zip(starts);
    let aligned = !text.contains('\t') && gaps.all(|(from, to)| part(from, to).is_empty());
    aligned
        .then(|| COLUMNS.iter().map(|field| part(field.start, field.end)).filter(|field| !field.is_empty()).collect())
}

/// A line without the sequence number in columns 73 to 80, if it has one after blank columns.
#[inline]
pub(super) fn without_card_number(text: &str) -> &str {
    let gap = COLUMNS[5].end..CARD_END;
    let numbered = text.trim_ascii_end().len() == CARD_END + 8
        && text.as_bytes()[gap.clone()].iter().all(|&byte| byte == b' ')
        && text.as_bytes()[CARD_END..][..8].iter().all(u8::is_ascii_alphanumeric);
    if numbered { &text[..gap.start] } else { text }
}
