//! `lpmodel inspect`.

use std::io::{self, Write};
use std::path::Path;

use lp_model::format::Writer;
use lp_model::report::Picture;
use lp_model::{Blocks, Model, Sense, Structure};
use serde::Serialize;

use crate::arguments::{Inspect, method_word};
use crate::ending::{Exit, Failure};
use crate::{files, interrupt, terminal};

/// A model with no structure is one block.
#[derive(Serialize)]
struct Description<'a> {
    name: &'a str,
    sense: &'static str,
    rows: usize,
    columns: usize,
    nonzeros: usize,
    integers: usize,
    blocks: usize,
    linking_rows: usize,
    column_blocks: usize,
    linking_columns: usize,
    method: &'static str,
    reason: &'a str,
}

pub fn run(arguments: &Inspect) -> Result<Exit, Failure> {
    let (input, write_dec) = (&arguments.input, arguments.write_dec.as_deref());
    let svg = arguments.svg.as_deref();
    files::check_outputs(&input.paths(), &[svg, write_dec])?;
    let model = input.read()?;
    let structure = model.structure();
    let description = Description::new(&model, &structure);
    if arguments.json {
        terminal::print_json(&description)?;
    } else {
        terminal::print(|out| description.write(out, &structure))?;
    }
    interrupt::defer();
    if let Some(path) = svg {
        Picture::new(&model, structure.partition()).write(path)?;
    }
    if let Some(path) = write_dec {
        save_blocks(&model, structure.blocks.as_ref(), path)?;
    }
    Ok(Exit::Success)
}

impl<'a> Description<'a> {
    fn new(model: &'a Model, structure: &'a Structure) -> Self {
        let (blocks, stages) = (structure.blocks.as_ref(), structure.stages.as_ref());
        Self {
            name: model.name(),
            sense: if model.sense() == Sense::Maximize { "maximize" } else { "minimize" },
            rows: model.constraint_count(),
            columns: model.variable_count(),
            nonzeros: model.nonzero_count(),
            integers: model.integer_variables().count(),
            blocks: blocks.map_or(1, Blocks::count),
            linking_rows: blocks.map_or(0, |blocks| blocks.linking_constraints().count()),
            column_blocks: stages.map_or(1, Blocks::count),
            linking_columns: stages.map_or(0, |stages| stages.linking_variables().count()),
            method: method_word(structure.method),
            reason: &structure.reason,
        }
    }

    fn write(&self, out: &mut dyn Write, structure: &Structure) -> io::Result<()> {
        if !self.name.is_empty() {
            writeln!(out, "name          {}", self.name.escape_debug())?;
        }
        writeln!(out, "sense         {}", self.sense)?;
        writeln!(out, "rows          {}", self.rows)?;
        writeln!(out, "columns       {}", self.columns)?;
        writeln!(out, "nonzeros      {}", self.nonzeros)?;
        if self.integers > 0 {
            writeln!(out, "integers      {}", self.integers)?;
        }
        match &structure.blocks {
            Some(blocks) => {
                writeln!(out, "blocks        {}, with {} each", self.blocks, heights(blocks))?;
                writeln!(out, "linking rows  {}", self.linking_rows)?;
            }
            None => writeln!(out, "blocks        none found")?,
        }
        if let Some(stages) = &structure.stages {
            writeln!(out, "column blocks {}, with {} each", self.column_blocks, heights(stages))?;
            writeln!(out, "linking cols  {}", self.linking_columns)?;
        }
        writeln!(out, "method        {}: {}", self.method, self.reason)
    }
}

fn heights(blocks: &Blocks) -> String {
    let mut rows = vec![0usize; blocks.count()];
    let of_rows = blocks.model().constraints().filter_map(|row| blocks.block_of(row));
    of_rows.for_each(|block| rows[block] += 1);
    rows.sort_unstable();
    match rows[..] {
        [least, .., most] if least < most => format!("{least} to {most} rows"),
        [1, ..] => "1 row".to_owned(),
        _ => format!("{} rows", rows.first().unwrap_or(&0)),
    }
}

fn save_blocks(model: &Model, blocks: Option<&Blocks>, path: &Path) -> Result<(), Failure> {
    if let Some(blocks) = blocks {
        return write_blocks(blocks, path);
    }
    let mut whole = model.clone();
    let stated = whole.set_blocks(model.constraints().map(|row| ((), row)));
    let no_rows = || Failure::new("the model has no rows to put in a block");
    write_blocks(&stated.ok().and_then(|()| whole.structure().blocks).ok_or_else(no_rows)?, path)?;
    terminal::warning(format_args!("no blocks were found, so {} has one", path.display()));
    Ok(())
}

fn write_blocks(blocks: &Blocks, path: &Path) -> Result<(), Failure> {
    Writer::new().save_blocks(blocks, path)?.iter().for_each(terminal::warning);
    Ok(())
}
