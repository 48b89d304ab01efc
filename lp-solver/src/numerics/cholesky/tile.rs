//! The innermost loop of the factorisation: a block of a product that stays in registers.
//!
//! It is written with intrinsics, as the compiler leaves the plain loop scalar. Both versions fuse
//! the same operations in the same order.

/// The columns of a tile: two vector registers.
pub(super) const STRIP: usize = 8;

/// The rows of a full tile. Twelve sums hide the latency of a fused multiply-add, and leave enough
/// of sixteen registers for the factors.
pub(super) const TILE_ROWS: usize = 6;

/// The product of the start of each of `rows` with `strip`, a matrix stored by rows.
#[inline(always)]
pub(super) fn tile<const M: usize>(rows: [&[f64]; M], strip: &[[f64; STRIP]]) -> [[f64; STRIP]; M] {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        // SAFETY: the processor has both features.
        return unsafe { with_avx2(rows, strip) };
    }
    portable(rows, strip)
}

/// Asks for the cache line of `number`, without waiting for it.
#[inline(always)]
pub(super) fn prefetch(number: &f64) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every such processor has SSE, and a hint changes no memory.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(number).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = number;
}

fn portable<const M: usize>(rows: [&[f64]; M], strip: &[[f64; STRIP]]) -> [[f64; STRIP]; M] {
    let mut sums = [[0.0; STRIP]; M];
    for (depth, factors) in strip.iter().enumerate() {
        for (sums, row) in sums.iter_mut().zip(rows) {
            for (sum, factor) in sums.iter_mut().zip(factors) {
                // WebAssembly has no fused instruction, and emulating one is too slow.
                *sum = match cfg!(target_family = "wasm") {
                    true => row[depth] * factor + *sum,
                    false => row[depth].mul_add(*factor, *sum),
                };
            }
        }
    }
    sums
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma")]
#[inline]
fn with_avx2<const M: usize>(rows: [&[f64]; M], strip: &[[f64; STRIP]]) -> [[f64; STRIP]; M] {
    use std::arch::x86_64::*;

    assert!(rows.iter().all(|row| row.len() >= strip.len()));
    let mut sums = [[_mm256_setzero_pd(); 2]; M];
    for (depth, &[a, b, c, d, e, f, g, h]) in strip.iter().enumerate() {
        let (low, high) = (_mm256_setr_pd(a, b, c, d), _mm256_setr_pd(e, f, g, h));
        // Written out, so that the sums stay in registers at any level of optimisation.
        macro_rules! add_rows {
            ($($at:literal)*) => {$(
                if let (Some(row), Some([left, right])) = (rows.get($at), sums.get_mut($at)) {
                    // SAFETY: each row is as long as the strip.
                    let entry = _mm256_set1_pd(unsafe { *row.get_unchecked(depth) });
                    *left = _mm256_fmadd_pd(entry, low, *left);
                    *right = _mm256_fmadd_pd(entry, high, *right);
                }
            )*};
        }
        const { assert!(M <= 6) };
        add_rows!(0 1 2 3 4 5);
    }
    // SAFETY: two vectors are eight numbers.
    unsafe { std::mem::transmute_copy(&sums) }
}

#[cfg(test)]
#[test]
fn every_processor_gives_the_same_bits() {
    let mut random = crate::numerics::random::Random::new(1);
    let rows = [(); TILE_ROWS].map(|()| [(); 19].map(|()| random.unit()));
    let strip = [(); 17].map(|()| [(); STRIP].map(|()| random.unit()));
    let rows = rows.each_ref().map(|row| &row[..]);
    assert_eq!(tile(rows, &strip), portable(rows, &strip));
}
