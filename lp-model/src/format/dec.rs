//! GCG's `.dec` files, which list the rows of each block.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::iter::Peekable;

use lp_solver::Blocks;
use lp_solver::prepare::structure::{SpanningColumn, blocks_from_rows};

use super::draft::{keyword, lines};
use super::error::{Fault, and_more, quoted};
use super::export::{Finder, row_names};
use super::mps;
use super::names::{Alphabet, Spelling, is_visible};
use crate::model::Lowered;

#[derive(Clone, Copy, PartialEq)]
enum Keyword {
    Presolved,
    /// A setting that does not change which rows are in which block.
    Setting,
    BlockCount,
    Block,
    Master,
    /// Variables follow from the rows, so their lists are only checked for unknown names.
    BlockVariables,
    OtherVariables,
}

const KEYWORDS: [(&str, Keyword); 17] = [
    ("PRESOLVED", Keyword::Presolved),
    ("CONSDEFAULTMASTER", Keyword::Setting),
    ("INCOMPLETE", Keyword::Setting),
    ("NBLOCKS", Keyword::BlockCount),
    ("BLOCK", Keyword::Block),
    ("BLOCKCONS", Keyword::Block),
    ("BLOCKCONSS", Keyword::Block),
    ("MASTERCONS", Keyword::Master),
    ("MASTERCONSS", Keyword::Master),
    ("BLOCKVAR", Keyword::BlockVariables),
    ("BLOCKVARS", Keyword::BlockVariables),
    ("MASTERVAR", Keyword::OtherVariables),
    ("MASTERVARS", Keyword::OtherVariables),
    ("STATICVAR", Keyword::OtherVariables),
    ("STATICVARS", Keyword::OtherVariables),
    ("LINKINGVAR", Keyword::OtherVariables),
    ("LINKINGVARS", Keyword::OtherVariables),
];

const ALPHABET: Alphabet = Alphabet {
    comment: '\\',
    holds: |letter| letter != '\\' && is_visible(letter),
    is_ambiguous: |name| keyword(name, &KEYWORDS).is_some(),
    ..mps::ALPHABET
};

/// What the names that follow are.
#[derive(Clone, Copy)]
enum List {
    /// Rows of the block with this number in the file, or linking rows.
    Rows(Option<u64>),
    Variables,
}

pub(super) fn read<'t>(text: &'t str, lowered: &Lowered) -> Result<Blocks, Fault<'t>> {
    let uncommented = lines(text).filter_map(|line| line.split('\\').next());
    let mut reader = Reader {
        text,
        words: uncommented.flat_map(str::split_ascii_whitespace).peekable(),
        finder: Finder::new(lowered, text),
        list: None,
        stated_count: None,
        blocks: BTreeMap::new(),
        rows: vec![None; lowered.problem.rows()],
    };
    while let Some(word) = reader.words.next() {
        match keyword(word, &KEYWORDS).filter(|_| !reader.is_row_name(word)) {
            Some(keyword) => reader.open(keyword, word)?,
            None => reader.name(word)?,
        }
    }
    reader.finish()
}

