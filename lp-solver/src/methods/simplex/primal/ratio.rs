//! The primal ratio test, with Harris's tolerance.
//!
//! Of the basic variables that block within the tolerance of the shortest step, the one with the
//! largest pivot leaves. In the first phase a variable that comes inside its bounds does not block
//! as long as the sum of the violations goes on falling.

use crate::Pricing;
use crate::methods::simplex::context::Context;
use crate::methods::simplex::state::{State, larger};
use crate::methods::simplex::vertex::Vertex;
use crate::numerics::tolerance::{
    ACCEPTABLE_PIVOT, BLAND_PIVOT_SHARE, FALLBACK_PIVOT, NEGLIGIBLE_SHARE, smallest_primal_pivot,
};

/// Over a step longer than this, even the smallest entry of the column can matter.
const LONG_STEP: f64 = 1e9;
/// A slope that has fallen to this share of its first value counts as zero.
const FLAT_SLOPE: f64 = 1e-9;
/// The share of the primal tolerance that a step may use, which leaves some for rounding.
const HARRIS_SHARE: f64 = 0.9;

/// The move of an entering variable.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub variable: usize,
    pub direction: f64,
    /// How far it can go, and where it then is.
    pub room: f64,
    pub arrival: State,
}

impl Move {
    #[inline(always)]
    pub fn improving(vertex: &Vertex, variable: usize) -> Self {
        let rises = vertex.reduced[variable] < 0.0;
        Self::to(vertex, variable, if rises { State::Upper } else { State::Lower })
    }

    /// The move to the nearer bound, or to zero if both are huge.
    pub fn to_vertex(vertex: &Vertex, variable: usize) -> Self {
        let (lower, value, upper) =
            (vertex.lower[variable], vertex.value[variable], vertex.upper[variable]);
        if State::Between.within(lower, upper) == State::Between {
            return Self {
                variable,
                direction: -value.signum(),
                room: value.abs(),
                arrival: State::Between,
            };
        }
        Self::to(
            vertex,
            variable,
            if upper - value < value - lower { State::Upper } else { State::Lower },
        )
    }

    #[inline(always)]
    fn to(vertex: &Vertex, variable: usize, arrival: State) -> Self {
        let bound =
            if arrival == State::Upper { vertex.upper[variable] } else { vertex.lower[variable] };
        let room = (bound - vertex.value[variable]).abs();
        Self { variable, direction: -arrival.direction(), room, arrival }
    }
}

/// What ends a move.
pub(super) enum Blocker {
    OwnBound,
    Basic { position: usize, side: State, step: f64 },
}

#[derive(Clone, Copy)]
struct Breakpoint {
    position: u32,
    side: State,
    size: f64,
    step: f64,
}

#[derive(Clone, Default)]
pub(super) struct RatioTest {
    /// Where variables reach the bound ahead of them.
    blocking: Vec<Breakpoint>,
    /// Where variables that are outside their bounds come inside.
    becoming_feasible: Vec<Breakpoint>,
}

impl RatioTest {
    #[inline(always)]
    pub fn choose(
        &mut self,
        context: &Context,
        entering: Move,
        is_phase_one: bool,
    ) -> Option<Blocker> {
        let mut least_pivot = smallest_primal_pivot(context.vertex.factor.updates());
        let mut limit = self.collect(context, entering, is_phase_one, least_pivot);
        if limit > LONG_STEP {
            let noise = context.vertex.column.entries().fold(1f64, |most, e| most.max(e.1.abs()));
            least_pivot = least_pivot.min(FALLBACK_PIVOT * noise);
            limit = self.collect(context, entering, is_phase_one, least_pivot);
        }
        let tied = self.blocking.iter().filter(|blocker| blocker.step <= limit);
        let mut blocker = tied.clone().copied().reduce(|a, b| if b.size > a.size { b } else { a });
        if context.pricing == Pricing::Bland
            && let Some(best) = blocker
        {
            let sound = tied.filter(|blocker| blocker.size >= BLAND_PIVOT_SHARE * best.size);
            blocker = sound
                .min_by_key(|blocker| context.vertex.heading[blocker.position as usize])
                .copied();
        }
        let blocker = blocker.filter(|_| entering.room > limit);
        let reach = blocker.map_or(entering.room, |blocker| blocker.step);
        let slope = context.vertex.reduced[entering.variable].abs();
        match self.end_of_descent(reach, slope).or(blocker) {
            Some(Breakpoint { position, side, step, .. }) => {
                Some(Blocker::Basic { position: position as usize, side, step: larger(step, 0.0) })
            }
            None => entering.room.is_finite().then_some(Blocker::OwnBound),
        }
    }

    /// Lists the breakpoints, and returns the longest step that the tolerance allows.
    #[inline(always)]
    fn collect(
        &mut self,
        context: &Context,
        entering: Move,
        is_phase_one: bool,
        least_pivot: f64,
    ) -> f64 {
        let (vertex, tolerance) = (&*context.vertex, context.tolerance.primal);
        let slack = tolerance
            * if context.pricing == Pricing::Bland { NEGLIGIBLE_SHARE } else { HARRIS_SHARE };
        self.blocking.clear();
        self.becoming_feasible.clear();
        let mut limit = entering.room;
        for (position, entry) in vertex.column.entries() {
            let (basic, size) = (&vertex.basics[position], entry.abs());
            let falls = entry * entering.direction > 0.0;
            let gaps = [basic.upper - basic.value, basic.value - basic.lower];
            let (ahead, behind) = (gaps[usize::from(falls)], gaps[usize::from(!falls)]);
            let sides = [State::Upper, State::Lower];
            let point = |side, gap: f64| Breakpoint {
                position: position as u32,
                side,
                size,
                step: gap / size,
            };
            if is_phase_one && behind < -tolerance && size > least_pivot {
                self.becoming_feasible.push(point(sides[usize::from(!falls)], -behind));
            }
            if ahead <= limit * size
                && size > least_pivot
                && ahead < f64::INFINITY
                && !(is_phase_one && ahead < -tolerance)
            {
                limit = limit.min(larger(ahead + slack, 0.0) / size);
                self.blocking.push(point(sides[usize::from(falls)], ahead));
            }
        }
        limit
    }

    /// The breakpoint before `reach` at which the sum of the violations stops falling, if there is one.
    #[inline(always)]
    fn end_of_descent(&mut self, reach: f64, mut slope: f64) -> Option<Breakpoint> {
        self.becoming_feasible.retain(|point| point.step < reach);
        if self.becoming_feasible.is_empty() {
            return None;
        }
        self.becoming_feasible.sort_unstable_by(|a, b| a.step.total_cmp(&b.step));
        let flat = FLAT_SLOPE * slope;
        let turning = self.becoming_feasible.iter().position(|point| {
            slope -= point.size;
            slope <= flat
        });
        let passed = &self.becoming_feasible
            [..=turning.or(reach.is_infinite().then(|| self.becoming_feasible.len() - 1))?];
        let largest = passed.iter().fold(0f64, |largest, point| largest.max(point.size));
        passed.iter().rfind(|point| point.size >= ACCEPTABLE_PIVOT * largest).copied()
    }
}
