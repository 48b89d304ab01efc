//! Pairs of bounds, and their two sides.

use crate::BasisStatus;

/// Two bounds that differ by this share of the terms that made them are the same bound: some
/// hundreds of units in the last place. Presolve has no absolute tolerance, which would mean
/// something else in every unit of measure; a closer difference is left to the simplex.
pub(super) const ROUNDING: f64 = 1e-13;

/// A finite bound beyond this usually stands for "none", and would wipe out the digits of
/// whatever it is added to.
pub(super) const HUGE: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    /// The side that the sign of a dual or a reduced cost selects: the lower one if it is positive.
    pub fn of_sign(weight: f64) -> Self {
        Self::Lower.times(weight)
    }

    pub fn opposite(self) -> Self {
        self.times(-1.0)
    }

    /// The side that this one becomes when its interval is multiplied by `factor`.
    #[inline]
    pub fn times(self, factor: f64) -> Self {
        if (self == Self::Lower) == (factor >= 0.0) { Self::Lower } else { Self::Upper }
    }

    /// The sign of a step out of the interval through this side.
    #[inline]
    pub fn outward(self) -> f64 {
        if self == Self::Lower { -1.0 } else { 1.0 }
    }

    pub fn status(self) -> BasisStatus {
        if self == Self::Lower { BasisStatus::AtLower } else { BasisStatus::AtUpper }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Interval([f64; 2]);

impl Interval {
    pub const ALL: Self = Self([f64::NEG_INFINITY, f64::INFINITY]);

    pub fn new(lower: f64, upper: f64) -> Self {
        Self([lower, upper])
    }

    pub fn point(value: f64) -> Self {
        Self([value; 2])
    }

    pub fn lower(self) -> f64 {
        self.0[0]
    }

    pub fn upper(self) -> f64 {
        self.0[1]
    }

    pub fn is_point(self) -> bool {
        self.lower() == self.upper()
    }

    #[inline]
    pub fn has(self, side: Side) -> bool {
        self[side].is_finite()
    }

    pub fn has_huge_bound(self) -> bool {
        self.0.iter().any(|bound| bound.is_finite() && bound.abs() > HUGE)
    }

    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self(self.0.map(change))
    }

    #[inline]
    pub fn times(self, factor: f64) -> Self {
        self.map(|bound| bound * factor).swapped_if(factor < 0.0)
    }

    pub fn over(self, divisor: f64) -> Self {
        self.map(|bound| bound / divisor).swapped_if(divisor < 0.0)
    }

    #[inline]
    fn swapped_if(self, swap: bool) -> Self {
        if swap { Self([self.0[1], self.0[0]]) } else { self }
    }

    /// All sums of a member of each.
    pub fn plus(self, other: Self) -> Self {
        Self(Side::BOTH.map(|side| {
            let sum = self[side] + other[side];
            if sum.abs() < ROUNDING * self[side].abs() && sum.is_finite() { 0.0 } else { sum }
        }))
    }

    /// The side that `value` lies beyond.
    pub fn passed_by(self, value: f64) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| side.outward() * (value - self[side]) > 0.0)
    }

    /// Where a nonbasic variable rests if nothing pushes it: at the bound nearer to zero.
    pub fn rest(self) -> (f64, BasisStatus) {
        let side = if self.lower().abs() <= self.upper().abs() { Side::Lower } else { Side::Upper };
        if self.has(side) { (self[side], side.status()) } else { (0.0, BasisStatus::Free) }
    }

    /// The intersection, and for each side whether `other` gave it; `None` if it is empty.
    /// `size` is that of the terms that made `other`.
    pub fn meet(self, other: Self, size: f64) -> Option<(Self, [bool; 2])> {
        let noise = |bound: f64| ROUNDING * (size + bound.abs());
        let taken = Side::BOTH.map(|side| {
            other.has(side) && side.outward() * (self[side] - other[side]) > noise(other[side])
        });
        let mut met = self;
        for side in Side::BOTH.into_iter().filter(|&side| taken[side as usize]) {
            let across = met[side.opposite()];
            let width = side.outward() * (other[side] - across);
            if width < -noise(other[side]) {
                return None;
            }
            met[side] = if width <= noise(other[side]) { across } else { other[side] };
        }
        Some((met, taken))
    }
}

impl std::ops::Index<Side> for Interval {
    type Output = f64;

    #[inline]
    fn index(&self, side: Side) -> &f64 {
        &self.0[side as usize]
    }
}

impl std::ops::IndexMut<Side> for Interval {
    fn index_mut(&mut self, side: Side) -> &mut f64 {
        &mut self.0[side as usize]
    }
}
