//! Walks the sections of an MPS file.
//!
//! Fixed and free files are told apart line by line. A line is split at blanks, and by position
//! only if that makes no sense of it. Once a line has needed its positions, they come first.

use super::bounds::Bounds;
use super::columns::Columns;
use super::fields::Fields;
use super::rows::Rows;
use super::{EXACT_SIDE, FREE_ROW};
use crate::format::draft::{Draft, keyword, lines, maximizes};
use crate::format::encoding::NO_BREAK_SPACE;
use crate::format::error::{Fault, quoted};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    LazyRows,
    UserCuts,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    End,
    Unsupported(&'static str),
}

const SECTIONS: [(&str, Section); 28] = [
    ("NAME", Section::Name),
    ("OBJSENSE", Section::Sense),
    ("OBJSENS", Section::Sense),
    ("OBJNAME", Section::ObjectiveName),
    ("ROWS", Section::Rows),
    ("LAZYCONS", Section::LazyRows),
    ("DELAYEDROWS", Section::LazyRows),
    ("USERCUTS", Section::UserCuts),
    ("MODELCUTS", Section::UserCuts),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::Rhs),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("ENDATA", Section::End),
    ("QUADOBJ", Section::Unsupported("a quadratic objective")),
    ("QMATRIX", Section::Unsupported("a quadratic objective")),
    ("QSECTION", Section::Unsupported("quadratic terms")),
    ("QCMATRIX", Section::Unsupported("a quadratic constraint")),
    ("CSECTION", Section::Unsupported("a conic constraint")),
    ("SOS", Section::Unsupported("special ordered sets")),
    ("SETS", Section::Unsupported("special ordered sets")),
    ("REFROW", Section::Unsupported("special ordered sets")),
    ("INDICATORS", Section::Unsupported("indicator constraints")),
    ("GENCONS", Section::Unsupported("general constraints")),
    ("PWLOBJ", Section::Unsupported("a piecewise-linear objective")),
    ("PWLNAM", Section::Unsupported("a piecewise-linear function")),
    ("PWLCON", Section::Unsupported("a piecewise-linear function")),
    ("SCENARIOS", Section::Unsupported("several scenarios")),
];

pub(in crate::format) fn read(text: &str) -> Result<Draft<'_>, Fault<'_>> {
    let mut reader = Reader::default();
    let mut lines = lines(text);
    while let Some(line) = lines.next() {
        reader.line(line)?;
        if reader.section == Some(Section::End) {
            reader.after_end(lines)?;
            reader.warn_of_joined_fields(text);
            return reader.finish();
        }
    }
    Err(Fault::at_end(text, "the file ends before ENDATA, so it may be cut short"))
}

pub(in crate::format) fn is_section(word: &str) -> bool {
    keyword(word, &SECTIONS).is_some()
}

#[derive(Default)]
struct Reader<'a> {
    section: Option<Section>,
    header: &'a str,
    is_fixed: bool,
    maximize: Option<bool>,
    maximize_comment: Option<&'a str>,
    rows: Rows<'a>,
    columns: Columns<'a>,
    bounds: Bounds<'a>,
    draft: Draft<'a>,
}

impl<'a> Reader<'a> {
    fn line(&mut self, line: &'a str) -> Result<(), Fault<'a>> {
        if line.starts_with('*') {
            self.comment(line.trim_ascii_end());
            return Ok(());
        }
        self.split(line, Fields::free(line)).or_else(|fault| match line.contains(NO_BREAK_SPACE) {
            true => self.split(line, Fields::pasted(line)),
            false => Err(fault),
        })
    }

    #[inline]
    fn split(&mut self, line: &'a str, free: Fields<'a>) -> Result<(), Fault<'a>> {
        let Some(&first) = free.get().first() else { return Ok(()) };
        if let Some(section) = self.section_opened(line, free.get()) {
            return self.open(section, first, line.trim_ascii()[first.len()..].trim());
        }
        if self.is_fixed && self.read_fixed(line) {
            return Ok(());
        }
        self.data(free.get()).or_else(|fault| self.reread(line, free, fault))
    }

