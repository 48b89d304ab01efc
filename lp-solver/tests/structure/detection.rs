//! Planted blocks must be found, and routed to the method that suits them.

use lp_solver::prepare::structure::{SpanningColumn, blocks_from_rows, detect, route};
use lp_solver::{Blocks, Hints, Problem};

use crate::planted::{AT_MOST, Draft, EQUATION, Planted, share_arcs, share_resources};

fn detected(problem: &Problem, hints: Hints<'_>) -> Option<Blocks> {
    let blocks = detect(problem, hints)?;
    assert_eq!(blocks_from_rows(problem, blocks.of_row.clone()).as_ref(), Ok(&blocks));
    Some(blocks)
}

fn assert_found(plant: impl Fn(&mut Draft)) {
    for seed in 0..5 {
        let mut draft = Draft::new(seed);
        plant(&mut draft);
        let planted = draft.shuffled();
        let blocks = detected(&planted.problem, Hints::default()).expect("blocks");
        let (count, linking) = (blocks.count, blocks.linking_rows());
        assert!(planted.is(&blocks), "seed {seed}: {count} blocks under {linking} rows");
    }
}

fn planted(plant: impl FnOnce(&mut Draft)) -> Planted {
    let mut draft = Draft::new(1);
    plant(&mut draft);
    draft.shuffled()
}

#[test]
fn long_linking_rows() {
    assert_found(|draft| _ = share_resources(draft, [30; 20]));
}

#[test]
fn unequal_blocks() {
    assert_found(|draft| _ = share_resources(draft, [3, 90, 8, 40, 5, 60, 17, 4, 25, 70]));
}

#[test]
fn columns_of_the_master_alone() {
    assert_found(|draft| {
        let resources = share_resources(draft, [30; 20]);
        draft.column(resources.iter().map(|&row| (row, -1.0)));
        resources.iter().for_each(|&row| _ = draft.column([(row, -1.0)]));
    });
}

#[test]
fn independent_parts() {
    assert_found(|draft| {
        draft.general_block(0, 50, AT_MOST);
        draft.general_block(1, 20, EQUATION);
        draft.grid_block(2, 6);
    });
}

#[test]
fn networks_under_rows_no_longer_than_their_own() {
    assert_found(|draft| share_arcs(draft, 8, 10, 5));
}

#[test]
fn a_long_row_within_a_block_does_not_link() {
    assert_found(|draft| {
        let resource = draft.rows(1, AT_MOST, None)[0];
        for block in 0..12 {
            let (own, columns) =
                (draft.rows(1, AT_MOST, Some(block))[0], draft.general_block(block, 40, AT_MOST));
            columns.iter().for_each(|&column| draft.put(own, column));
            columns[..6].iter().for_each(|&column| draft.put(resource, column));
        }
    });
}

#[test]
fn linking_rows_that_look_just_like_block_rows() {
    assert_found(|draft| {
        let blocks: Vec<_> = (0..12).map(|block| draft.general_block(block, 30, AT_MOST)).collect();
        for (index, row) in draft.rows(10, AT_MOST, None).into_iter().enumerate() {
            for step in 0..6 {
                let column = draft.pick(&blocks[(index + step) % blocks.len()]);
                draft.put(row, column);
            }
        }
    });
}

#[test]
fn declared_families_reveal_what_the_pattern_hides() {
    // Large blocks with little inside them, under many rows just like their own.
    let mut draft = Draft::new(1);
    let blocks: Vec<_> = (0..80).map(|block| draft.general_block(block, 100, AT_MOST)).collect();
    for (index, row) in draft.rows(400, AT_MOST, None).into_iter().enumerate() {
        for step in 0..6 {
            let column = draft.pick(&blocks[(index + 7 * step) % blocks.len()]);
            draft.put(row, column);
        }
    }
    let planted = draft.into_written();
    let hints = Hints { row_families: &[0..8000, 8000..8400], ..Hints::default() };
    assert!(planted.is(&detected(&planted.problem, hints).expect("blocks")));
    let unaided = route(&planted.problem, Hints::default()).blocks;
    assert!(!unaided.is_some_and(|blocks| planted.is(&blocks)));
    assert!(planted.is(&route(&planted.problem, hints).blocks.expect("blocks")));
}

#[test]
fn whatever_is_found_in_noise_is_a_partition() {
    let mut found = 0;
    for seed in 0..300 {
        let mut draft = Draft::new(seed);
        let counts = [draft.random.below(12), 1 + draft.random.below(12)];
        let rows = [draft.rows(counts[0], EQUATION, None), draft.rows(counts[1], AT_MOST, None)];
        for _ in 0..draft.random.below(40) {
            let column = draft.column([]);
            for _ in 0..draft.random.below(4) {
                let row = draft.pick(&rows.concat());
                draft.put(row, column);
            }
        }
        let hints = Hints { row_families: &[0..3, 2..50], ..Hints::default() };
        found += usize::from(detected(&draft.shuffled().problem, hints).is_some());
    }
    assert!(found > 100);
    assert_eq!(detected(&Problem::default(), Hints::default()), None);
}

