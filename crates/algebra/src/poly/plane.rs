//! Gcds and factors of dense polynomials in two variables x and y, given what they are on the line y = 1.
//!
//! Each function returns `None` if it finds that line to be special. Its caller then tries another.

use crate::arith::{Field, Nodes, PowerSeries, Random, hensel, univariate};
use crate::linalg::Echelon;
use crate::parallel;

/// For each power of x, its dense coefficient in y. The last one is not zero.
pub type Plane<E> = Vec<Vec<E>>;

/// A nonzero element for a choice that must be generic. In characteristic 0 it is small, since its powers grow.
pub fn generic_element<F: Field>(field: &F, random: &mut Random) -> F::Elem {
    let choices = if field.characteristic() == 0 { 1 << 12 } else { 1 << 40 };
    let mut elements = std::iter::repeat_with(|| field.random(random, choices));
    elements.find(|element| !field.is_zero(element)).expect("the elements do not end")
}

/// This many distinct generic elements that pass a test, each with its result. `None` if too many fail.
pub fn distinct_points<F: Field, T>(
    field: &F,
    count: usize,
    random: &mut Random,
    mut test: impl FnMut(&F::Elem) -> Option<T>,
) -> Option<(Vec<F::Elem>, Vec<T>)> {
    let (mut points, mut results) = (Vec::new(), Vec::new());
    for _ in 0..2 * count + 4 {
        let point = generic_element(field, random);
        if points.len() < count
            && !points.contains(&point)
            && let Some(result) = test(&point)
        {
            points.push(point);
            results.push(result);
        }
    }
    (points.len() == count).then_some((points, results))
}

pub fn powers<F: Field>(field: &F, base: &F::Elem, count: usize) -> Vec<F::Elem> {
    crate::memory::claim::<F::Elem>(count);
    std::iter::successors(Some(field.one()), |power| Some(field.mul(power, base))).take(count).collect()
}

fn length_in_y<E>(plane: &Plane<E>) -> usize {
    plane.iter().map(Vec::len).fold(0, usize::max)
}

fn on_line<F: Field>(field: &F, plane: &Plane<F::Elem>, y: &F::Elem) -> Vec<F::Elem> {
    let powers = powers(field, y, length_in_y(plane));
    univariate::trimmed(field, plane.iter().map(|dense| field.dot(dense.iter().zip(&powers))).collect())
}

fn translated<F: Field>(field: &F, plane: &Plane<F::Elem>, offset: i64) -> Plane<F::Elem> {
    plane.iter().map(|dense| univariate::translated(field, dense, &field.integer(offset))).collect()
}

/// The polynomial without its factors that lack x.
fn primitive_part<F: Field>(field: &F, plane: Plane<F::Elem>) -> Plane<F::Elem> {
    let shortest = plane.iter().filter(|dense| !dense.is_empty()).min_by_key(|dense| dense.len());
    let gcd = |common: Vec<_>, dense: &Vec<_>| {
        if common.len() == 1 { common } else { univariate::gcd(field, dense, &common) }
    };
    let content = plane.iter().fold(shortest.cloned().unwrap_or_default(), gcd);
    match content.len() {
        ..2 => plane,
        _ => plane.into_iter().map(|dense| univariate::div_rem(field, dense, &content).0).collect(),
    }
}

/// The multiple of the primitive part that is `start` on the line y = 1.
fn matched<F: Field>(field: &F, plane: Plane<F::Elem>, start: &[F::Elem]) -> Option<Plane<F::Elem>> {
    let mut plane = primitive_part(field, plane);
    let mut line = on_line(field, &plane, &field.one());
    let factor = field.div(start.last()?, line.last()?);
    plane.iter_mut().chain([&mut line]).for_each(|dense| field.scale(dense, &factor));
    (line == start && plane.len() == start.len()).then_some(plane)
}

