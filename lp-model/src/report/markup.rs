//! Users' text inside HTML and SVG.

use std::fmt;

use crate::text::inert;

/// Displays as text in an element or a quoted attribute, whatever it holds.
pub(super) struct Text<'a>(pub &'a str);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // XML has no spelling for control characters, nor for these two.
        let text = inert(self.0.into()).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
        f.write_str(&html_escape::encode_quoted_attribute(&text))
    }
}
