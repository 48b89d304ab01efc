//! Branch-and-price on random block models, against enumeration and against branch-and-cut.

use lp_solver::integer::{IntegerRun, Request};
use lp_solver::prepare::structure::blocks_from_rows;
use lp_solver::{Choice, Hints, Method, PricingChoice, Settings};

use super::models::Dice;
use super::program::{Column, Constraint, Program};
use super::random::{completed, for_seeds};
use super::{checked, is_near, optimum};

/// A column of a kind of block, in hundredths, with its entries in the block's and the linking rows.
struct Template {
    column: Column,
    own: Vec<i128>,
    linking: Vec<i128>,
}

#[derive(Clone, Copy, PartialEq)]
enum Master {
    Partitioning,
    Covering,
    General,
}

fn templates(
    dice: &mut Dice,
    master: Master,
    items: usize,
    rows: usize,
    may_be_mixed: bool,
) -> Vec<Template> {
    let (is_packing, has_switch) = (dice.between(0, 3) > 0, dice.between(0, 1) == 0);
    let mut all = Vec::new();
    for item in 0..items + usize::from(has_switch) {
        let (lower, width) = match master {
            _ if item == items => (0, 1),
            Master::Partitioning => (0, 1),
            Master::Covering => (0, dice.between(1, 2)),
            Master::General => (dice.between(-2, 3).min(0), dice.between(1, 2)),
        };
        let is_integer = !(may_be_mixed && item == 0 && master != Master::Partitioning);
        let cost = if item == items { dice.between(1, 9) * 100 } else { dice.between(-2, 6) * 50 };
        let entry = |dice: &mut Dice| match (item == items, is_packing) {
            (true, _) => -dice.between(5, 9) * 110,
            (false, true) => dice.between(2, 6) * 110,
            (false, false) => dice.between(-3, 6) * 110,
        };
        let linking = |dice: &mut Dice, row: usize| match master {
            Master::General => dice.between(-1, 3) * 100,
            _ => 100 * i128::from(row == item),
        };
        all.push(Template {
            column: Column {
                cost,
                bounds: [Some(100 * lower), Some(100 * (lower + width))],
                is_integer,
            },
            own: (0..rows).map(|_| entry(dice)).collect(),
            linking: (0..items).map(|row| linking(dice, row)).collect(),
        });
    }
    all
}

/// So many `blocks` of one kind or more, in a random order of columns, and the block of each row.
fn program(seed: u64, blocks: usize, items: usize) -> (Program, Vec<Option<u32>>) {
    let dice = &mut Dice::new(seed);
    let master = [Master::Partitioning, Master::Covering, Master::General][seed as usize % 3];
    let (rows, is_mixed) = (dice.between(1, 2) as usize, blocks <= 3 && dice.between(0, 4) == 0);
    let kinds: Vec<_> = (0..dice.between(1, blocks as i128))
        .map(|_| templates(dice, master, items, rows, is_mixed))
        .collect();
    let mut members: Vec<(usize, &Template)> =
        (0..blocks).flat_map(|at| kinds[at % kinds.len()].iter().map(move |it| (at, it))).collect();
    let is_integer = is_mixed || dice.between(0, 1) == 0;
    let column = Column { cost: 1250, bounds: [Some(0), Some(100)], is_integer };
    let spare = Template { column, own: Vec::new(), linking: vec![100; items] };
    members.extend((dice.between(0, 3) == 0).then_some((blocks, &spare)));
    (1..members.len()).for_each(|at| members.swap(at, dice.between(0, at as i128) as usize));

    let (mut program, mut of_row) = (Program::default(), vec![None; items]);
    program.columns = members.iter().map(|it| Column { ..it.1.column }).collect();
    for row in 0..items {
        let level = 100 * dice.between(1, blocks as i128 - 1);
        let sides = match master {
            Master::Partitioning => [Some(100); 2],
            Master::Covering => [Some(level), None],
            Master::General => {
                [[Some(level), None], [None, Some(level)], [Some(level); 2]][row % 3]
            }
        };
        program.rows.push(Constraint {
            entries: members.iter().map(|it| it.1.linking[row]).collect(),
            sides,
        });
    }
    let room = dice.between(6, 12) * 110;
    for (block, row) in (0..blocks).flat_map(|block| (0..rows).map(move |row| (block, row))) {
        let entries = members.iter().map(|it| if it.0 == block { it.1.own[row] } else { 0 });
        let has_switch = kinds[block % kinds.len()].len() > items;
        let sides = [None, Some(if has_switch { room / 3 } else { room })];
        program.rows.push(Constraint { entries: entries.collect(), sides });
        of_row.push(Some(block as u32));
    }
    (program, of_row)
}

