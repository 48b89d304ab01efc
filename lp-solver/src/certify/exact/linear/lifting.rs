//! Dixon's p-adic lifting.
//!
//! Each solve modulo the prime `p` gives one more digit of the solution in base `p`. Now and then
//! a random combination of its entries is tried for a fraction. Once that succeeds, its denominator
//! is nearly that of all entries. So the time follows the size of the solution, which is often far
//! below Hadamard's bound. A solution counts only after it has been multiplied back.

use super::field::Field;
use super::lu::Lu;
use super::reconstruction::{Radix, reconstruct};
use super::{Deficiency, Entry};
use crate::certify::exact::integer::{bits, product_work, words};
use crate::certify::exact::work::{Budget, Halt};
use crate::numerics::random::Random;
use dashu_int::IBig;

pub(super) struct Lifter {
    lu: Lu,
    /// The `[row, column]` and value of the entries that fit a machine word, and of the others.
    short: Vec<([u32; 2], i64)>,
    long: Vec<([u32; 2], IBig)>,
}

impl Lifter {
    pub fn new(
        size: usize,
        entries: &[Entry<'_>],
        field: Field,
        budget: &mut Budget,
    ) -> Result<Result<Self, Deficiency>, Halt> {
        let (mut short, mut long) = (Vec::with_capacity(entries.len()), Vec::new());
        for &(row, column, value) in entries {
            let place = [row as u32, column as u32];
            match i64::try_from(value) {
                Ok(value) => short.push((place, value)),
                Err(_) => long.push((place, value.clone())),
            }
        }
        Ok(Lu::new(size, entries, field, budget)?.map(|lu| Self { lu, short, long }))
    }

    /// The numerators of the solution, and their denominator.
    pub fn solve(
        &self,
        sides: &[IBig],
        is_transposed: bool,
        budget: &mut Budget,
    ) -> Result<(Vec<IBig>, IBig), Halt> {
        let (mut residual, mut digits) = (sides.to_vec(), Vec::new());
        let (mut radix, mut random) = (Radix::new(self.lu.field.prime), Random::new(1));
        let mut wanted = 2 + sides.iter().map(words).max().unwrap_or(0);
        loop {
            while digits.len() < wanted {
                digits.push(self.next_digits(&mut residual, is_transposed, budget)?);
            }
            if let Some(solution) = fractions(&digits, &mut radix, &mut random, budget)?
                && self.solves(&solution, sides, is_transposed, budget)?
            {
                return Ok(solution);
            }
            wanted += 1 + wanted / 4;
        }
    }

    /// Solves modulo the prime, and leaves in `residual` the sides for the remaining digits.
    fn next_digits(
        &self,
        residual: &mut [IBig],
        is_transposed: bool,
        budget: &mut Budget,
    ) -> Result<Vec<u64>, Halt> {
        let (field, to, from) = (self.lu.field, is_transposed as usize, !is_transposed as usize);
        let mut residues: Vec<u64> = residual.iter().map(|side| field.residue(side)).collect();
        let digits = self.lu.solve(&mut residues, is_transposed);
        let mut sums = vec![0i128; residual.len()];
        for &(place, value) in &self.short {
            let product = i128::from(value) * i128::from(digits[place[from] as usize] as i64);
            let at = place[to] as usize;
            match sums[at].checked_add(product) {
                Some(sum) => sums[at] = sum,
                None => residual[at] -= product,
            }
        }
        let mut work = 2 * (self.lu.nonzeros + self.short.len());
        for (place, value) in &self.long {
            residual[place[to] as usize] -= value * digits[place[from] as usize];
            work += 50 + 2 * words(value);
        }
        for (side, sum) in residual.iter_mut().zip(sums) {
            *side = (std::mem::take(side) - sum) / field.prime;
            work += 60 + 8 * words(side);
        }
        budget.spend(work)?;
        Ok(digits)
    }

    fn solves(
        &self,
        (numerators, denominator): &(Vec<IBig>, IBig),
        sides: &[IBig],
        is_transposed: bool,
        budget: &mut Budget,
    ) -> Result<bool, Halt> {
        let (to, from) = (is_transposed as usize, !is_transposed as usize);
        let mut sums = vec![IBig::ZERO; sides.len()];
        let short = self.short.iter().map(|&(place, value)| (place, IBig::from(value)));
        for (place, value) in short.chain(self.long.iter().cloned()) {
            let numerator = &numerators[place[from] as usize];
            budget.spend(2 * product_work(words(&value), words(numerator)))?;
            sums[place[to] as usize] += value * numerator;
        }
        for (sum, side) in sums.into_iter().zip(sides) {
            budget.spend(product_work(words(side), words(denominator)))?;
            if sum != side * denominator {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The numerators and the denominator that `digits` seem to stand for, if they are enough.
fn fractions(
    digits: &[Vec<u64>],
    radix: &mut Radix,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<(Vec<IBig>, IBig)>, Halt> {
    let size = digits[0].len();
    let weights: Vec<u128> = (0..size).map(|_| 1 + random.below(1 << 20) as u128).collect();
    let mut column = Vec::with_capacity(digits.len());
    for digits in digits {
        budget.spend(size)?;
        column.push(digits.iter().zip(&weights).map(|(&it, weight)| u128::from(it) * weight).sum());
    }
    let modulus = radix.power(digits.len());
    let combination = radix.number(&column, budget)? % &modulus;
    let Some((numerator, mut denominator)) = reconstruct(combination, &modulus, budget)? else {
        return Ok(None);
    };

    // The other numerators are no longer than this one, so fewer digits determine them.
    let digits = &digits[..digits.len().min(bits(&numerator) / 61 + 3)];
    let modulus = radix.power(digits.len());
    let mut numerators: Vec<IBig> = Vec::with_capacity(size);
    for at in 0..size {
        column.clear();
        column.extend(digits.iter().map(|digits| u128::from(digits[at])));
        let number = radix.number(&column, budget)?;
        budget.spend(3 * product_work(words(&number), words(&denominator)))?;
        let scaled = number * &denominator % &modulus;
        let Some((numerator, missing)) = reconstruct(scaled, &modulus, budget)? else {
            return Ok(None);
        };
        if !missing.is_one() {
            budget.spend(at * product_work(words(&modulus), words(&missing)))?;
            numerators.iter_mut().for_each(|earlier| *earlier *= &missing);
            denominator *= missing;
        }
        numerators.push(numerator);
    }
    Ok(Some((numerators, denominator)))
}
