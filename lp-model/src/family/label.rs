//! A key as text.

use std::fmt::Debug;

/// A key as it stands between the brackets of a name: `("Oslo", 3)` is `Oslo,3`.
pub(crate) fn label(key: &dyn Debug) -> String {
    let debug = format!("{key:?}");
    let tuple = debug.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let mut characters = tuple.unwrap_or(&debug).chars();
    let mut label = String::with_capacity(debug.len());
    let mut quote = None;
    while let Some(character) = characters.next() {
        match (character, quote) {
            ('"' | '\'', None) => quote = Some(character),
            (' ', None) if label.ends_with(',') => {}
            ('\\', Some(_)) => unescape(&mut characters, &mut label),
            _ if quote == Some(character) => quote = None,
            _ => label.push(character),
        }
    }
    label
}

/// Undoes an escape of `Debug`, unless it hides a control character.
fn unescape(characters: &mut std::str::Chars<'_>, label: &mut String) {
    let rest = characters.as_str();
    let coded =
        rest.strip_prefix("u{").and_then(|rest| rest.split_once('}')).and_then(|(hex, after)| {
            let character = char::from_u32(u32::from_str_radix(hex, 16).ok()?)?;
            (!character.is_control()).then_some((character, after))
        });
    if let Some((character, after)) = coded {
        label.push(character);
        *characters = after.chars();
    } else if rest.starts_with(['"', '\'', '\\']) {
        label.extend(characters.next());
    } else {
        label.push('\\');
    }
}

/// The label of each part of a tuple, or of the whole of any other key.
pub(crate) fn part_labels(key: &dyn Debug) -> Vec<String> {
    let debug = format!("{key:?}");
    let Some(parts) = debug.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else {
        return vec![label(key)];
    };
    let (mut depth, mut quote, mut is_escaped) = (0, None, false);
    let separates = |character| {
        match (character, quote) {
            _ if std::mem::take(&mut is_escaped) => {}
            ('\\', Some(_)) => is_escaped = true,
            (_, Some(open)) => quote = quote.filter(|_| character != open),
            ('"' | '\'', None) => quote = Some(character),
            ('(' | '[' | '{', None) => depth += 1,
            (')' | ']' | '}', None) => depth -= 1,
            _ => return character == ',' && depth == 0,
        }
        false
    };
    // The parentheses are those that `label` strips, so that a part that is a tuple keeps its own.
    parts.split(separates).map(|part| label(&format_args!("({})", part.trim_start()))).collect()
}
