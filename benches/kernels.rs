//! Multiply-adds a second of each vector kernel: `cargo bench --features bench-internals --bench kernels`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use brieskorn::kernel::{Kernel, Modulus};

const PRIME: u64 = (1 << 50) - 27;
/// A panel of a matrix product: this many rows of this width.
const ROWS: usize = 256;
const WIDTH: usize = 64;
const LONG_ROW: usize = 1024;

/// Billions of operations a second, as the median of several batches of calls.
fn rate(operations: usize, mut call: impl FnMut()) -> f64 {
    let mut batch = || {
        let start = Instant::now();
        let mut calls = 0;
        while start.elapsed() < Duration::from_millis(100) {
            (0..100).for_each(|_| call());
            calls += 100;
        }
        (calls * operations) as f64 / start.elapsed().as_secs_f64() / 1e9
    };
    let mut rates: [f64; 15] = std::array::from_fn(|_| batch());
    rates.sort_by(f64::total_cmp);
    rates[rates.len() / 2]
}

fn main() {
    let modulus = Modulus::new(PRIME);
    let entries: Vec<u64> = std::iter::successors(Some(3), |&entry| Some(modulus.mul(entry, 0x1234_5678_9ABC)))
        .take(ROWS * WIDTH)
        .collect();
    let terms: Vec<(u64, usize)> = (0..ROWS).map(|row| (entries[row], row * WIDTH)).collect();
    let mut row = entries[..LONG_ROW].to_vec();
    for kernel in Kernel::available() {
        let update =
            rate(LONG_ROW, || kernel.add_scaled(&modulus, black_box(&mut row), black_box(entries[7]), &entries));
        let product =
            rate(ROWS * WIDTH, || kernel.add_combination(&modulus, black_box(&mut row[..WIDTH]), &terms, &entries));
        println!("{:<10} row update {update:.2} G/s, matrix product {product:.2} G/s", kernel.name());
    }
}
