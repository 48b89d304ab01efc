//! The matrix as an SVG picture.

use std::fmt::{self, Write as _};
use std::path::Path;

use super::markup::Text;
use super::{shortened, size};
use crate::format::FileError;
use crate::format::output::replace_file;
use crate::model::Lowered;
use crate::text::counted;
use crate::{Blocks, Model};

/// The longer side of a panel in pixels, and the most cells along it. This bounds the file's size.
const PANEL: usize = 420;
/// The widest cell, in pixels.
const MAX_CELL: usize = 28;
/// Rows and columns get their names if there are no more of either than this.
const MAX_NAMED: usize = 32;
/// The longest name, in characters, and the room for each of them in pixels.
const NAME_LETTERS: usize = 16;
const LETTER: usize = 7;
const MARGIN: usize = 16;
/// The room above the panels, for the title, the key and their captions.
const HEAD: usize = 92;

/// Linking rows and columns, rows of a model with no blocks, and then the blocks in turn. The colours are
/// Okabe and Ito's, which colour-blind readers tell apart.
const COLORS: [&str; 6] = ["#d55e00", "#334155", "#0072b2", "#009e73", "#cc79a7", "#56b4e9"];
const LINKING: u8 = 0;
const PLAIN: u8 = 1;
const FIRST_BLOCK: usize = 2;
const BLANK: u8 = u8::MAX;

/// The nonzeros of a model as it is written, beside their block-angular order.
///
/// `Display` gives an SVG document. In a large model one dot stands for many entries, so the
/// document stays under 3 MB.
///
/// ```
/// use lp_model::{Model, report::Picture};
///
/// let text = "Minimize\n x + y\nst\n oslo: x <= 3\n rome: y <= 3\n need: x + y >= 4\nEnd";
/// let model: Model = text.parse()?;
/// let blocks = model.structure().blocks;
/// assert!(Picture::new(&model, blocks.as_ref()).to_string().starts_with("<svg"));
/// # Ok::<(), lp_model::format::FileError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Picture<'a> {
    model: &'a Model,
    blocks: Option<&'a Blocks>,
}

impl<'a> Picture<'a> {
    /// A picture of `model` or, if there are `blocks`, of the model as it was when they were found.
    pub fn new(model: &'a Model, blocks: Option<&'a Blocks>) -> Self {
        Self { model: blocks.map_or(model, Blocks::model), blocks }
    }

    /// Writes an SVG file. A file that exists is replaced only once the new one is whole.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        replace_file(path.as_ref(), |out| writeln!(out, "{self}"))
    }

    fn key(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(blocks) = self.blocks else { return f.write_str("No blocks were found.") };
        let linking = match blocks.has_stages() {
            true => counted(blocks.linking_variables().count(), "linking column"),
            false => counted(blocks.linking_constraints().count(), "linking row"),
        };
        for (color, _) in COLORS[FIRST_BLOCK..].iter().zip(0..blocks.count()) {
            write!(f, r#"<tspan fill="{color}">■</tspan>"#)?;
        }
        let (count, color) = (counted(blocks.count(), "block"), COLORS[LINKING as usize]);
        write!(f, r#" {count} <tspan dx="12" fill="{color}">■</tspan> {linking}"#)
    }
}

impl fmt::Display for Picture<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let canvas = Canvas::new(self.model, self.blocks);
        let (rows, columns) = (self.model.constraint_count(), self.model.variable_count());
        let mut panels = vec![("As written", (0..rows).collect(), (0..columns).collect())];
        panels.extend(self.blocks.map(|blocks| {
            let rows = self.model.constraints().map(|row| blocks.block_of(row));
            let columns = self.model.variables().map(|var| blocks.block_of(var));
            // A first stage comes first, and columns that are only in linking rows last.
            let columns = columns.map(|block| (block.is_none() != blocks.has_stages(), block));
            ("In block-angular order", sorted_by_key(rows), sorted_by_key(columns))
        }));
        let stride = canvas.left + PANEL + MARGIN;
        let width = MARGIN + panels.len() * stride;
        let height = HEAD + canvas.top + canvas.rows.pixels() + MARGIN;
        let name = shortened(self.model.name().into(), 2 * NAME_LETTERS);
        let title = if name.is_empty() { "The matrix" } else { &name };
        write!(
            f,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="#1e293b">
<title>{title}</title><rect width="100%" height="100%" fill="#fff"/>
<text x="{MARGIN}" y="24" font-size="15" font-weight="600">{title}</text>
<text x="{MARGIN}" y="44">{size}</text><text x="{MARGIN}" y="62">"##,
            title = Text(title),
            size = size(self.model),
        )?;
        self.key(f)?;
        writeln!(f, "</text>")?;
        for (panel, (caption, rows, columns)) in panels.iter().enumerate() {
            let (x, y) = (MARGIN + panel * stride + canvas.left, HEAD + canvas.top);
            writeln!(f, r#"<text x="{x}" y="{}" font-weight="600">{caption}</text>"#, HEAD - 6)?;
            writeln!(f, r#"<g transform="translate({x} {y})">"#)?;
            canvas.draw(f, rows, columns)?;
            writeln!(f, "</g>")?;
        }
        f.write_str("</svg>")
    }
}

/// The positions of `keys`, in the order of the keys.
fn sorted_by_key<K: Ord + Copy>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let keys: Vec<_> = keys.collect();
    let mut order: Vec<_> = (0..keys.len()).collect();
    order.sort_by_key(|&position| keys[position]);
    order
}

/// How rows, or columns, share the cells along one side of a panel.
struct Axis {
    lines: usize,
    cells: usize,
    cell_pixels: usize,
}