/// Solves with the heuristics, and without, so that the tree itself must find the `best` point.
fn agrees(
    program: &Program,
    of_row: Vec<Option<u32>>,
    expected: f64,
    best: Option<&[f64]>,
) -> IntegerRun {
    let (problem, integer) = (program.problem(), program.integer());
    let blocks = blocks_from_rows(&problem, of_row).unwrap();
    let hints = Hints { blocks: Some(&blocks), ..Hints::default() };
    let settings =
        Settings { method: Method::BranchAndPrice, threads: Some(1), ..Settings::default() };
    let known = best.map(|values| completed(&problem, &integer, values));
    let [_, unaided] = [None, known.as_deref()].map(|known_optimum| {
        let request =
            Request { hints, known_optimum, node_limit: Some(100_000), ..Request::new(&integer) };
        let found = checked(&problem, request, &settings);
        let value = optimum(&problem, &found);
        assert!(is_near(value, expected), "{value} is not {expected}");
        assert!(found.bound <= expected + 1e-9 * (1.0 + expected.abs()) || found.bound == expected);
        found
    });
    unaided
}

#[derive(Debug, Default)]
struct Coverage {
    runs: u32,
    infeasible: u32,
    handed_over: u32,
    branched: u32,
    branched_on_identical: u32,
}

impl Coverage {
    fn count(&mut self, found: &IntegerRun) {
        let Choice::Pricing(PricingChoice { counts, .. }) = found.run.reason.choice else {
            panic!("{found:?}")
        };
        self.runs += 1;
        self.infeasible += u32::from(found.run.outcome.values().is_none());
        self.handed_over += u32::from(found.run.method != Method::BranchAndPrice);
        self.branched += u32::from(found.nodes > 1);
        self.branched_on_identical += u32::from(found.nodes > 1 && counts.classes < counts.blocks);
    }

    fn check(&self) {
        println!("{self:?}");
        assert!(self.infeasible > 0 && 2 * self.infeasible < self.runs, "{self:?}");
        assert!(100 * self.handed_over <= self.runs, "{self:?}");
        assert!(
            20 * self.branched_on_identical > self.runs
                && self.branched > self.branched_on_identical,
            "{self:?}"
        );
    }
}

#[test]
fn small_block_models_agree_with_enumeration() {
    let mut coverage = Coverage::default();
    for_seeds(0..600, |seed| {
        let (blocks, items) =
            if seed % 3 == 0 { (3, 3) } else { [(2, 3), (3, 2)][seed as usize % 2] };
        let (program, of_row) = program(seed, blocks, items);
        let best =
            program.enumerate().into_iter().min_by(|a, b| a.objective.total_cmp(&b.objective));
        let expected = best.as_ref().map_or(f64::INFINITY, |best| best.objective);
        coverage.count(&agrees(&program, of_row, expected, best.as_ref().map(|it| &it.values[..])));
    });
    coverage.check();
}

#[test]
fn larger_block_models_agree_with_branch_and_cut() {
    let mut coverage = Coverage::default();
    for_seeds(0..240, |seed| {
        let (program, of_row) = program(seed, 5, [9, 4, 4][seed as usize % 3]);
        let (problem, integer) = (program.problem(), program.integer());
        let settings = Settings { method: Method::BranchAndCut, ..Settings::default() };
        let found = checked(&problem, Request::new(&integer), &settings);
        coverage.count(&agrees(
            &program,
            of_row,
            optimum(&problem, &found),
            found.run.outcome.values(),
        ));
    });
    coverage.check();
}
