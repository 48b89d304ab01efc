//! Splits an MPS line into fields, at blanks (free format) or by position (fixed format).

use std::ops::Range;

use crate::format::encoding::NO_BREAK_SPACE;

/// One more than any line has, so that a surplus shows.
const MAX_FIELDS: usize = 7;
/// The columns of the six fields of fixed MPS. Numbers may run over into the gap after them.
const FIXED_FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..38, 39..47, 49..72];
const FIXED_NUMBERS: [usize; 2] = [3, 5];

/// The fields of a line that are not blank.
#[derive(Clone, Copy, Default)]
pub(in crate::format) struct Fields<'a> {
    fields: [&'a str; MAX_FIELDS],
    count: usize,
}

impl<'a> Fields<'a> {
    #[inline]
    pub fn free(line: &'a str) -> Self {
        let mut fields = Self::default();
        line.split_ascii_whitespace().take(MAX_FIELDS).for_each(|field| fields.push(field));
        fields
    }

    /// Like `free`, where no-break spaces separate fields too.
    pub fn pasted(line: &'a str) -> Self {
        let mut fields = Self::default();
        let words = line.split_ascii_whitespace().flat_map(|word| word.split(NO_BREAK_SPACE));
        words.take(MAX_FIELDS).for_each(|field| fields.push(field));
        fields
    }

    /// `None` unless the line keeps to the fixed layout. Writers count either characters or bytes.
    pub fn fixed(line: &'a str) -> Option<Self> {
        let by_byte = |column: usize| column.min(line.len());
        let by_character = |column| line.char_indices().nth(column).map_or(line.len(), |at| at.0);
        let counted = if line.is_ascii() { None } else { Self::at_columns(line, by_character) };
        counted.or_else(|| Self::at_columns(line, by_byte))
    }

    /// Like `fixed`, with `name_above` in place of a first name that is blank.
    pub fn fixed_under(line: &'a str, name_above: Option<&'a str>) -> Option<Self> {
        let mut fields = Self::fixed(line)?;
        let is_blank = line.bytes().take(FIXED_FIELDS[2].start).all(|byte| byte == b' ');
        if let Some(name) = name_above.filter(|_| is_blank) {
            fields.push(name);
            fields.fields[..fields.count].rotate_right(1);
        }
        Some(fields)
    }

    fn at_columns(line: &'a str, offset: impl Fn(usize) -> usize) -> Option<Self> {
        let mut fields = Self::default();
        let mut previous_end = 0;
        for (position, columns) in FIXED_FIELDS.iter().enumerate() {
            let (start, end) = (offset(columns.start), offset(columns.end));
            let (gap, field) = (line.get(previous_end..start)?, line.get(start..end)?.trim_ascii());
            let split_number = FIXED_NUMBERS.contains(&position) && field.contains(' ');
            if !gap.trim_ascii().is_empty() || field.contains('\t') || split_number {
                return None;
            }
            if !field.is_empty() {
                fields.push(field);
            }
            previous_end = end;
        }
        // Columns 73 to 80 hold a card's sequence number.
        let cut = previous_end < line.len() && !line[..previous_end].ends_with(' ');
        (!cut && line.trim_ascii_end().len() <= offset(80)).then_some(fields)
    }

    /// The fields before a `$` that starts a comment, if there is one.
    pub fn before_comment(mut self) -> Option<Self> {
        self.count = 2 + self.get().iter().skip(2).position(|field| field.starts_with('$'))?;
        Some(self)
    }

    #[inline]
    pub fn get(&self) -> &[&'a str] {
        &self.fields[..self.count]
    }

    #[inline]
    fn push(&mut self, field: &'a str) {
        self.fields[self.count] = field;
        self.count += 1;
    }
}
