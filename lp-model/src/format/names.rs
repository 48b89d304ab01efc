//! Spells names so that a format can hold them, and finds the names again.
//!
//! If every name fits, all are written as they are. Otherwise a comment at the top of the file
//! announces escapes: `%20` is a byte, `%%1A` is an alias that another comment explains, and in LP
//! files braces stand for square brackets. A literal `%` is then escaped too, so distinct names
//! have distinct spellings.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::leading_comments;

const ANNOUNCEMENT: &str = "lpmodel: names are escaped; % and two hex digits are a byte";
const BRACES: &str = "lpmodel: { and } stand for [ and ]";
const ALIAS_NOTE: &str = "lpmodel: alias ";
pub(super) const ALIAS_PREFIX: &str = "%%";
/// The most bytes of a title, or of a name in one comment. CLP crashes on long lines.
const MAX_TEXT_BYTES: usize = 100;

/// Whether `letter` can stand inside a word of a file.
pub(super) fn is_visible(letter: char) -> bool {
    !letter.is_whitespace() && !letter.is_control()
}

/// The names that a format can hold.
#[derive(Clone, Copy)]
pub(super) struct Alphabet {
    pub comment: char,
    pub holds: fn(char) -> bool,
    /// Whether a name would be taken for something else, unless its first letter is escaped.
    pub is_ambiguous: fn(&str) -> bool,
    pub max_bytes: usize,
}

impl Alphabet {
    fn fits(&self, name: &str) -> bool {
        (1..=self.max_bytes).contains(&name.len())
            && name.chars().all(self.holds)
            && !(self.is_ambiguous)(name)
    }

    fn uses_braces(&self) -> bool {
        !(self.holds)('[')
    }

    fn escape(&self, name: &str) -> String {
        let (ambiguous, braces) = ((self.is_ambiguous)(name), self.uses_braces());
        let mut spelling = String::with_capacity(name.len());
        for (at, letter) in name.char_indices() {
            let special = letter == '%' || braces && matches!(letter, '{' | '}');
            match letter {
                '[' if braces => spelling.push('{'),
                ']' if braces => spelling.push('}'),
                _ if special || !(self.holds)(letter) || at == 0 && ambiguous => {
                    for byte in letter.encode_utf8(&mut [0; 4]).bytes() {
                        write!(spelling, "%{byte:02X}").expect("a string takes any text");
                    }
                }
                _ => spelling.push(letter),
            }
        }
        spelling
    }
}

/// A model's names as one file spells them.
pub(super) struct Spelling<'a> {
    pub title: Cow<'a, str>,
    pub rows: Vec<Cow<'a, str>>,
    pub columns: Vec<Cow<'a, str>>,
    alphabet: Alphabet,
    /// `None` if nothing is escaped; else what each alias stands for.
    aliases: Option<Vec<String>>,
}

impl<'a> Spelling<'a> {
    pub fn new(
        alphabet: Alphabet,
        title: &'a str,
        mut rows: Vec<Cow<'a, str>>,
        mut columns: Vec<Cow<'a, str>>,
    ) -> Self {
        let fit = |names: &[Cow<str>]| {
            names.iter().all(|name| alphabet.fits(name)) && are_distinct(names)
        };
        let is_plain = |letter| letter == ' ' || is_visible(letter);
        let title_fits = title.len() <= MAX_TEXT_BYTES
            && title.trim() == title
            && title.chars().all(is_plain)
            && !title.ends_with(" FREE");
        if title_fits && fit(&rows) && fit(&columns) {
            return Self { title: title.into(), rows, columns, alphabet, aliases: None };
        }
        let mut aliases = Vec::new();
        for names in [&mut rows, &mut columns] {
            let mut seen = FxHashSet::default();
            for name in names {
                let spelling = alphabet.escape(name);
                let fits = (1..=alphabet.max_bytes).contains(&spelling.len());
                *name = if fits && seen.insert(std::mem::take(name)) {
                    spelling.into()
                } else {
                    aliases.push(spelling);
                    alias(aliases.len() - 1).into()
                };
            }
        }
        let mut title = alphabet.escape(title);
        if title.len() > MAX_TEXT_BYTES {
            aliases.push(std::mem::replace(&mut title, alias(aliases.len())));
        }
        Self { title: title.into(), rows, columns, alphabet, aliases: Some(aliases) }
    }

    pub fn comment(&self) -> char {
        self.alphabet.comment
    }

