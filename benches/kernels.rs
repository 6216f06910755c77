//! Multiply-adds a second of each vector kernel: `cargo bench --features bench-internals --bench kernels`.

use std::hint::black_box;

use brieskorn::kernel::{Kernel, Modulus};
use criterion::{Criterion, Throughput};

const PRIME: u64 = (1 << 50) - 27;
/// A panel of a matrix product: this many rows of this width.
const ROWS: usize = 256;
const WIDTH: usize = 64;
const LONG_ROW: usize = 1024;

fn main() {
    let (mut criterion, modulus) = (Criterion::default().configure_from_args(), Modulus::new(PRIME));
    let entries: Vec<u64> = std::iter::successors(Some(3), |&entry| Some(modulus.mul(entry, 0x1234_5678_9ABC)))
        .take(ROWS * WIDTH)
        .collect();
    let terms: Vec<(u64, usize)> = (0..ROWS).map(|row| (entries[row], row * WIDTH)).collect();
    let mut row = entries[..LONG_ROW].to_vec();
    for kernel in Kernel::available() {
        let mut group = criterion.benchmark_group(kernel.name());
        group.throughput(Throughput::Elements(LONG_ROW as u64)).bench_function("row update", |bencher| {
            bencher.iter(|| kernel.add_scaled(&modulus, black_box(&mut row), black_box(entries[7]), &entries));
        });
        group.throughput(Throughput::Elements((ROWS * WIDTH) as u64)).bench_function("matrix product", |bencher| {
            bencher.iter(|| kernel.add_combination(&modulus, black_box(&mut row[..WIDTH]), &terms, &entries));
        });
    }
    criterion.final_summary();
}
