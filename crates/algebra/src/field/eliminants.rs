//! Determinants, minors and resultants over the user's field: the choice among the methods.
//!
//! Generators of the field become variables, and denominators are cleared, which leaves a matrix over ℤ[x]. Bounds on
//! the degrees and on the height of its determinant tell what evaluation and interpolation modulo primes will cost.
//! Arithmetic on the polynomials, which is better if they are sparse, may first spend a part of that. No prime and no
//! point is bad, so every result is exact.

use dashu_base::{BitTest, UnsignedAbs};

use super::{Number, Place, Polynomial, PolynomialRing};
use crate::arith::lift::{self, Image};
use crate::arith::{Field, Integer, Natural, Rational, Ring, Zp, content, is_prime, subsets, univariate};
use crate::linalg::Matrix;
use crate::memory;
use crate::parallel;
use crate::poly::{Budget, Grid, Minors, Monomial, Rows};

/// The limits of the interpolation, which keep its memory within some hundred megabytes.
const MOST_POINTS: usize = 1 << 23;
const HIGHEST_DEGREE: usize = 1 << 12;
/// Minors up to this size are found by expansion, which shares the smaller ones among them.
const LARGEST_SHARED_MINOR: usize = 7;

/// A determinant whose entries are among some polynomials.
struct Eliminant<'a> {
    entries: Vec<Polynomial>,
    /// A bound for its degree, from the degree of each entry. The entry zero has none.
    degree: &'a dyn Fn(&[Option<i64>]) -> i64,
    /// The rows of the matrix, as ranges of entries, each with the number of times that it occurs.
    rows: Vec<(std::ops::Range<usize>, usize)>,
    /// The determinant from the values of the entries, and its cost in the units of a [`Budget`].
    value: &'a (dyn Fn(&Zp, Vec<u64>) -> u64 + Sync),
    cost: f64,
}

/// The points and the primes for an interpolation.
struct Plan {
    grid: Grid,
    /// For a homogeneous result, its degree and a variable that is set to 1.
    homogeneous: Option<(i64, usize)>,
    /// None if the work is done modulo the characteristic.
    primes: Option<usize>,
    cost: f64,
}

impl PolynomialRing {
    pub fn determinant(&self, rows: Rows<Number>) -> Polynomial {
        let size = rows.len();
        if size <= 2 {
            return self.determinant_by_minors(&rows, Budget::UNBOUNDED).expect("the budget has no bound");
        }
        let multiplicities = vec![1; size];
        self.over_the_integers(rows, &multiplicities, &|ring, rows| {
            let eliminant = Eliminant {
                entries: rows.concat(),
                degree: &|degrees| determinant_degree(&Matrix::from_entries(size, size, degrees.to_vec())),
                rows: (0..size).map(|row| (row * size..(row + 1) * size, 1)).collect(),
                value: &|field, values| determinant_modulo(field, Matrix::from_entries(size, size, values)),
                cost: size as f64 * (200.0 + size as f64 * (15.0 + size as f64 / 8.0)),
            };
            let expanded = ring.cheapest(&eliminant, |budget| ring.determinant_by_minors(&rows, budget));
            expanded.unwrap_or_else(|| ring.determinant_by_elimination(rows))
        })
    }

    /// The minors of one size that are not zero, by rows and then by columns.
    pub fn minors<'a>(&'a self, matrix: &'a Matrix<Polynomial>, size: usize) -> impl Iterator<Item = Polynomial> + 'a {
        // The maximal minors of the first few rows of the last choice, each with its last row.
        let mut shared: Vec<(usize, Minors<Number>)> = Vec::new();
        let start = Minors::from([(Vec::new(), self.one())]);
        let mut expanded = move |rows: &[usize]| {
            shared.truncate(shared.iter().zip(rows).take_while(|((known, _), row)| known == *row).count());
            for &row in &rows[shared.len()..] {
                let above = shared.last().map_or(&start, |(_, minors)| minors);
                shared.push((row, self.minors_with_row(above, matrix.row(row), &mut { Budget::UNBOUNDED })?));
            }
            Some(shared.pop()?.1.into_values())
        };
        subsets(matrix.rows(), size).flat_map(move |rows| {
            let together = (size <= LARGEST_SHARED_MINOR).then(|| expanded(&rows)).flatten();
            let single = move |columns: Vec<usize>| {
                self.field.control().check();
                self.determinant(rows.iter().map(|&i| columns.iter().map(|&j| matrix[(i, j)].clone()).collect()).collect())
            };
            let singly = together.is_none().then(|| subsets(matrix.columns(), size).map(single));
            together.into_iter().flatten().chain(singly.into_iter().flatten().filter(|minor| !minor.is_zero()))
        })
    }

