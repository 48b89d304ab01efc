//! The list of the finite bounds, each of which has a slack and a multiplier.

use super::parts::Part;

/// The finite bounds of the variables that are not fixed, each as `sign * (variable - bound) >= 0`.
#[derive(Default)]
pub(super) struct Sides {
    pub variable: Vec<u32>,
    pub sign: Vec<f64>,
    pub bound: Vec<f64>,
}

impl Sides {
    pub fn of(lower: &[f64], upper: &[f64]) -> Self {
        let mut sides = Self::default();
        for (variable, (&lower, &upper)) in (0..).zip(lower.iter().zip(upper)) {
            for (sign, bound) in [(1.0, lower), (-1.0, upper)] {
                if bound.is_finite() && lower != upper {
                    sides.variable.push(variable);
                    sides.sign.push(sign);
                    sides.bound.push(bound);
                }
            }
        }
        sides
    }

    pub fn len(&self) -> usize {
        self.variable.len()
    }

    /// The variable and the sign of each.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (usize, f64)> {
        self.variable.iter().zip(&self.sign).map(|(&variable, &sign)| (variable as usize, sign))
    }

    /// For each side of a `part`, the place of its variable in the part, and its sign.
    #[inline]
    pub fn within(&self, part: &Part) -> impl Iterator<Item = (usize, f64)> {
        let (first, signs) = (part.variables.start, &self.sign[part.sides.clone()]);
        let places = self.variable[part.sides.clone()].iter().map(move |&it| it as usize - first);
        places.zip(signs.iter().copied())
    }
}