#[test]
fn a_stated_partition_is_used_or_refused() {
    let mut problem = Problem::default();
    (0..3).for_each(|_| _ = problem.add_row(0.0, 1.0));
    problem.add_column(1.0, 0.0, 1.0, [(0, 1.0), (1, 1.0)]);
    problem.add_column(1.0, 0.0, 1.0, [(1, 1.0), (2, 1.0)]);
    let refused = blocks_from_rows(&problem, vec![Some(0), Some(0), Some(1)]);
    assert_eq!(
        refused,
        Err(SpanningColumn {
            column: lp_solver::ColumnIndex(1),
            rows: [1, 2].map(lp_solver::RowIndex)
        })
    );
    let stated = blocks_from_rows(&problem, vec![Some(1), None, Some(0)]).unwrap();
    assert_eq!(stated.of_column, [Some(1), Some(0)]);
    assert_eq!(detect(&problem, Hints { blocks: Some(&stated), ..Hints::default() }), Some(stated));
}

#[test]
fn many_blocks_under_few_rows_are_decomposed() {
    let plants = planted(|draft| _ = share_resources(draft, [100; 100]));
    let flows = planted(|draft| share_arcs(draft, 100, 8, 1));
    for planted in [plants, flows] {
        let route = route(&planted.problem, Hints::default());
        assert!(route.decompose, "{}", route.reason);
        assert!(planted.is(&route.blocks.expect("blocks")));
    }
}

#[test]
fn a_few_linking_entries_slow_the_simplex_enough() {
    let planted = planted(|draft| {
        let resources = draft.rows(12, AT_MOST, None);
        for block in 0..50 {
            for column in draft.general_block(block, 80, AT_MOST).into_iter().step_by(4) {
                let row = draft.pick(&resources);
                draft.put(row, column);
            }
        }
    });
    assert!(route(&planted.problem, Hints::default()).decompose);
}

#[test]
fn a_quick_search_returns_long_rows_to_their_blocks() {
    let planted = planted(|draft| {
        let resources = draft.rows(3, AT_MOST, None);
        for block in 0..60 {
            let own = draft.rows(1, AT_MOST, Some(block))[0];
            let columns = draft.general_block(block, 30, AT_MOST);
            columns.iter().for_each(|&column| draft.put(own, column));
            resources.iter().zip(columns).for_each(|(&row, column)| draft.put(row, column));
            draft.column([(own, 1.0)]);
        }
    });
    assert!(planted.is(&route(&planted.problem, Hints::default()).blocks.expect("blocks")));
}

#[test]
fn one_giant_network_beside_a_crumb_is_not_decomposed() {
    let planted = planted(|draft| {
        let shared = draft.rows(1, AT_MOST, None)[0];
        for (block, side) in [(0, 60), (1, 3)] {
            draft
                .grid_block(block, side)
                .into_iter()
                .step_by(50)
                .for_each(|arc| draft.put(shared, arc));
        }
    });
    let route = route(&planted.problem, Hints::default());
    assert!(!route.decompose && planted.is(&route.blocks.expect("blocks")), "{}", route.reason);
}

#[test]
fn blocks_that_are_together_one_network_are_left_to_its_simplex() {
    // Products are made on one machine, and kept. Uneven times on it make the whole no network.
    let decomposes = |uneven: f64| {
        let planted = planted(|draft| {
            let machine = draft.rows(600, AT_MOST, None);
            for product in 0..20 {
                let stock = draft.rows(600, EQUATION, Some(product));
                for (period, (&time, &row)) in machine.iter().zip(&stock).enumerate() {
                    let hours = 1.0 + uneven * (product * period % 7) as f64;
                    draft.column([(time, hours), (row, 1.0)]);
                }
                stock
                    .windows(2)
                    .for_each(|rows| _ = draft.column([(rows[0], -1.0), (rows[1], 1.0)]));
            }
        });
        route(&planted.problem, Hints::default()).decompose
    };
    assert!(decomposes(0.1) && !decomposes(0.0));
}

#[test]
fn few_blocks_under_many_rows_are_not() {
    let planted = planted(|draft| share_arcs(draft, 4, 30, 4));
    assert!(!route(&planted.problem, Hints::default()).decompose);
}

#[test]
fn a_small_problem_is_not_searched() {
    let planted = planted(|draft| _ = share_resources(draft, [10; 10]));
    let route = route(&planted.problem, Hints::default());
    assert_eq!((route.decompose, route.blocks), (false, None));
}
