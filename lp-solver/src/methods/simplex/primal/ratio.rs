//! The primal ratio test, with Harris's tolerance.
//!
//! Of the basic variables that block within the tolerance of the shortest step, the one with the
//! largest pivot leaves. In the first phase a variable that comes inside its bounds does not block
//! as long as the sum of the violations goes on falling.

use crate::Pricing;
use crate::methods::simplex::run::Run;
use crate::methods::simplex::state::{State, larger};
use crate::methods::simplex::vertex::Vertex;

/// The least pivot that is tried when fresh factors offer no other.
const LAST_RESORT_PIVOT: f64 = 1e-12;
/// A shorter step is taken if the longest has a pivot below this share of the best one passed.
const ACCEPTABLE_PIVOT: f64 = 0.1;

/// A variable on its way from where it rests.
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
    pub fn downhill(vertex: &Vertex, variable: usize) -> Self {
        let rises = vertex.reduced[variable] < 0.0;
        Self::to(vertex, variable, if rises { State::Upper } else { State::Lower })
    }

    /// The move to the nearer bound, or to zero if both are far.
    pub fn to_rest(vertex: &Vertex, variable: usize) -> Self {
        let (lower, value, upper) =
            (vertex.lower[variable], vertex.value[variable], vertex.upper[variable]);
        if State::Loose.within(lower, upper) == State::Loose {
            return Self {
                variable,
                direction: -value.signum(),
                room: value.abs(),
                arrival: State::Loose,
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
pub(super) enum Block {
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
    walls: Vec<Breakpoint>,
    /// Where variables that are outside their bounds come inside.
    doors: Vec<Breakpoint>,
}

impl RatioTest {
    #[inline(always)]
    pub fn choose(&mut self, run: &Run, entering: Move, is_phase_one: bool) -> Option<Block> {
        // Rounding errors grow with the updates, and so does what could be one.
        let updates = run.vertex.factor.updates();
        let mut least_pivot = if updates < 10 { 1e-9 } else { 1e-7 };
        let mut limit = self.collect(run, entering, is_phase_one, least_pivot);
        if limit > 1e9 {
            // Over so long a step even the least entry matters.
            let noise = run.vertex.column.entries().fold(1f64, |most, e| most.max(e.1.abs()));
            least_pivot = least_pivot.min(LAST_RESORT_PIVOT * noise);
            limit = self.collect(run, entering, is_phase_one, least_pivot);
        }
        let tied = self.walls.iter().filter(|wall| wall.step <= limit);
        let mut wall = tied.clone().copied().reduce(|a, b| if b.size > a.size { b } else { a });
        if run.pricing == Pricing::Bland
            && let Some(best) = wall
        {
            let sound = tied.filter(|wall| wall.size >= 1e-3 * best.size);
            wall = sound.min_by_key(|wall| run.vertex.basic[wall.position as usize]).copied();
        }
        let wall = wall.filter(|_| entering.room > limit);
        let reach = wall.map_or(entering.room, |wall| wall.step);
        let slope = run.vertex.reduced[entering.variable].abs();
        match self.last_door(reach, slope).or(wall) {
            Some(Breakpoint { position, side, step, .. }) => {
                Some(Block::Basic { position: position as usize, side, step: larger(step, 0.0) })
            }
            None => entering.room.is_finite().then_some(Block::OwnBound),
        }
    }

    /// Lists the breakpoints, and returns the longest step that the tolerance allows.
    #[inline(always)]
    fn collect(&mut self, run: &Run, entering: Move, is_phase_one: bool, least_pivot: f64) -> f64 {
        let (vertex, tolerance) = (&*run.vertex, run.tolerance.primal);
        let slack = tolerance * if run.pricing == Pricing::Bland { 1e-3 } else { 0.9 };
        self.walls.clear();
        self.doors.clear();
        let mut limit = entering.room;
        for (position, entry) in vertex.column.entries() {
            let (member, size) = (&vertex.members[position], entry.abs());
            let falls = entry * entering.direction > 0.0;
            let gaps = [member.upper - member.value, member.value - member.lower];
            let (ahead, behind) = (gaps[usize::from(falls)], gaps[usize::from(!falls)]);
            let sides = [State::Upper, State::Lower];
            let point = |side, gap: f64| Breakpoint {
                position: position as u32,
                side,
                size,
                step: gap / size,
            };
            if is_phase_one && behind < -tolerance && size > least_pivot {
                self.doors.push(point(sides[usize::from(!falls)], -behind));
            }
            if ahead <= limit * size
                && size > least_pivot
                && ahead < f64::INFINITY
                && !(is_phase_one && ahead < -tolerance)
            {
                limit = limit.min(larger(ahead + slack, 0.0) / size);
                self.walls.push(point(sides[usize::from(falls)], ahead));
            }
        }
        limit
    }

    /// The door before `reach` at which the sum of the violations stops falling, if there is one.
    #[inline(always)]
    fn last_door(&mut self, reach: f64, mut slope: f64) -> Option<Breakpoint> {
        self.doors.retain(|door| door.step < reach);
        if self.doors.is_empty() {
            return None;
        }
        self.doors.sort_unstable_by(|a, b| a.step.total_cmp(&b.step));
        let flat = 1e-9 * slope;
        let turning = self.doors.iter().position(|door| {
            slope -= door.size;
            slope <= flat
        });
        let passed =
            &self.doors[..=turning.or(reach.is_infinite().then(|| self.doors.len() - 1))?];
        let largest = passed.iter().fold(0f64, |largest, door| largest.max(door.size));
        passed.iter().rfind(|door| door.size >= ACCEPTABLE_PIVOT * largest).copied()
    }
}
