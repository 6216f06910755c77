//! Two panels on one scale: the spectral pairs, and below each number α the root −α − 1 of b.
//! Multiplicities are the heights of stems, which stay legible for thousands of numbers.

use algebra::arith::Fraction;
use algebra::error::Result;

use super::canvas::{Anchor, BLUE, Canvas, GRID, INK, ORANGE};
use crate::invariants::Summary;

pub const LEFT: f64 = 64.0;
pub const RIGHT: f64 = 640.0;
pub const TOP: f64 = 50.0;
const PAIRS_HEIGHT: f64 = 200.0;
const ROOTS_HEIGHT: f64 = 60.0;

fn float(fraction: Fraction) -> f64 {
    *fraction.numer() as f64 / *fraction.denom() as f64
}

/// The range of spectral numbers that is shown: whole halves, and symmetric like the spectrum.
struct Scale {
    low: Fraction,
    high: Fraction,
}

impl Scale {
    fn x(&self, number: Fraction) -> f64 {
        LEFT + 14.0 + (RIGHT - LEFT - 28.0) * float((number - self.low) / (self.high - self.low))
    }

    fn axis(&self, canvas: &mut Canvas, (top, bottom): (f64, f64), title: &str, name: impl Fn(Fraction) -> Fraction) {
        let step = Fraction::new(1, if self.high - self.low > 2.into() { 2 } else { 4 });
        for tick in
            std::iter::successors(Some(self.low), |tick| Some(tick + step)).take_while(|tick| *tick <= self.high)
        {
            let x = self.x(tick);
            canvas.line(&[(x, top), (x, bottom)], GRID, 0.5);
            canvas.line(&[(x, bottom), (x, bottom + 4.0)], INK, 0.8);
            canvas.label(x, bottom + 17.0, Anchor::Middle, 12.0, &name(tick).to_string());
        }
        canvas.line(&[(LEFT, top), (LEFT, bottom), (RIGHT, bottom)], INK, 0.8);
        canvas.markup((LEFT + RIGHT) / 2.0, bottom + 35.0, Anchor::Middle, 13.0, title);
    }
}

struct Stem {
    x: f64,
    count: usize,
    colour: &'static str,
}

/// A row of stems from `base` up. `unit` is the height of multiplicity one.
fn stems(canvas: &mut Canvas, base: f64, unit: f64, marks: &[Stem]) {
    let gap = marks.windows(2).map(|pair| (pair[1].x - pair[0].x).abs()).fold(f64::INFINITY, f64::min);
    let spacing = (RIGHT - LEFT) / marks.len() as f64;
    let tallest = marks
        .iter()
        .enumerate()
        .max_by_key(|(index, mark)| (mark.count, std::cmp::Reverse(index.abs_diff(marks.len() / 2))))
        .map(|(index, _)| index);
    for (index, &Stem { x, count, colour }) in marks.iter().enumerate() {
        let top = base - unit * count as f64;
        canvas.line(&[(x, base), (x, top)], colour, (spacing / 4.0).clamp(0.3, 1.3));
        canvas.dot((x, top), (spacing / 3.0).clamp(0.7, 3.0), colour);
        // Every multiplicity is written where there is room, and otherwise the largest, as a scale.
        if gap >= 6.0 * count.to_string().len() as f64 || Some(index) == tallest {
            canvas.label(x, top - 6.0, Anchor::Middle, 10.0, &count.to_string());
        }
    }
}

/// Draws both panels, and returns the height of the picture.
pub fn draw(canvas: &mut Canvas, summary: &Summary<'_>) -> Result<f64> {
    let (pairs, n) = (&summary.profile.pairs.pairs, summary.germ.names.len() as i64);
    // The root −1 stands below 0, so the range reaches that far.
    let low = ((pairs[0].number * 2).floor() / 2).min(Fraction::new(n - 3, 2)).min(0.into());
    let roots = &summary.profile.bernstein.roots;
    let scale = Scale { low, high: (-low + (n - 2)).max(0.into()) };
    let weights = pairs.iter().map(|pair| pair.weight).min().unwrap_or(0)
        ..=pairs.iter().map(|pair| pair.weight).max().unwrap_or(0);
    let rows = weights.clone().count() as f64;
    let bottom = TOP + PAIRS_HEIGHT.max(44.0 * rows);
    let row_height = (bottom - TOP) / rows;
    scale.axis(
        canvas,
        (TOP, bottom),
        "spectral number <tspan font-style=\"italic\">α</tspan> (stems give multiplicities)",
        |number| number,
    );
    canvas.upright_label(22.0, (TOP + bottom) / 2.0, "weight");
    let unit = ((row_height - 30.0) / pairs.iter().map(|pair| pair.multiplicity).max().unwrap_or(1) as f64).min(140.0);
    for (row, weight) in weights.enumerate() {
        let base = bottom - 10.0 - row_height * row as f64;
        canvas.line(&[(LEFT, base), (RIGHT, base)], GRID, 0.8);
        canvas.label(LEFT - 8.0, base + 4.0, Anchor::End, 12.0, &weight.to_string());
        let marks: Vec<_> = pairs
            .iter()
            .filter(|pair| pair.weight == weight)
            .map(|pair| Stem { x: scale.x(pair.number), count: pair.multiplicity, colour: BLUE })
            .collect();
        stems(canvas, base, unit, &marks);
    }
    let (top, shifted) = (bottom + 52.0, summary.profile.shifted_roots());
    let bottom = top + ROOTS_HEIGHT;
    scale.axis(
        canvas,
        (top, bottom),
        "root of <tspan font-style=\"italic\">b</tspan>(<tspan font-style=\"italic\">s</tspan>)",
        |number| -number - 1,
    );
    canvas.upright_label(22.0, (top + bottom) / 2.0, "multiplicity");
    let unit = (ROOTS_HEIGHT - 20.0) / roots.iter().map(|root| root.1).max().unwrap_or(1).max(2) as f64;
    let colour = |root: &Fraction| if shifted.binary_search(root).is_ok() { ORANGE } else { INK };
    let stem = |(root, count): &(Fraction, usize)| Stem { x: scale.x(-root - 1), count: *count, colour: colour(root) };
    stems(canvas, bottom, unit, &roots.iter().map(stem).collect::<Vec<_>>());
    if !shifted.is_empty() {
        canvas.dot((RIGHT - 176.0, bottom + 31.0), 3.0, ORANGE);
        canvas.label(RIGHT - 168.0, bottom + 35.0, Anchor::Start, 11.0, "shifted against the spectrum");
    }
    Ok(bottom + 48.0)
}
