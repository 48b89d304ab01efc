//! A matrix that can be read by rows and by columns while entries come and go.
//!
//! Each entry is stored once, and each line lists the places of its entries. A removed entry is
//! zeroed where it stands, and its lines drop it once half of their list is removed entries, so removal
//! takes constant time however long the lines are.

use crate::numerics::sparse::SparseMatrix;
use crate::numerics::tolerance::CANCELLED;

#[derive(Clone, Copy)]
struct Entry {
    row: u32,
    column: u32,
    value: f64,
}

#[derive(Clone, Copy, Default)]
struct Line {
    start: u32,
    listed: u32,
    capacity: u32,
    live: u32,
}

/// The lists of all rows, or of all columns.
struct Lines {
    lines: Vec<Line>,
    places: Vec<u32>,
}

impl Lines {
    #[inline]
    fn places(&self, line: usize) -> &[u32] {
        let Line { start, listed, .. } = self.lines[line];
        &self.places[start as usize..(start + listed) as usize]
    }

    fn push(&mut self, line: usize, place: u32) {
        let line = &mut self.lines[line];
        if line.listed == line.capacity {
            let start = self.places.len();
            let old = line.start as usize..(line.start + line.listed) as usize;
            self.places.extend_from_within(old);
            line.start = start as u32;
            line.capacity += line.capacity / 2 + 4;
            self.places.resize(start + line.capacity as usize, 0);
        }
        self.places[(line.start + line.listed) as usize] = place;
        line.listed += 1;
        line.live += 1;
    }

    /// Notes that one entry of `line` has been zeroed.
    #[inline]
    fn lose_one(&mut self, line: usize, entries: &[Entry]) {
        let line = &mut self.lines[line];
        line.live -= 1;
        if line.listed > 2 * line.live + 2 {
            let places = &mut self.places[line.start as usize..][..line.listed as usize];
            let mut kept = 0;
            for at in 0..places.len() {
                places[kept] = places[at];
                kept += usize::from(entries[places[at] as usize].value != 0.0);
            }
            line.listed = line.live;
        }
    }

    fn clear(&mut self, line: usize) {
        self.lines[line].listed = 0;
        self.lines[line].live = 0;
    }
}

pub(super) struct Matrix {
    entries: Vec<Entry>,
    rows: Lines,
    columns: Lines,
    nonzeros: usize,
}

impl Matrix {
    pub fn new(source: &SparseMatrix) -> Self {
        let nonzeros = source.nonzeros();
        // Room that is never written costs no memory, and saves a copy when fill arrives.
        let room = nonzeros + nonzeros / 2;
        let mut entries = Vec::with_capacity(room);
        let mut rows = vec![Line::default(); source.rows()];
        let mut columns = Vec::with_capacity(source.columns());
        for column in 0..source.columns() {
            let (start, len) = (entries.len() as u32, source.column_len(column) as u32);
            columns.push(Line { start, listed: len, capacity: len, live: len });
            entries.extend(source.entries(column).map(|(row, value)| {
                rows[row].capacity += 1;
                Entry { row: row as u32, column: column as u32, value }
            }));
        }
        let mut start = 0;
        for row in &mut rows {
            (row.start, row.live) = (start, row.capacity);
            start += row.capacity;
        }
        let mut by_column = Vec::with_capacity(room);
        by_column.extend(0..nonzeros as u32);
        let mut by_row = Vec::with_capacity(room);
        by_row.resize(nonzeros, 0);
        for (place, entry) in entries.iter().enumerate() {
            let row = &mut rows[entry.row as usize];
            by_row[(row.start + row.listed) as usize] = place as u32;
            row.listed += 1;
        }
        let rows = Lines { lines: rows, places: by_row };
        Self { entries, rows, columns: Lines { lines: columns, places: by_column }, nonzeros }
    }

    pub fn nonzeros(&self) -> usize {
        self.nonzeros
    }

    #[inline]
    pub fn row_len(&self, row: usize) -> usize {
        self.rows.lines[row].live as usize
    }

