//! A table of the page. Its first rows are HTML, and all of them are packed for the page's script,
//! which searches, sorts and turns pages.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::fmt;
use std::io::Write as _;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;

use super::markup::Text;
use super::{number, shortened};
use crate::text::{counted, inert};

const PAGE_ROWS: usize = 20;
/// The most rows that a browser searches and sorts without a pause.
const MAX_ROWS: usize = 200_000;
/// The most bytes that the rows of one table add to the page.
const MAX_BYTES: usize = 1_500_000;
/// The longest name, in characters.
const MAX_NAME: usize = 255;

pub(super) struct Listing {
    id: &'static str,
    title: &'static str,
    about: &'static str,
    headings: Vec<&'static str>,
    /// Cells between tabs.
    lines: Vec<String>,
    packed: String,
    key: &'static str,
    left_out: usize,
}

/// What a table says of itself.
pub(super) struct Caption {
    pub id: &'static str,
    pub title: &'static str,
    pub about: &'static str,
    /// The heading of the names.
    pub noun: &'static str,
}

impl Listing {
    /// If not all `rows` fit, those farthest from zero under the heading `key` are kept, in order.
    pub fn new<'a, const N: usize>(
        caption: Caption,
        headings: [&'static str; N],
        key: &'static str,
        rows: impl Iterator<Item = (Cow<'a, str>, [f64; N])>,
    ) -> Self {
        let column = headings.iter().position(|&it| it == key).expect("the key is a heading");
        let mut ranked: Vec<_> = rows.enumerate().collect();
        let total = ranked.len();
        ranked.sort_by_key(|(_, (_, numbers))| Reverse(numbers[column].abs().to_bits()));
        let line = |(place, (name, numbers)): (_, (_, [f64; N]))| {
            let name = shortened(inert(name), MAX_NAME).into_owned();
            (place, numbers.iter().fold(name, |line, &value| line + "\t" + &number(value)))
        };
        let mut kept: Vec<(usize, String)> = ranked.into_iter().take(MAX_ROWS).map(line).collect();
        let (lines, packed) = loop {
            let mut lines: Vec<_> = kept.iter().collect();
            lines.sort_unstable_by_key(|(place, _)| *place);
            let packed = pack(lines.iter().map(|(_, line)| line));
            if packed.len() <= MAX_BYTES {
                break (lines.into_iter().map(|(_, line)| line.clone()).collect(), packed);
            }
            kept.truncate((0.95 * kept.len() as f64 * MAX_BYTES as f64) as usize / packed.len());
        };
        let Caption { id, title, about, noun } = caption;
        let headings = std::iter::once(noun).chain(headings).collect();
        Self { id, title, about, headings, lines, packed, key, left_out: total - kept.len() }
    }
}

fn pack<'a>(mut lines: impl Iterator<Item = &'a String>) -> String {
    let mut gzip = std::io::BufWriter::new(GzEncoder::new(Vec::new(), Compression::default()));
    let bytes = lines.try_for_each(|line| writeln!(gzip, "{line}"));
    let bytes = bytes.and_then(|()| gzip.into_inner()?.finish());
    BASE64_STANDARD.encode(bytes.expect("writing to memory works"))
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { id, title, about, lines, packed, .. } = self;
        if lines.is_empty() {
            return Ok(());
        }
        writeln!(f, r#"<section id="{id}" class="listing" data-page="{PAGE_ROWS}">"#)?;
        write!(f, "<h2>{title}</h2>\n<p>{about}")?;
        if self.left_out > 0 {
            let rows = counted(self.left_out, "row");
            write!(f, " <strong>To keep the page small it leaves out {rows}")?;
            write!(f, ": those whose {} is nearest to zero.</strong>", self.key)?;
        }
        writeln!(
            f,
            r#"</p>
<div class="controls"><input type="search" placeholder="Search names" aria-label="Search {title}" disabled>
<output>1 to {} of {}</output>
<button class="previous" disabled>Previous</button><button class="next" disabled>Next</button></div>
<div class="scroll"><table><thead><tr>"#,
            lines.len().min(PAGE_ROWS),
            lines.len(),
        )?;
        for heading in &self.headings {
            write!(f, r#"<th scope="col"><button disabled>{heading}</button></th>"#)?;
        }
        writeln!(f, "</tr></thead><tbody>")?;
        for line in lines.iter().take(PAGE_ROWS) {
            f.write_str("<tr>")?;
            line.split('\t').try_for_each(|cell| write!(f, "<td>{}</td>", Text(cell)))?;
            writeln!(f, "</tr>")?;
        }
        writeln!(
            f,
            r#"</tbody></table></div><script type="text/plain">{packed}</script></section>"#
        )
    }
}