impl Axis {
    fn new(lines: usize) -> Self {
        let cells = lines.clamp(1, PANEL);
        Self { lines, cells, cell_pixels: (PANEL / cells).min(MAX_CELL) }
    }

    fn pixels(&self) -> usize {
        self.cells * self.cell_pixels
    }

    /// The cell of each line, when they are drawn in `order`.
    fn cells_of(&self, order: &[usize]) -> Vec<usize> {
        let mut cells = vec![0; self.lines];
        for (place, &line) in order.iter().enumerate() {
            cells[line] = (place as u64 * self.cells as u64 / self.lines as u64) as usize;
        }
        cells
    }
}

/// What both panels share.
struct Canvas<'a> {
    lowered: Lowered<'a>,
    row_colors: Vec<u8>,
    /// Whether each column is a linking one.
    links: Vec<bool>,
    rows: Axis,
    columns: Axis,
    /// Empty unless the model is small.
    row_names: Vec<String>,
    column_names: Vec<String>,
    /// The room for those names, in pixels.
    left: usize,
    top: usize,
}

impl<'a> Canvas<'a> {
    fn new(model: &'a Model, blocks: Option<&Blocks>) -> Self {
        let color = |row| match blocks.map(|blocks| blocks.block_of(row)) {
            None => PLAIN,
            Some(None) => LINKING,
            Some(Some(block)) => (FIRST_BLOCK + block % (COLORS.len() - FIRST_BLOCK)) as u8,
        };
        let links = |var| blocks.is_some_and(|it| it.has_stages() && it.block_of(var).is_none());
        let (rows, columns) = (model.constraint_count(), model.variable_count());
        let named = if rows.max(columns) <= MAX_NAMED { MAX_NAMED } else { 0 };
        let short = |name| shortened(name, NAME_LETTERS).into_owned();
        let row_names: Vec<_> =
            model.constraints().take(named).map(|row| short(model.name_of(row))).collect();
        let column_names: Vec<_> =
            model.variables().take(named).map(|var| short(model.name_of(var))).collect();
        let room = |names: &[String]| {
            names.iter().map(|name| LETTER * (name.chars().count() + 1)).max().unwrap_or(0)
        };
        Self {
            lowered: model.lower_linear_part(),
            row_colors: model.constraints().map(color).collect(),
            links: model.variables().map(links).collect(),
            rows: Axis::new(rows),
            columns: Axis::new(columns),
            left: room(&row_names),
            top: room(&column_names),
            row_names,
            column_names,
        }
    }

    fn draw(&self, f: &mut fmt::Formatter<'_>, rows: &[usize], columns: &[usize]) -> fmt::Result {
        let (width, height) = (self.columns.pixels(), self.rows.pixels());
        let (across, down) = (self.columns.cell_pixels, self.rows.cell_pixels);
        writeln!(
            f,
            r##"<rect x="-1.5" y="-1.5" width="{}" height="{}" fill="#f8fafc" stroke="#cbd5e1"/>
<g transform="scale({across} {down}) translate(0 .5)" fill="none" shape-rendering="crispEdges">"##,
            width + 3,
            height + 3,
        )?;
        for (color, path) in COLORS.iter().zip(self.paths(&self.grid(rows, columns))?) {
            if !path.is_empty() {
                writeln!(f, r#"<path stroke="{color}" d="M0 0{path}"/>"#)?;
            }
        }
        writeln!(f, r#"</g><g font-family="monospace" font-size="11">"#)?;
        for (place, name) in rows.iter().filter_map(|&row| self.row_names.get(row)).enumerate() {
            let y = place * down + down / 2 + 4;
            writeln!(f, r#"<text x="-6" y="{y}" text-anchor="end">{}</text>"#, Text(name))?;
        }
        let names = columns.iter().filter_map(|&column| self.column_names.get(column));
        for (place, name) in names.enumerate() {
            let y = place * across + across / 2 + 4;
            writeln!(f, r#"<text x="6" y="{y}" transform="rotate(-90)">{}</text>"#, Text(name))?;
        }
        writeln!(f, "</g>")
    }

    /// The colour of each cell, row by row. Where entries share a cell, a linking one's shows.
    fn grid(&self, rows: &[usize], columns: &[usize]) -> Vec<u8> {
        let (row_cells, column_cells) = (self.rows.cells_of(rows), self.columns.cells_of(columns));
        let mut grid = vec![BLANK; self.rows.cells * self.columns.cells];
        for &column in columns {
            for (row, _) in self.lowered.problem.matrix.entries(column) {
                let cell = &mut grid[row_cells[row] * self.columns.cells + column_cells[column]];
                if *cell != LINKING {
                    *cell = if self.links[column] { LINKING } else { self.row_colors[row] };
                }
            }
        }
        grid
    }

    /// For each colour, a stroke along every run of its cells, in relative moves to save bytes.
    fn paths(&self, grid: &[u8]) -> Result<[String; COLORS.len()], fmt::Error> {
        let mut paths: [String; COLORS.len()] = Default::default();
        let mut pens = [(0, 0); COLORS.len()];
        for (y, row) in (0..).zip(grid.chunks(self.columns.cells)) {
            let mut x = 0;
            for run in row.chunk_by(|left, right| left == right) {
                let (color, length) = (usize::from(run[0]), run.len() as isize);
                if let Some(pen) = pens.get_mut(color) {
                    write!(paths[color], "m{} {}h{length}", x - pen.0, y - pen.1)?;
                    *pen = (x + length, y);
                }
                x += length;
            }
        }
        Ok(paths)
    }
}
