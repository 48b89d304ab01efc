//! Once its buffers have grown, the engine pivots without the allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use lp_solver::methods::simplex::{Algorithm, Simplex, Status};
use lp_solver::numerics::random::Random;
use lp_solver::{Control, Settings};

use crate::models;

thread_local!(static ALLOCATIONS: Cell<u64> = const { Cell::new(0) });

struct Counting;

// SAFETY: every request goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn warm_solves_hardly_allocate() {
    let mut random = Random::new(9);
    let mut problem = models::partitioning(&mut random, 40, 300);
    problem.column_upper.fill(1.0);
    let mut simplex = Simplex::new(&problem, &Settings::default());
    let mut solve_often = |simplex: &mut Simplex| {
        let before = (ALLOCATIONS.get(), simplex.iterations());
        for algorithm in [Algorithm::Primal, Algorithm::Dual].into_iter().cycle().take(60) {
            problem.cost.iter_mut().for_each(|cost| *cost = random.unit());
            simplex.set_costs(&problem.cost);
            assert_eq!(simplex.solve(algorithm, &Control::default()), Status::Optimal);
        }
        (ALLOCATIONS.get() - before.0, simplex.iterations() - before.1)
    };
    solve_often(&mut simplex);
    let (allocations, pivots) = solve_often(&mut simplex);
    assert!(200 * allocations < pivots, "{allocations} allocations in {pivots} pivots");
}