struct Reader<'t, 'a, Words: Iterator> {
    text: &'t str,
    words: Peekable<Words>,
    finder: Finder<'a>,
    list: Option<List>,
    stated_count: Option<(u64, &'t str)>,
    /// Whether each block has a row. Files count them from 0 or from 1.
    blocks: BTreeMap<u64, bool>,
    /// Each listed row's block, and where it is listed.
    rows: Vec<Option<(Option<u64>, &'t str)>>,
}

impl<'t, Words: Iterator<Item = &'t str>> Reader<'t, '_, Words> {
    /// Whether a keyword in a list of rows is the name of one, as `block` or `incomplete` may be.
    fn is_row_name(&mut self, word: &str) -> bool {
        let may_be_row = match keyword(word, &KEYWORDS) {
            Some(Keyword::Block) => self.words.peek().is_none_or(|it| it.parse::<u64>().is_err()),
            // Release 0.1.0 wrote rows of these names unescaped.
            _ => ["INCOMPLETE", "STATICVAR", "STATICVARS"]
                .iter()
                .any(|it| it.eq_ignore_ascii_case(word)),
        };
        may_be_row && matches!(self.list, Some(List::Rows(_))) && self.finder.row(word).is_ok()
    }

    fn open(&mut self, keyword: Keyword, word: &str) -> Result<(), Fault<'t>> {
        self.list = match keyword {
            Keyword::Presolved => match self.number(word)? {
                (0, _) => None,
                (_, at) => {
                    let message = "the file describes another solver's presolved model; \
                                   only PRESOLVED 0 can be matched to the model";
                    return Err(Fault::new(at, message));
                }
            },
            Keyword::Setting => self.number(word).map(|_| None)?,
            Keyword::BlockCount => {
                self.stated_count = Some(self.number(word)?);
                None
            }
            Keyword::Block => {
                let (block, _) = self.number(word)?;
                self.blocks.entry(block).or_default();
                Some(List::Rows(Some(block)))
            }
            Keyword::Master => Some(List::Rows(None)),
            Keyword::BlockVariables => self.number(word).map(|_| Some(List::Variables))?,
            Keyword::OtherVariables => Some(List::Variables),
        };
        Ok(())
    }

    fn number(&mut self, after: &str) -> Result<(u64, &'t str), Fault<'t>> {
        let expected = format!("expected a whole number after {after}");
        let Some(word) = self.words.next() else { return Err(Fault::at_end(self.text, expected)) };
        let wrong = |_| Fault::new(word, format!("{expected}, found {}", quoted(word)));
        Ok((word.parse().map_err(wrong)?, word))
    }

    fn name(&mut self, word: &'t str) -> Result<(), Fault<'t>> {
        match self.list {
            None => {
                let expected = "expected PRESOLVED, NBLOCKS, BLOCK or MASTERCONSS";
                Err(Fault::new(word, format!("{expected}, found {}", quoted(word))))
            }
            Some(List::Variables) if self.finder.is_constant(word) => Ok(()),
            Some(List::Variables) => self.finder.column(word).map(drop),
            Some(List::Rows(block)) => {
                self.blocks.extend(block.map(|block| (block, true)));
                match self.rows[self.finder.row(word)?].replace((block, word)) {
                    Some((earlier, _)) if earlier != block => {
                        let place =
                            earlier.map_or("MASTERCONSS".into(), |it| format!("block {it}"));
                        Err(Fault::new(word, format!("{} is already in {place}", quoted(word))))
                    }
                    _ => Ok(()),
                }
            }
        }
    }

    fn finish(self) -> Result<Blocks, Fault<'t>> {
        let listed = self.blocks.len() as u64;
        // GCG leaves out a block that has no rows. A file that has reached its last block, its
        // linking rows or its variables was not cut short among its blocks.
        let is_past_blocks = !matches!(self.list, None | Some(List::Rows(Some(_))));
        let is_wrong = |stated| {
            stated < listed
                || stated > listed && !is_past_blocks && !self.blocks.contains_key(&stated)
        };
        if let Some((stated, at)) = self.stated_count.filter(|stated| is_wrong(stated.0)) {
            let hint = if listed < stated { ", so it may be cut short" } else { "" };
            let message = format!("NBLOCKS is {stated}, but the file lists {listed}{hint}");
            return Err(Fault::new(at, message));
        }
        let numbers: Vec<_> = self.blocks.iter().filter(|it| *it.1).map(|it| *it.0).collect();
        if numbers.is_empty() {
            return Err(Fault::at_end(self.text, "expected a BLOCK with at least one row"));
        }
        let renumbered = |row: &Option<(Option<u64>, &str)>| {
            numbers.binary_search(&(*row)?.0?).ok().map(|block| block as u32)
        };
        let of_row = self.rows.iter().map(renumbered).collect();
        blocks_from_rows(&self.finder.lowered.problem, of_row).map_err(|it| self.spanning(it))
    }

    fn spanning(&self, spanning: SpanningColumn) -> Fault<'t> {
        let lowered = self.finder.lowered;
        let variable = quoted(&lowered.model.name_of(lowered.variable(spanning.column.0)));
        let mut rows = spanning.rows.map(|row| self.rows[row.0].unwrap_or_default());
        rows.sort_by_key(|(_, word)| word.as_ptr());
        let [first, second] =
            rows.map(|(block, word)| format!("{} of block {}", quoted(word), block.unwrap_or(0)));
        let message = format!(
            "variable {variable} spans two blocks: it is in {first} and in {second}; \
             move one of the rows to MASTERCONSS, or join the blocks"
        );
        Fault::new(rows[1].1, message)
    }
}

pub(super) struct Writer<'a> {
    blocks: &'a crate::Blocks,
    names: Spelling<'a>,
}

impl<'a> Writer<'a> {
    pub fn new(blocks: &'a crate::Blocks) -> Self {
        Self { blocks, names: Spelling::new(ALPHABET, "", row_names(blocks.model()), Vec::new()) }
    }

    /// GCG splits a word at these operators, and after a number at its start. An escape would not
    /// help, since the name must match the one in the model file.
    pub fn warning(&self) -> Option<String> {
        let mut split = self.names.rows.iter().filter(|name| {
            name.contains(['-', '+', ':', '<', '>', '='])
                || name.starts_with(|it: char| it.is_ascii_digit()) && name.parse::<f64>().is_err()
        });
        let first = quoted(split.next()?);
        let cause = "it splits a name at any of `-+:<>=`, and after a leading number";
        Some(format!("GCG cannot read the name {first}{}: {cause}", and_more(split.count())))
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let of_rows = self.blocks.model().constraints().map(|row| self.blocks.block_of(row));
        let mut rows: Vec<_> = of_rows.zip(&self.names.rows).collect();
        rows.sort_by_key(|(block, _)| block.unwrap_or(usize::MAX));
        let (in_blocks, linking) =
            rows.split_at(rows.partition_point(|(block, _)| block.is_some()));
        let groups = in_blocks.chunk_by(|first, second| first.0 == second.0);
        self.names.announce(out)?;
        writeln!(out, "PRESOLVED\n0\nNBLOCKS\n{}", groups.clone().count())?;
        for (number, rows) in (1..).zip(groups) {
            writeln!(out, "BLOCK {number}")?;
            rows.iter().try_for_each(|(_, name)| writeln!(out, "{name}"))?;
        }
        writeln!(out, "MASTERCONSS")?;
        linking.iter().try_for_each(|(_, name)| writeln!(out, "{name}"))
    }
}
