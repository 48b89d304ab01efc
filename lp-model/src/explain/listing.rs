//! Lines of an explanation, each beside the line of Rust that it speaks of.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::SourceLine;
use crate::text::{Decimals, SHORT_LIST, inert};

/// About the bytes that a short list keeps at the start of a long line; a third as many at its end.
const LINE_START: usize = 48;
/// A line wider than this does not push the other lines' sources to the right.
const ALIGNED_WIDTH: usize = 64;

/// Writes `line` of each item, indented under the line under way; `{:#}` leaves nothing out.
pub(super) fn write<T>(
    f: &mut fmt::Formatter<'_>,
    items: &[T],
    line: impl Fn(&T) -> (String, Option<SourceLine>),
) -> fmt::Result {
    let full = f.alternate();
    let shown = if full { items.len() } else { items.len().min(SHORT_LIST) };
    let fitted = |(text, source): (String, _)| {
        let text = inert(text.into()).into_owned();
        (if full { text } else { shortened(text) }, source)
    };
    let lines: Vec<_> = items[..shown].iter().map(line).map(fitted).collect();
    let widths = lines.iter().map(|line| line.0.width());
    let aligned = widths.filter(|&width| width <= ALIGNED_WIDTH).max().unwrap_or(0);
    for (text, source) in lines {
        write!(f, "\n  {text}")?;
        if let Some(source) = source {
            write!(f, "{}  at {source}", " ".repeat(aligned.saturating_sub(text.width())))?;
        }
    }
    if shown < items.len() { write!(f, "\n  and {} more", items.len() - shown) } else { Ok(()) }
}

/// Leaves out the middle terms of a long sum, which keeps the name and the right-hand side.
fn shortened(text: String) -> String {
    let signs = text.match_indices(' ').map(|(at, _)| at);
    let mut signs = signs.filter(|&at| matches!(text.get(at..at + 3), Some(" + " | " - ")));
    let head = signs.find(|&at| at >= LINE_START);
    let tail = signs.rfind(|&at| text.len() - at >= LINE_START / 3);
    match head.zip(tail) {
        Some((head, tail)) if tail - head > LINE_START / 3 => {
            format!("{} ...{}", &text[..head + 2], &text[tail..])
        }
        _ => text,
    }
}

/// An amount that matters, which rounding must not show as zero.
pub(super) fn visible(amount: f64, decimals: Decimals) -> String {
    if decimals.round(amount) == 0.0 { format!("{amount:.1e}") } else { decimals.text(amount) }
}
