use super::automorphisms::Group;
use crate::Problem;
use crate::integer::mip::{Mip, Row, append_rows};

/// Binary columns with these `costs`, under a row for each of the `sets`.
fn covering(costs: &[f64], sets: &[Vec<usize>]) -> Mip {
    let mut problem = Problem::default();
    costs.iter().for_each(|&cost| _ = problem.add_column(cost, 0.0, 1.0, []));
    let row = |set: &Vec<usize>| Row::at_most(set.iter().map(|&it| (it, -1.0)).collect(), -1.0);
    append_rows(&mut problem, &sets.iter().map(row).collect::<Vec<_>>());
    Mip::new(problem, vec![true; costs.len()])
}

/// The number of permutations: the product of the sizes of the orbits.
fn order(mip: &Mip) -> usize {
    Group::of(mip, u64::MAX / 2).levels.iter().map(|level| level.orbit.len() + 1).product()
}

fn cycle(first: usize, length: usize) -> Vec<Vec<usize>> {
    (0..length).map(|at| vec![first + at, first + (at + 1) % length]).collect()
}

#[test]
fn groups_have_their_known_orders() {
    assert_eq!(order(&covering(&[1.0; 7], &cycle(0, 7))), 14);
    let fano: Vec<_> = (0..7).map(|at| [0, 1, 3].map(|step| (at + step) % 7).to_vec()).collect();
    assert_eq!(order(&covering(&[1.0; 7], &fano)), 168);
    let mut petersen = cycle(0, 5);
    petersen.extend((0..5).flat_map(|at| [vec![at, at + 5], vec![at + 5, (at + 2) % 5 + 5]]));
    assert_eq!(order(&covering(&[1.0; 10], &petersen)), 120);
}

#[test]
fn columns_that_only_look_alike_are_in_different_orbits() {
    // All have two rows of two entries, so refining alone does not tell the cycles apart.
    let cycles = [cycle(0, 6), cycle(6, 3), cycle(9, 3)].concat();
    assert_eq!(order(&covering(&[1.0; 12], &cycles)), 12 * 6 * 6 * 2);
}

#[test]
fn the_last_bit_of_a_cost_or_an_entry_breaks_a_symmetry() {
    let mut costs = [1.0; 7];
    costs[3] = 1f64.next_up();
    assert_eq!(order(&covering(&costs, &cycle(0, 7))), 2);
    let mut mip = covering(&[1.0; 7], &cycle(0, 7)[1..]);
    append_rows(&mut mip.problem, &[Row::at_most(vec![(0, -1.0), (1, -costs[3])], -1.0)]);
    assert_eq!(order(&mip), 1);
}