/// The primitive part of the gcd, whose degree in y is at most `degree`. It is interpolated from gcds on lines, each
/// scaled to the gcd of the leading coefficients, after Brown (J. ACM 18, 1971).
pub fn gcd<F: Field>(
    field: &F,
    [a, b]: [&Plane<F::Elem>; 2],
    start: &[F::Elem],
    degree: usize,
    random: &mut Random,
) -> Option<Plane<F::Elem>> {
    let lead = univariate::gcd(field, a.last()?, b.last()?);
    let count = (degree + lead.len()).min(length_in_y(a)).min(length_in_y(b));
    let image = |point: &F::Elem| {
        let mut image = univariate::gcd(field, &on_line(field, a, point), &on_line(field, b, point));
        let scale = univariate::evaluate(field, &lead, point);
        field.scale(&mut image, &scale);
        (image.len() == start.len() && !field.is_zero(&scale)).then_some(image)
    };
    let (points, images) = distinct_points(field, count, random, image)?;
    matched(field, Nodes::new(field, &points).interpolate(&images), start)
}

/// The monic factors of f/lead over the power series that are the given ones, up to scalars, at y = 0.
fn series_factors<F: Field>(
    series: &PowerSeries<'_, F>,
    f: &Plane<F::Elem>,
    starts: &[Vec<F::Elem>],
) -> Option<Vec<Plane<F::Elem>>> {
    let field = series.field;
    let starts = Vec::from_iter(starts.iter().map(|start| univariate::monic(field, start.clone())));
    let line = univariate::monic(field, on_line(field, f, &field.zero()));
    if line.len() != f.len() || line != univariate::product(field, &starts) {
        return None;
    }
    hensel::lift(series, univariate::mul(series, &[series.inverse(f.last()?)], f), &starts)
}

/// The primitive factors of f that are `starts` on the line y = 1, by Hensel's lemma.
pub fn factors<F: Field>(field: &F, f: &Plane<F::Elem>, starts: &[Vec<F::Elem>]) -> Option<Vec<Plane<F::Elem>>> {
    let series = PowerSeries { field, precision: length_in_y(f) };
    let centred = translated(field, f, 1);
    let polynomial = |(factor, start): (&Plane<F::Elem>, &Vec<F::Elem>)| {
        let multiple = univariate::mul(&series, &centred[centred.len() - 1..], factor);
        matched(field, translated(field, &multiple, -1), start)
    };
    let factors: Vec<_> =
        series_factors(&series, &centred, starts)?.iter().zip(starts).map(polynomial).collect::<Option<_>>()?;
    let degree: usize = factors.iter().map(|factor| length_in_y(factor) - 1).sum();
    (degree < length_in_y(f)).then_some(factors)
}

/// The products of those irreducible factors on the line y = 0 that no factor of f separates, as far as `spare` orders
/// past the degree of f in y can tell. If these products lift to factors of f, those are irreducible.
///
/// For a true factor g, the series f·∂ₓg/g has no higher degree in y than f. It is also the sum of the same series for
/// the factors of g on the line, so the groups solve a linear system (Lecerf, Math. Comp. 75, 2006).
pub fn recombined<F: Field>(
    field: &F,
    f: &Plane<F::Elem>,
    starts: &[Vec<F::Elem>],
    spare: usize,
) -> Option<Vec<Vec<F::Elem>>> {
    let length = length_in_y(f);
    let series = PowerSeries { field, precision: length + spare };
    let logarithmic = |factor: Plane<F::Elem>| {
        let cofactor = univariate::div_rem(&series, f.clone(), &factor).0;
        univariate::mul(&series, &cofactor, &univariate::derivative(&series, &factor))
    };
    let derivatives = parallel::map(series_factors(&series, f, starts)?, logarithmic);
    let equation = |x: usize, y: usize| {
        let coefficient = |plane: &Plane<F::Elem>| plane.get(x).and_then(|dense| dense.get(y)).cloned();
        derivatives.iter().map(|plane| coefficient(plane).unwrap_or_else(|| field.zero())).collect()
    };
    let equations = (length..series.precision).flat_map(|y| (0..f.len()).map(move |x| equation(x, y)));
    let solutions = Echelon::spanning(field, equations).kernel(field, starts.len());
    let is_partition = (0..starts.len()).all(|index| {
        let mut nonzero = solutions.iter().map(|solution| &solution[index]).filter(|entry| !field.is_zero(entry));
        nonzero.next() == Some(&field.one()) && nonzero.next().is_none()
    });
    let product = |solution: &Vec<F::Elem>| {
        let chosen = starts.iter().zip(solution).filter(|(_, entry)| !field.is_zero(entry));
        univariate::product(field, &Vec::from_iter(chosen.map(|(start, _)| start.clone())))
    };
    is_partition.then(|| solutions.iter().map(product).collect())
}