    /// The determinant of Sylvester's matrix in one variable.
    pub fn resultant(&self, a: &Polynomial, b: &Polynomial, variable: usize) -> Polynomial {
        if a.is_zero() || b.is_zero() {
            return Polynomial::zero();
        }
        let [m, n] = [a, b].map(|poly| poly.degree_in(variable) as usize);
        self.over_the_integers(vec![vec![a.clone()], vec![b.clone()]], &[n, m], &|ring, rows| {
            let [a, b] = [&rows[0][0], &rows[1][0]];
            let eliminant = Eliminant {
                entries: [a, b].map(|poly| ring.coefficients_in(poly, variable)).concat(),
                degree: &|degrees| resultant_degree(&degrees[..=m], &degrees[m + 1..]),
                rows: vec![(0..m + 1, n), (m + 1..m + n + 2, m)],
                value: &|field, mut values| {
                    let second = values.split_off(m + 1);
                    univariate::resultant(field, values, second)
                },
                cost: 200.0 + (m + n) as f64 * (60.0 + m.max(n) as f64 / 2.0),
            };
            let by_remainders = |budget| ring.resultant_by_remainders(a, b, variable, budget);
            ring.cheapest(&eliminant, by_remainders).expect("the budget has no bound")
        })
    }

    /// A function that is homogeneous of the given degree in each row, from its values on rows over a prime field
    /// that have no denominators.
    fn over_the_integers(&self, mut rows: Rows<Number>, degrees: &[usize], function: &dyn Fn(&Self, Rows<Number>) -> Polynomial) -> Polynomial {
        let field = &self.field;
        let mut scale = Number::ONE;
        for (row, &degree) in rows.iter_mut().zip(degrees) {
            let numbers = Vec::from_iter(row.iter().flat_map(Polynomial::coefficients));
            let factor = match field.top() {
                Some(top) => top.value(top.common_denominator(numbers)),
                None if field.characteristic() == 0 => (Rational::ONE / content(numbers.into_iter().filter_map(Number::as_rational))).into(),
                None => Number::ONE,
            };
            if !factor.is_one() {
                row.iter_mut().for_each(|entry| *entry = self.scale(entry, &factor));
                scale = field.mul(&scale, &field.pow(&factor, degree as u64));
            }
        }
        let value = match self.widened() {
            Some(wide) => {
                let rows = rows.iter().map(|row| row.iter().map(|entry| wide.widen(entry)).collect()).collect();
                wide.narrow(&wide.ring.over_the_integers(rows, degrees, function))
            }
            None => function(self, rows),
        };
        if scale.is_one() { value } else { self.scale(&value, &field.inv(&scale)) }
    }

    /// The result of `sparse` if that is cheaper than interpolation. `None` if it fails without a budget.
    fn cheapest(&self, eliminant: &Eliminant<'_>, sparse: impl Fn(Budget) -> Option<Polynomial>) -> Option<Polynomial> {
        match self.plan(eliminant) {
            Some(plan) => sparse(Budget(plan.cost / 4.0)).or_else(|| Some(self.interpolated(eliminant, &plan))),
            None => sparse(Budget::UNBOUNDED),
        }
    }

    fn plan(&self, eliminant: &Eliminant<'_>) -> Option<Plan> {
        let Eliminant { entries, degree, rows, .. } = eliminant;
        let bound = |measure: &dyn Fn(&Monomial) -> i64| {
            degree(&Vec::from_iter(entries.iter().map(|entry| entry.monomials().map(measure).max())))
        };
        let in_variable = |variable: usize| bound(&|monomial| monomial.exponents()[variable].into()).max(0) as usize;
        let mut bounds = Vec::from_iter((0..self.variables()).map(in_variable));
        let total = bound(&Monomial::degree).max(0);
        let highest = (0..bounds.len()).max_by_key(|&variable| bounds[variable])?;
        let homogeneous = (-bound(&|monomial| -monomial.degree()) == total).then_some((total, highest));
        if homogeneous.is_some() {
            bounds[highest] = 0;
        }
        if bounds.iter().any(|&bound| bound > HIGHEST_DEGREE) {
            return None;
        }
        let total = (total as usize).min(bounds.iter().sum());
        let grid = Some(Grid::new(bounds, total)).filter(|grid| grid.size() <= MOST_POINTS)?;
        // Hadamard's bound holds for polynomials too, with the sum of the coefficients' sizes as the size of an entry
        // (Goldstein and Graham, 1974).
        let size = |entry: &Polynomial| entry.coefficients().filter_map(Number::as_integer).map(UnsignedAbs::unsigned_abs).sum::<Natural>();
        let bits = |(row, count): &(std::ops::Range<usize>, usize)| {
            count * entries[row.clone()].iter().map(|entry| size(entry).sqr()).sum::<Natural>().bit_len()
        };
        let has_points = self.field.characteristic() > grid.longest_line() as u64;
        let primes = (!has_points).then(|| (rows.iter().map(bits).sum::<usize>() / 2 + 4).div_ceil(49));
        let terms: usize = entries.iter().map(Polynomial::len).sum();
        let per_point = eliminant.cost + terms as f64 + 30.0 * self.variables() as f64 + grid.longest_line() as f64 * 4.0;
        let cost = primes.unwrap_or(1) as f64 * (20_000.0 + grid.size() as f64 * per_point);
        (primes.unwrap_or(1).saturating_mul(grid.size()) <= 8 * MOST_POINTS).then_some(Plan { grid, homogeneous, primes, cost })
    }

