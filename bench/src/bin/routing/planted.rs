//! The detected blocks beside those of a `.dec` file.

use std::collections::BTreeSet;

use lp_bench::instances::Instance;
use lp_model::Model;
use lp_solver::numerics::random::Random;
use lp_solver::prepare::structure::{blocks_from_rows, detect};
use lp_solver::{Blocks, Hints, Problem};

use crate::Fallible;

pub fn print(instances: &[Instance]) -> Fallible<()> {
    println!("| model | blocks / linking rows in the .dec | detected | detected after a shuffle |");
    println!("| --- | --- | --- | --- |");
    for instance in instances {
        let dec = instance.path.with_file_name(format!("{}.dec", instance.name));
        if !dec.exists() {
            continue;
        }
        let mut model = Model::read(&instance.path)?;
        model.read_blocks(dec)?;
        let stated = model.structure().blocks.ok_or("the .dec has no blocks")?;
        let block_of = |row| stated.block_of(row).map(|block| block as u32);
        let problem = lp_bench::sparse::read(&instance.path)?;
        let planted = blocks_from_rows(&problem, model.constraints().map(block_of).collect())?;

        let (mixed, order) = shuffled(&problem);
        let of_row: Vec<_> = order.iter().map(|&row| planted.of_row[row]).collect();
        let [as_written, mixed] = [verdict(&problem, &planted.of_row), verdict(&mixed, &of_row)];
        println!("| {} | {} | {as_written} | {mixed} |", instance.name, counts(&planted));
    }
    Ok(())
}

fn counts(blocks: &Blocks) -> String {
    format!("{} / {}", blocks.count, blocks.linking_rows())
}

fn verdict(problem: &Problem, planted: &[Option<u32>]) -> String {
    let Some(found) = detect(problem, Hints::default()) else { return "none".into() };
    let pairs: BTreeSet<_> = planted.iter().zip(&found.of_row).collect();
    let firsts: BTreeSet<_> = planted.iter().collect();
    let seconds: BTreeSet<_> = found.of_row.iter().collect();
    let is_same = [firsts.len(), seconds.len()] == [pairs.len(); 2]
        && pairs.iter().all(|(planted, found)| planted.is_some() == found.is_some());
    if is_same { "the same".into() } else { counts(&found) }
}

/// The problem with its rows and columns in random order, and where each row came from.
fn shuffled(problem: &Problem) -> (Problem, Vec<usize>) {
    let mut random = Random::new(1);
    let [rows, columns] = [problem.rows(), problem.columns()].map(|count| {
        let mut order: Vec<usize> = (0..count).collect();
        (1..count).for_each(|last| order.swap(last, random.below(last + 1)));
        order
    });
    let (mut mixed, mut place) = (Problem::default(), vec![0; rows.len()]);
    for &row in &rows {
        place[row] = mixed.add_row(problem.row_lower[row], problem.row_upper[row]);
    }
    for column in columns {
        let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
        let entries = problem.matrix.entries(column).map(|(row, value)| (place[row], value));
        mixed.add_column(problem.cost[column], lower, upper, entries);
    }
    (mixed, rows)
}
