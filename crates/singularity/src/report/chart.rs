//! The spectrum as a small bar chart, for a terminal.

use algebra::arith::Fraction;

use crate::invariants::Spectrum;

/// Even, so that the centre of symmetry has a column of its own.
const STEPS: i64 = 60;
const ROWS: usize = 4;
const EIGHTHS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

pub fn bars(spectrum: &Spectrum, variables: usize) -> String {
    let (least, centre) = (spectrum.numbers[0].0, Fraction::new(variables as i64 - 2, 2));
    let radius = if least == centre { Fraction::new(1, 2) } else { centre - least };
    let mut counts = vec![0; STEPS as usize + 1];
    for (number, multiplicity) in &spectrum.numbers {
        // Rounding away from the centre keeps the chart symmetric.
        counts[(((number - centre) / radius * (STEPS / 2)).round().to_integer() + STEPS / 2) as usize] += multiplicity;
    }
    let tallest = counts.iter().copied().max().unwrap_or(1);
    let row = |row: usize| {
        let cell = |count: &usize| EIGHTHS[(count * ROWS * 8).div_ceil(tallest).saturating_sub(8 * row).min(8)];
        let scale = if row + 1 == ROWS { format!("{tallest:>8} ┤") } else { format!("{:8} │", "") };
        format!("{scale}{}", counts.iter().map(cell).collect::<String>().trim_end())
    };
    let [left, middle, right] = [centre - radius, centre, centre + radius].map(|number| number.to_string());
    let (half, third) = ("─".repeat(STEPS as usize / 2 - 1), STEPS as usize / 3);
    let axis =
        [format!("{:8} └┬{half}┬{half}┬", ""), format!("{:10}{left:<third$} {middle:^third$}{right:>third$}", "")];
    (0..ROWS).rev().map(row).chain(axis).collect::<Vec<_>>().join("\n")
}