    fn interpolated(&self, eliminant: &Eliminant<'_>, plan: &Plan) -> Polynomial {
        let control = self.field.control();
        let (entries, value) = (&eliminant.entries, eliminant.value);
        let image = |field: &Zp| {
            let place = Place::of_prime_field(field);
            let entries = Vec::from_iter(entries.iter().map(|entry| place.termwise(entry).expect("there are no denominators")));
            plan.grid.interpolate(field, &entries, &|values| value(field, values))
        };
        let coefficients = match plan.primes {
            None => memory::collect(image(&Zp::new(self.field.characteristic(), control)).into_iter().map(Integer::from)),
            Some(count) => {
                let primes = (1 << 49..).filter(|&number| is_prime(number)).take(count);
                let fields = Vec::from_iter(primes.map(|prime| Zp::new(prime, control)));
                let images = parallel::map(&fields, image);
                lift::integers(&Vec::from_iter(fields.iter().zip(&images).map(|(field, values)| Image { field, values })))
            }
        };
        let term = |(monomial, coefficient): (Monomial, Integer)| {
            let number = self.field.rational(&coefficient.into()).filter(|number| !number.is_zero())?;
            let Some((degree, variable)) = plan.homogeneous else { return Some((monomial, number)) };
            let exponent = (degree - monomial.degree()) as u32;
            Some((monomial.with_exponent(variable, exponent), number))
        };
        self.collect(plan.grid.monomials().zip(coefficients).filter_map(term))
    }
}

/// A bound for the degree of a determinant: the highest degree in each row, less what each column must fall short of
/// that. The same holds with rows and columns exchanged.
fn determinant_degree(degrees: &Matrix<Option<i64>>) -> i64 {
    let by_rows = |degrees: &Matrix<Option<i64>>| {
        let highest = Vec::from_iter((0..degrees.rows()).map(|i| degrees.row(i).iter().flatten().copied().max().unwrap_or(0)));
        let shortfall = |j: usize| (0..degrees.rows()).filter_map(|i| Some(highest[i] - degrees[(i, j)]?)).min().unwrap_or(0);
        highest.iter().sum::<i64>() - (0..degrees.columns()).map(shortfall).sum::<i64>()
    };
    by_rows(degrees).min(by_rows(&degrees.transpose()))
}

/// A bound for the degree of a resultant. If the eliminated variable gets the weight w, and the polynomials of degrees
/// m and n in it have the weighted degrees d and e, then the degree is at most n·d + m·e − w·m·n. That is convex in w.
fn resultant_degree(a: &[Option<i64>], b: &[Option<i64>]) -> i64 {
    /// The weights are multiples of 1/STEPS.
    const STEPS: i128 = 720_720;
    let [m, n] = [a, b].map(|degrees| degrees.len() as i128 - 1);
    let bound = |weight: i128| {
        let weighted = |degrees: &[Option<i64>]| {
            degrees.iter().zip(0..).filter_map(|(degree, power)| Some(i128::from((*degree)?) * STEPS + weight * power)).max()
        };
        n * weighted(a).unwrap_or(0) + m * weighted(b).unwrap_or(0) - weight * m * n
    };
    let widest = a.iter().chain(b).flatten().map(|degree| degree.abs()).max().unwrap_or(0);
    let (mut low, mut high) = (-STEPS * i128::from(widest), STEPS * i128::from(widest));
    while low < high {
        let middle = (low + high) >> 1;
        if bound(middle + 1) < bound(middle) { low = middle + 1 } else { high = middle }
    }
    bound(low).div_euclid(STEPS).clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

/// Gauss' elimination.
fn determinant_modulo(field: &Zp, mut matrix: Matrix<u64>) -> u64 {
    let size = matrix.rows();
    let mut determinant = 1;
    for k in 0..size {
        let Some(found) = (k..size).find(|&i| matrix[(i, k)] != 0) else { return 0 };
        let (pivot_row, below) = matrix.entries_mut()[k * size..].split_at_mut(size);
        if found > k {
            pivot_row.swap_with_slice(&mut below[(found - k - 1) * size..][..size]);
            determinant = field.neg(&determinant);
        }
        determinant = field.mul(&determinant, &pivot_row[k]);
        let inverse = field.neg(&field.inv(&pivot_row[k]));
        for row in below.chunks_exact_mut(size).filter(|row| row[k] != 0) {
            let factor = field.mul(&row[k], &inverse);
            field.add_scaled(&mut row[k + 1..], &factor, &pivot_row[k + 1..]);
        }
    }
    determinant
}
