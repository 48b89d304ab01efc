//! The point that is to be cut off, with the bounds that hold in the whole tree.
//!
//! Variables are the columns, and after them the activities of the LP's rows.

use std::sync::Arc;

use super::implications::Implications;
use crate::integer::domain::{Domain, Side};
use crate::integer::lp::SharedRow;
use crate::integer::mip::{Mip, Row};
use crate::integer::numbers::{HUGE, INTEGRALITY, fractionality};

/// A bound on a column of `constant + slope * switch`, where the switch is an integer column.
#[derive(Clone, Copy)]
pub(super) struct VariableBound {
    pub switch: usize,
    pub slope: f64,
    pub constant: f64,
}

/// How a variable is measured from one of its bounds.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    /// Infinite if there is no such bound.
    pub distance: f64,
    /// If this is nearer than the simple bound, or as near.
    pub variable: Option<VariableBound>,
}

pub(super) struct View<'v> {
    pub mip: &'v Mip,
    pub rows: &'v [Arc<SharedRow>],
    pub columns: usize,
    pub values: Vec<f64>,
    pub bounds: Vec<[f64; 2]>,
    pub integer: Vec<bool>,
    pub anchors: Vec<[Anchor; 2]>,
}

impl<'v> View<'v> {
    pub fn new(
        mip: &'v Mip,
        domain: &Domain,
        rows: &'v [Arc<SharedRow>],
        point: &[f64],
        implications: &Implications,
    ) -> Self {
        let (columns, mut values, mut integer) = (point.len(), point.to_vec(), mip.integer.clone());
        let mut bounds: Vec<_> = (0..columns).map(|column| domain.global_bounds(column)).collect();
        for shared in rows {
            let Row { lower, upper, ref entries } = shared.row;
            values.push(entries.iter().map(|&(column, entry)| entry * point[column]).sum());
            bounds.push([lower, upper]);
            let is_whole = |side: f64| side.is_infinite() || side.fract() == 0.0;
            integer.push(shared.is_whole && is_whole(lower) && is_whole(upper));
        }
        let anchor = |(value, bounds): (&f64, &[f64; 2])| {
            bounds.map(|bound| Anchor {
                distance: if bound.abs() < HUGE / 100.0 {
                    (value - bound).abs()
                } else {
                    f64::INFINITY
                },
                variable: None,
            })
        };
        let anchors = values.iter().zip(&bounds).map(anchor).collect();
        let mut view = Self { mip, rows, columns, values, bounds, integer, anchors };
        rows.iter().filter(|it| it.cut.is_none()).for_each(|it| view.read_variable_bound(&it.row));
        for (literal, implied) in implications.iter().filter(|it| domain.is_binary(it.0.column())) {
            for bound in implied.iter().filter(|bound| !mip.integer[bound.column()]) {
                let other = view.bounds[bound.column()][bound.side as usize];
                let [zero, one] = if literal.side == Side::Lower {
                    [other, bound.value]
                } else {
                    [bound.value, other]
                };
                if other.abs() < HUGE / 1e4 && bound.side.sign() * (other - bound.value) > 0.0 {
                    let found = VariableBound {
                        switch: literal.column(),
                        slope: one - zero,
                        constant: zero,
                    };
                    view.offer(bound.column(), bound.side, found);
                }
            }
        }
        view
    }

    fn read_variable_bound(&mut self, row: &Row) {
        let [one, other] = row.entries[..] else { return };
        let (own, switch) = if self.integer[one.0] { (other, one) } else { (one, other) };
        if self.integer[own.0] || !self.integer[switch.0] {
            return;
        }
        for (limit, sign) in
            [(row.lower, 1.0), (row.upper, -1.0)].into_iter().filter(|it| it.0.is_finite())
        {
            let found = VariableBound {
                switch: switch.0,
                slope: -switch.1 / own.1,
                constant: limit / own.1,
            };
            self.offer(own.0, Side::of_least(sign * own.1), found);
        }
    }

    fn offer(&mut self, column: usize, side: Side, bound: VariableBound) {
        let level = bound.constant + bound.slope * self.values[bound.switch];
        let distance = (side.sign() * (level - self.values[column])).max(0.0);
        let is_fractional = self.is_fractional(bound.switch);
        let anchor = &mut self.anchors[column][side as usize];
        let wins_tie = anchor.variable.is_none() || is_fractional;
        if distance < anchor.distance + if wins_tie { 1e-9 } else { -1e-9 } {
            *anchor = Anchor { distance, variable: Some(bound) };
        }
    }

    pub fn is_fractional(&self, variable: usize) -> bool {
        self.integer[variable] && fractionality(self.values[variable]) > INTEGRALITY
    }

    pub fn is_binary(&self, column: usize) -> bool {
        self.integer[column] && self.bounds[column] == [0.0, 1.0]
    }

    /// How far a variable is from its nearest bound.
    pub fn distance(&self, variable: usize) -> f64 {
        self.anchors[variable][0].distance.min(self.anchors[variable][1].distance)
    }
}
