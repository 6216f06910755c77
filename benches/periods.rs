//! `bl periods` beside the usual way to guess an operator: `cargo bench --bench periods`.
//!
//! The baseline multiplies out the powers of F modulo one prime, and fits an operator by linear algebra. It is told the
//! order and the degree, and it needs only half of the powers, since CT(Fᵃ⁺ᵇ) is a sum of products of their
//! coefficients. Its operator must be that of `bl`.

#[expect(dead_code, reason = "this benchmark writes no script")]
mod process;

use std::time::Instant;

use process::{BL, peak_memory, time};
use serde_json::Value;
use serde_json::value::RawValue;

const PRIME: u64 = 2_147_483_629;
/// The baseline is stopped after this many seconds, or if a power would have more coefficients than fit in 2 GiB.
const CAP: f64 = 30.0;
const MOST_COEFFICIENTS: usize = 1 << 27;
const SPARE_TERMS: usize = 10;

/// Each has the normalised volume of its Newton polytope.
const CASES: [(&str, usize); 15] = [
    ("x+y+1/(x*y)", 3),
    ("(1+x+y)*(1+4/x+9/y)", 6),
    ("x^2+y+3*x*y+5/x+7/y^2+x", 10),
    ("x^2+y^2+3*x*y+5/x^2+7/y^2+x+1/y", 16),
    ("x^3+y^2+3*x*y+5/x^2+7/y^2+x+1/y", 20),
    ("x^3+y^3+3*x*y+5/x^2+7/y^2+x+1/y", 25),
    ("x+2*y+3*z+1/x+1/y+1/z+x*y+y*z", 12),
    ("(1+x+y+z)*(1+2/x+3/y+5/z)", 20),
    ("(1+x+y+z)^4/(x*y*z)", 64),
    ("(1+x+y+z)^6/(x*y*z)", 216),
    ("x+y+z+w+1/x+1/y+1/z+1/w", 16),
    ("(1+x+y+z+w)*(1+1/x+1/y+1/z+1/w)", 70),
    ("(1+x+y+z+w)*(1+1/x+1/y+2/z+3/w)", 70),
    ("(1+x+y+z+w)*(1+2/x+3/y+5/z+7/w)", 70),
    ("(1+x+y+z+w)^5/(x*y*z*w)", 625),
];

struct Term {
    exponents: Vec<i64>,
    coefficient: u64,
}

