//! A file may hold several sets of right-hand sides, ranges or bounds. The first one counts.

use crate::format::error::{Fault, quoted};

#[derive(Default)]
pub(super) struct FirstSet<'a> {
    pub chosen: Option<&'a str>,
    other: Option<&'a str>,
}

impl<'a> FirstSet<'a> {
    pub fn admits(&mut self, set: Option<&'a str>) -> bool {
        let Some(set) = set else { return true };
        let admitted = *self.chosen.get_or_insert(set) == set;
        if !admitted {
            self.other.get_or_insert(set);
        }
        admitted
    }

    pub fn warning(&self) -> Option<Fault<'a>> {
        let (chosen, other) = (quoted(self.chosen?), self.other?);
        let message =
            format!("only the section's first set, {chosen}, is used; this one is ignored");
        Some(Fault::new(other, message))
    }
}
