//! Multiply-adds a second of each vector kernel, and of whole computations:
//! `cargo bench --features bench-internals --bench kernels`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use brieskorn::Germ;
use brieskorn::kernel::{Kernel, Modulus, PRODUCTS};

const PRIME: u64 = (1 << 50) - 27;
/// A panel of a matrix product: this many rows of this width.
const ROWS: usize = 256;
const WIDTH: usize = 64;
const LONG_ROW: usize = 1024;
const GERMS: [&str; 3] = [
    "(x+2y+3z)^11+x^11+y^11+z^11+(x-y+2z)^12",
    "(x+2y+3z)^14+x^14+y^14+z^14+(x-y+2z)^15",
    "x^11+y^12+z^13+3x^4y^3z^2-2x^2y^5z^3+5xy^2z^7+x^6y^4",
];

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

/// The same for the b-function of a germ, on one thread.
fn rate_at(f: &str) -> f64 {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread can be made");
    pool.install(|| {
        let start = Instant::now();
        Germ::parse(f).expect("it is a germ").bernstein_sato().expect("it is isolated");
        PRODUCTS.get() as f64 / start.elapsed().as_secs_f64() / 1e9
    })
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
    for f in GERMS {
        println!("{f}: {:.2} G/s", rate_at(f));
    }
}