    /// Tries the rarer readings of a line. A reading that fails changes nothing.
    #[cold]
    fn reread(
        &mut self,
        line: &'a str,
        free: Fields<'a>,
        fault: Fault<'a>,
    ) -> Result<(), Fault<'a>> {
        let (first, alone) = (free.get()[0], free.get().len() == 1);
        let is_comment = first == "*" || first.starts_with('*') && self.columns.names.is_empty();
        if is_comment || free.before_comment().is_some_and(|rest| self.data(rest.get()).is_ok()) {
            return Ok(());
        }
        let fixed = self.fixed_fields(line);
        match fixed.as_ref().map(|fixed| self.data(fixed.get())) {
            Some(Ok(())) => {
                self.is_fixed = true;
                Ok(())
            }
            _ if self.section == Some(Section::Bounds) => {
                let fields = fixed.filter(|_| self.is_fixed).unwrap_or(free);
                self.bounds.read_new_column(fields.get(), &mut self.columns)
            }
            Some(Err(fault)) if self.is_fixed => Err(fault),
            _ if alone && line.starts_with(first) => Err(expected_section(first)),
            _ => Err(fault),
        }
    }

    fn read_fixed(&mut self, line: &'a str) -> bool {
        self.fixed_fields(line).is_some_and(|fixed| self.data(fixed.get()).is_ok())
    }

    /// In COLUMNS, a blank name continues the column above.
    fn fixed_fields(&self, line: &'a str) -> Option<Fields<'a>> {
        let in_columns = self.section == Some(Section::Columns);
        Fields::fixed_under(line, self.columns.names.last().copied().filter(|_| in_columns))
    }

    fn comment(&mut self, line: &'a str) {
        if let Some(side) = line.strip_prefix(EXACT_SIDE).and_then(|side| side.parse().ok()) {
            self.rows.refine_last_range(side);
        } else if line == FREE_ROW
            && self.section == Some(Section::Rows)
            && self.columns.names.is_empty()
        {
            self.rows.keep_last_free_row();
        } else if let Some((key, sense)) = line[1..].split_once(':')
            && key.trim().eq_ignore_ascii_case("SENSE")
            && maximizes(sense.trim()) == Some(true)
            && self.columns.names.is_empty()
        {
            self.maximize_comment = Some(line);
        }
    }

    /// Free files may indent a header, or start data in the first column with a name like `RHS`.
    #[inline]
    fn section_opened(&self, line: &str, fields: &[&str]) -> Option<Section> {
        let in_preamble = matches!(
            self.section,
            None | Some(Section::Name | Section::Sense | Section::ObjectiveName)
        );
        let indented = line.starts_with([' ', '\t']);
        if indented && fields.len() > 1 && !in_preamble {
            return None;
        }
        let section = keyword(fields[0], &SECTIONS)?;
        let opens = match (section, fields.len()) {
            (_, 1) | (Section::Unsupported(_), 4) => true,
            (Section::LazyRows, 2) => true,
            (_, 2) => self.section != Some(section),
            _ => in_preamble,
        };
        opens.then_some(section)
    }

    fn open(&mut self, section: Section, header: &'a str, rest: &'a str) -> Result<(), Fault<'a>> {
        (self.section, self.header) = (Some(section), header);
        match section {
            Section::Name => {
                let name = rest.strip_suffix("FREE").filter(|name| name.ends_with([' ', '\t']));
                self.draft.name = name.unwrap_or(rest).trim_ascii().into();
            }
            Section::Sense | Section::ObjectiveName if !rest.is_empty() => self.data(&[rest])?,
            Section::Rows | Section::LazyRows | Section::UserCuts
                if !self.columns.names.is_empty() =>
            {
                return Err(Fault::new(header, "rows must be declared before COLUMNS"));
            }
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn data(&mut self, fields: &[&'a str]) -> Result<(), Fault<'a>> {
        let Some(&first) = fields.first() else { return Err(expected_section(self.header)) };
        match self.section {
            Some(Section::Columns) => self.columns.read(fields, &self.rows),
            Some(Section::Rows) => self.rows.declare(fields),
            Some(Section::LazyRows) => match fields {
                [row @ .., "1" | "2" | "3"] if row.len() == 2 => self.rows.declare(row),
                _ => self.rows.declare(fields),
            },
            Some(Section::UserCuts) => {
                self.draft.first_cut.get_or_insert(self.rows.declare_cut(fields)?);
                Ok(())
            }
            Some(Section::Rhs) => self.rows.read_rhs(fields),
            Some(Section::Ranges) => self.rows.read_range(fields),
            Some(Section::Bounds) => self.bounds.read(fields, &mut self.columns),
            Some(Section::ObjectiveName) => self.rows.choose_objective(first),
            Some(Section::Sense) => {
                let expected = || format!("expected MAX or MIN, found {}", quoted(first));
                let maximize = maximizes(first).ok_or_else(|| Fault::new(first, expected()))?;
                self.maximize = Some(maximize);
                Ok(())
            }
            Some(Section::Unsupported(what)) => Err(Fault::unsupported(self.header, what)),
            None | Some(Section::Name | Section::End) => Err(expected_section(first)),
        }
    }

    /// Older files put their quadratic part after the first ENDATA.
    fn after_end(&mut self, lines: impl Iterator<Item = &'a str>) -> Result<(), Fault<'a>> {
        let mut surplus = None;
        let words = lines.filter_map(|line| line.split_ascii_whitespace().next());
        for word in words.filter(|word| !word.starts_with('*')) {
            if let Some(Section::Unsupported(what)) = keyword(word, &SECTIONS) {
                return Err(Fault::unsupported(word, what));
            }
            surplus.get_or_insert(word);
        }
        let ignored = surplus.map(|at| Fault::new(at, "everything after ENDATA is ignored"));
        self.draft.warnings.extend(ignored);
        Ok(())
    }

    /// Fields with no-break spaces between them can pass for the name of a new column.
    fn warn_of_joined_fields(&mut self, text: &str) {
        let has_one = |text: &str| text.contains(NO_BREAK_SPACE);
        if has_one(text)
            && let Some(name) = self.columns.names.iter().find(|name| has_one(name))
        {
            let message = "this is read as one name, with a no-break space in it";
            self.draft.warnings.push(Fault::new(name, message));
        }
    }

    fn finish(self) -> Result<Draft<'a>, Fault<'a>> {
        let mut draft = self.draft;
        draft.maximize = self.maximize.unwrap_or(self.maximize_comment.is_some());
        if let (None, Some(comment)) = (self.maximize, self.maximize_comment) {
            let message = "the objective is maximised, as this comment says; most other solvers \
                           ignore it, and an OBJSENSE section would tell them too";
            draft.warnings.push(Fault::new(comment, message));
        }
        self.rows.finish(&mut draft)?;
        self.columns.finish(&mut draft)?;
        self.bounds.finish(&mut draft);
        Ok(draft)
    }
}

fn expected_section(found: &str) -> Fault<'_> {
    let sections = "NAME, OBJSENSE, ROWS, COLUMNS, RHS, RANGES, BOUNDS or ENDATA";
    Fault::new(found, format!("expected {sections}, found {}", quoted(found)))
}