    #[inline]
    pub fn column_len(&self, column: usize) -> usize {
        self.columns.lines[column].live as usize
    }

    /// The `(column, value)` entries of a row.
    #[inline]
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        self.live(self.rows.places(row)).map(|entry| (entry.column as usize, entry.value))
    }

    /// The `(row, value)` entries of a column.
    #[inline]
    pub fn column(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        self.live(self.columns.places(column)).map(|entry| (entry.row as usize, entry.value))
    }

    #[inline]
    fn live<'a>(&'a self, places: &'a [u32]) -> impl Iterator<Item = &'a Entry> + Clone {
        places.iter().map(|&place| &self.entries[place as usize]).filter(|entry| entry.value != 0.0)
    }

    /// The length of the search that [`add`](Self::add) makes.
    pub fn search_len(&self, row: usize, column: usize) -> usize {
        self.row_len(row).min(self.column_len(column))
    }

    pub fn has(&self, row: usize, column: usize) -> bool {
        self.find(row, column).is_some()
    }

    fn find(&self, row: usize, column: usize) -> Option<usize> {
        let shorter = if self.row_len(row) < self.column_len(column) {
            self.rows.places(row)
        } else {
            self.columns.places(column)
        };
        shorter.iter().map(|&place| place as usize).find(|&place| {
            let entry = &self.entries[place];
            entry.row as usize == row && entry.column as usize == column && entry.value != 0.0
        })
    }

    /// Adds `amount` to an entry, which may appear or cancel.
    pub fn add(&mut self, row: usize, column: usize, amount: f64) {
        if let Some(place) = self.find(row, column) {
            let value = cancelling_sum(self.entries[place].value, amount);
            self.entries[place].value = value;
            if value == 0.0 {
                self.rows.lose_one(row, &self.entries);
                self.columns.lose_one(column, &self.entries);
                self.nonzeros -= 1;
            }
        } else if amount != 0.0 {
            let place = self.entries.len() as u32;
            self.entries.push(Entry { row: row as u32, column: column as u32, value: amount });
            self.rows.push(row, place);
            self.columns.push(column, place);
            self.nonzeros += 1;
        }
    }

    /// Empties a row, showing each `(column, value)` to `visit`.
    #[inline]
    pub fn clear_row(&mut self, row: usize, mut visit: impl FnMut(usize, f64)) {
        self.nonzeros -= self.row_len(row);
        for &place in self.rows.places(row) {
            let Entry { column, value, .. } = self.entries[place as usize];
            if value != 0.0 {
                self.entries[place as usize].value = 0.0;
                self.columns.lose_one(column as usize, &self.entries);
                visit(column as usize, value);
            }
        }
        self.rows.clear(row);
    }

    /// Empties a column, showing each `(row, value)` to `visit`.
    #[inline]
    pub fn clear_column(&mut self, column: usize, mut visit: impl FnMut(usize, f64)) {
        self.nonzeros -= self.column_len(column);
        for &place in self.columns.places(column) {
            let Entry { row, value, .. } = self.entries[place as usize];
            if value != 0.0 {
                self.entries[place as usize].value = 0.0;
                self.rows.lose_one(row as usize, &self.entries);
                visit(row as usize, value);
            }
        }
        self.columns.clear(column);
    }

    /// The given columns, with their rows renumbered by `new_row`.
    pub fn compress(mut self, columns: &[u32], new_row: &[u32], rows: usize) -> SparseMatrix {
        // Freed first, to lower the peak.
        self.rows = Lines { lines: Vec::new(), places: Vec::new() };
        let mut matrix = SparseMatrix::with_capacity(rows, columns.len(), self.nonzeros);
        for &column in columns {
            let entries = self.column(column as usize);
            matrix.push_column(entries.map(|(row, value)| (new_row[row] as usize, value)));
        }
        matrix
    }
}

/// The sum of two finite numbers, or zero if only rounding is left of it.
#[inline]
pub(super) fn cancelling_sum(first: f64, second: f64) -> f64 {
    let sum = first + second;
    if sum.abs() <= CANCELLED * first.abs() { 0.0 } else { sum }
}