/// Reads the expanded polynomial of a report, whose coefficients are positive integers.
fn terms(report: &Value) -> Vec<Term> {
    let names = Vec::from_iter(report["vars"].as_str().expect("it is text").split(','));
    let read = |text: &str| {
        let mut term = Term { exponents: vec![0; names.len()], coefficient: 1 };
        for (part, sign) in text.split('/').zip([1, -1]) {
            for factor in part.trim_matches(['(', ')']).split('*') {
                let (base, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
                match names.iter().position(|&name| name == base) {
                    Some(variable) => {
                        term.exponents[variable] = sign * exponent.parse::<i64>().expect("it is an exponent")
                    }
                    None => term.coefficient = base.parse().expect("it is a coefficient"),
                }
            }
        }
        term
    };
    report["polynomial"].as_str().expect("it is text").split('+').map(read).collect()
}

/// The constant terms of the first powers, in dense arrays that are centred at the origin.
fn series(terms: &[Term], length: usize, start: Instant) -> Option<Vec<u64>> {
    let half = length.div_ceil(2) as i64;
    let (mut offsets, mut size) = (vec![0; terms.len()], 1usize);
    for variable in 0..terms[0].exponents.len() {
        let reach = terms.iter().map(|term| term.exponents[variable].abs()).fold(0, i64::max);
        offsets.iter_mut().zip(terms).for_each(|(offset, term)| *offset += term.exponents[variable] * size as i64);
        size = size.checked_mul((2 * half * reach + 1) as usize).filter(|&size| size <= MOST_COEFFICIENTS)?;
    }
    let pairing = |a: &[u64], b: &[u64]| a.iter().zip(b.iter().rev()).fold(0, |sum, (a, b)| (sum + a * b) % PRIME);
    let (mut power, mut series) = (vec![0; size], Vec::new());
    power[size / 2] = 1;
    for _ in 0..half {
        let mut next = vec![0; size];
        for (index, value) in power.iter().enumerate().filter(|(_, value)| **value != 0) {
            for (offset, term) in offsets.iter().zip(terms) {
                next[(index as i64 + offset) as usize] += value * term.coefficient;
            }
        }
        next.iter_mut().for_each(|value| *value %= PRIME);
        series.extend([pairing(&power, &power), pairing(&power, &next)]);
        power = next;
        (start.elapsed().as_secs_f64() < CAP).then_some(())?;
    }
    Some(series)
}

fn power(base: u64, exponent: u64) -> u64 {
    (0..u64::BITS)
        .rev()
        .fold(1, |value, bit| value * value % PRIME * if exponent >> bit & 1 == 1 { base } else { 1 } % PRIME)
}

/// The first relation among the tⁱ·θʲ of a series, by Gauss-Jordan elimination. Its last nonzero entry is 1.
fn fitted(series: &[u64], order: usize, degree: usize) -> Vec<u64> {
    let entry =
        |n: usize, j: usize, i: usize| n.checked_sub(i).map_or(0, |m| power(m as u64, j as u64) * series[m] % PRIME);
    let row = |n: usize| Vec::from_iter((0..=order).flat_map(|j| (0..=degree).map(move |i| entry(n, j, i))));
    let mut rows = Vec::from_iter((0..series.len()).map(row));
    for column in 0.. {
        let Some(found) = (column..rows.len()).find(|&index| rows[index][column] != 0) else {
            return rows[..column].iter().map(|row| (PRIME - row[column]) % PRIME).chain([1]).collect();
        };
        rows.swap(column, found);
        let inverse = power(rows[column][column], PRIME - 2);
        let pivot = Vec::from_iter(rows[column].iter().map(|value| value * inverse % PRIME));
        for row in &mut rows {
            let factor = PRIME - row[column];
            row.iter_mut()
                .zip(&pivot)
                .skip(column)
                .for_each(|(value, other)| *value = (*value + factor * other) % PRIME);
        }
        rows[column] = pivot;
    }
    unreachable!("the columns do not end")
}

fn residue(integer: &RawValue) -> u64 {
    let digits = integer.get().bytes().filter(u8::is_ascii_digit);
    let size = digits.fold(0, |value, digit| (10 * value + u64::from(digit - b'0')) % PRIME);
    if integer.get().starts_with('-') { (PRIME - size) % PRIME } else { size }
}

fn main() {
    println!("| F | Volume | Order, degree | Baseline | `bl` | Peak memory |\n|---|---|---|---|---|---|");
    for (f, volume) in CASES {
        let run = time(&[BL, "periods", f, "--json", "--stats", "--terms", "1"]);
        let (head, operator) = run.output.as_deref().and_then(|text| text.split_once(",\"series\":")).expect(f);
        let report: Value = serde_json::from_str(&format!("{head}}}")).expect("it is JSON");
        let operator = operator.split_once("\"operator\":").expect("it has one").1.trim_end().trim_end_matches('}');
        let operator: Vec<Vec<&RawValue>> = serde_json::from_str(operator).expect("it is JSON");
        let (order, degree, start) = (operator.len() - 1, operator[0].len() - 1, Instant::now());
        let guess = series(&terms(&report), (order + 1) * (degree + 1) + SPARE_TERMS, start);
        let guess = guess.map(|series| fitted(&series, order, degree));
        let baseline =
            guess.as_ref().map_or("gives up".to_owned(), |_| format!("{:.3} s", start.elapsed().as_secs_f64()));
        if let Some(guess) = guess {
            let ours = Vec::from_iter(operator.iter().flatten().map(|integer| residue(integer)));
            assert!(guess.iter().zip(&ours).all(|(guess, own)| guess * ours[ours.len() - 1] % PRIME == *own), "{f}");
        }
        println!(
            "| {f} | {volume} | {order}, {degree} | {baseline} | {:.3} s | {} MiB |",
            run.seconds,
            peak_memory(&run)
        );
    }
}