    /// The comments that [`Escapes::announced`] looks for. They must come first in the file.
    pub fn announce(&self, out: &mut dyn Write) -> io::Result<()> {
        let (Some(aliases), comment) = (&self.aliases, self.alphabet.comment) else {
            return Ok(());
        };
        writeln!(out, "{comment} {ANNOUNCEMENT}")?;
        if self.alphabet.uses_braces() {
            writeln!(out, "{comment} {BRACES}")?;
        }
        for (number, spelling) in aliases.iter().enumerate() {
            let mut rest = spelling.as_str();
            while !rest.is_empty() {
                let part;
                (part, rest) = rest.split_at(rest.floor_char_boundary(MAX_TEXT_BYTES));
                writeln!(out, "{comment} {ALIAS_NOTE}{} {part}", alias(number))?;
            }
        }
        Ok(())
    }
}

/// In base 36, so that the eight characters of fixed MPS hold two billion.
fn alias(number: usize) -> String {
    let rests = std::iter::successors(Some(number), |&rest| (rest >= 36).then_some(rest / 36));
    let digits: Vec<_> =
        rests.filter_map(|rest| char::from_digit((rest % 36) as u32, 36)).collect();
    ALIAS_PREFIX.chars().chain(digits.into_iter().rev()).collect()
}

fn are_distinct(names: &[Cow<str>]) -> bool {
    let mut seen = FxHashSet::with_capacity_and_hasher(names.len(), Default::default());
    names.iter().all(|name| seen.insert(&**name))
}

/// `stem`, or else `stem` with the least number that makes it a name which is not taken.
pub(super) fn unused_name(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2u64..).map(|number| format!("{stem}{number}"));
    let mut candidates = std::iter::once(stem.to_owned()).chain(numbered);
    candidates.find(|name| !is_taken(name)).expect("there are more numbers than names")
}

/// The way back from a spelling to the name.
#[derive(Default)]
pub(super) struct Escapes {
    braces: bool,
    aliases: FxHashMap<String, String>,
}

impl Escapes {
    /// The escapes that the comments at the top of `text` announce, if they do.
    pub fn announced(text: &str) -> Option<Self> {
        let mut comments = leading_comments(text);
        comments.find(|&comment| comment == ANNOUNCEMENT)?;
        let mut escapes = Self::default();
        for comment in comments {
            escapes.braces |= comment == BRACES;
            // A long name takes several comments.
            if let Some((alias, part)) =
                comment.strip_prefix(ALIAS_NOTE).and_then(|it| it.split_once(' '))
            {
                escapes.aliases.entry(alias.to_owned()).or_default().push_str(part);
            }
        }
        Some(escapes)
    }

    /// The escapes of our MPS and LP files, which other programs copy without the announcement.
    /// The aliases are those of `mps`.
    pub fn unannounced(mps: Spelling<'_>) -> [Self; 2] {
        let numbered = mps.aliases.into_iter().flatten().enumerate();
        let aliases = numbered.map(|(number, spelling)| (alias(number), spelling)).collect();
        [Self { braces: false, aliases }, Self { braces: true, ..Self::default() }]
    }

    /// What is no valid escape stays as it is.
    pub fn decode(&self, spelling: &str) -> String {
        if spelling.starts_with(ALIAS_PREFIX) && !self.aliases.contains_key(spelling) {
            return spelling.to_owned();
        }
        let spelling = self.aliases.get(spelling).map_or(spelling, String::as_str);
        let (mut rest, mut bytes) = (spelling.as_bytes(), Vec::with_capacity(spelling.len()));
        while let [first, after @ ..] = rest {
            let digit = |at: usize| char::from(*after.get(at)?).to_digit(16);
            let (byte, used) = match (first, digit(0), digit(1)) {
                (b'%', Some(high), Some(low)) => ((16 * high + low) as u8, 2),
                (b'{', ..) if self.braces => (b'[', 0),
                (b'}', ..) if self.braces => (b']', 0),
                _ => (*first, 0),
            };
            bytes.push(byte);
            rest = &after[used..];
        }
        String::from_utf8(bytes).unwrap_or_else(|_| spelling.to_owned())
    }

    /// Decodes `names`, unless two of them would become one.
    pub fn decode_all(&self, names: &mut Vec<Cow<'_, str>>) {
        let decoded: Vec<_> = names.iter().map(|name| Cow::Owned(self.decode(name))).collect();
        if are_distinct(&decoded) {
            *names = decoded;
        }
    }
}
