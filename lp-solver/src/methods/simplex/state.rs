//! The state of a variable: basic, or nonbasic at or between its bounds.

/// A nonbasic variable is not put at a bound beyond this if it has a choice, as the rounding errors
/// of so large a value would exceed the primal tolerance.
pub(super) const HUGE_BOUND: f64 = 1e10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum State {
    Lower,
    Upper,
    /// Nonbasic and between its bounds: free at zero, or superbasic.
    Between,
    Fixed,
    Basic,
}

impl State {
    /// The place for a variable that is not basic: `self` if its bounds allow, else the bound
    /// nearest to zero.
    #[inline]
    pub fn within(self, lower: f64, upper: f64) -> Self {
        match self {
            _ if lower == upper => Self::Fixed,
            Self::Lower if lower.is_finite() => self,
            Self::Upper if upper.is_finite() => self,
            _ if lower < -HUGE_BOUND && upper > HUGE_BOUND => Self::Between,
            _ if lower.abs() <= upper.abs() => Self::Lower,
            _ => Self::Upper,
        }
    }

    #[inline(always)]
    pub fn can_enter(self) -> bool {
        matches!(self, Self::Lower | Self::Upper | Self::Between)
    }

    /// The sign of a move away from the bound, or zero.
    #[inline(always)]
    pub fn direction(self) -> f64 {
        [1.0, -1.0, 0.0, 0.0, 0.0][self as usize]
    }

    /// How fast a move that is allowed lowers a sum with this `slope`; not positive if none does.
    #[inline(always)]
    pub fn descent(self, slope: f64) -> f64 {
        if self == Self::Between { slope.abs() } else { -self.direction() * slope }
    }
}

/// A basic variable, with all that the choice of a row reads in one place.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct BasicVariable {
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
    /// The squared length of its row of the basis's inverse, or an estimate.
    pub weight: f64,
}

impl BasicVariable {
    pub const NEW: Self = Self { value: 0.0, lower: 0.0, upper: 0.0, weight: 1.0 };

    /// How far it is outside its bounds; not positive if it is inside.
    #[inline(always)]
    pub fn violation(&self) -> f64 {
        larger(self.lower - self.value, self.value - self.upper)
    }

    #[inline(always)]
    pub fn is_nearer_lower(&self) -> bool {
        self.value - self.lower < self.upper - self.value
    }
}

/// `f64::max` without its care for NaN, which costs three instructions in the inner loops.
#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
