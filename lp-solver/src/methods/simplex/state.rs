//! Where a variable is.

/// A bound beyond this is not a place to rest by choice: its size would drown the other values.
pub(super) const FAR: f64 = 1e10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Lower,
    Upper,
    /// Not basic, and between its bounds.
    Loose,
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
            _ if lower < -FAR && upper > FAR => Self::Loose,
            _ if lower.abs() <= upper.abs() => Self::Lower,
            _ => Self::Upper,
        }
    }

    #[inline(always)]
    pub fn can_enter(self) -> bool {
        matches!(self, Self::Lower | Self::Upper | Self::Loose)
    }

    /// The way off the bound, or zero.
    #[inline(always)]
    pub fn direction(self) -> f64 {
        [1.0, -1.0, 0.0, 0.0, 0.0][self as usize]
    }

    /// How fast a move that is allowed lowers a sum with this `slope`; not positive if none does.
    #[inline(always)]
    pub fn descent(self, slope: f64) -> f64 {
        if self == Self::Loose { slope.abs() } else { -self.direction() * slope }
    }
}

/// A basic variable, with all that the choice of a row reads in one place.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct Member {
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
    /// The squared length of its row of the basis's inverse, or an estimate.
    pub weight: f64,
}

impl Member {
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
