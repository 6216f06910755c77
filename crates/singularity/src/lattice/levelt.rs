//! A Levelt basis of the saturation: one whose vectors lie in the generalised eigenspaces of s⁻¹t.
//!
//! The input is the matrix B(s) of s⁻¹t on the saturation. Its constant term, the residue R, is split into generalised
//! eigenspaces. A gauge transformation then removes the higher terms order by order, except for the *resonant* entries:
//! those of sᵏ between two eigenvalues that differ by k. The output is the change of basis, the V-degrees, and the
//! nilpotent part N of the monodromy.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use algebra::arith::{Field, Fraction, Rational, ToCount, to_fraction};
use algebra::error::{Error, Result, verify};
use algebra::linalg::{Blocks, Eigenspaces, Matrix, jordan_blocks};

use super::{JordanChain, Series};

/// The residue of s⁻¹t on the saturation, split into generalised eigenspaces.
pub struct Residue<E> {
    eigenspaces: Eigenspaces<E>,
    pub eigenvalues: Vec<Fraction>,
}

impl<E: Clone + PartialEq> Residue<E> {
    /// Splits `matrix`, whose eigenvalues must be rationals strictly between 0 and `variables`. The `likely`
    /// eigenvalues are tried first.
    pub fn new<F: Field<Elem = E>>(
        field: &F,
        variables: usize,
        matrix: &Matrix<E>,
        likely: &[Rational],
    ) -> Result<Self> {
        let mut phase = field.control().phase("eigenspaces");
        phase.set_size(matrix.rows(), "rows");
        let eigenspaces = Eigenspaces::new(field, matrix, likely).ok_or_else(out_of_place)?;
        let eigenvalues = eigenspaces.spaces.iter().map(|(value, _)| in_range(value, variables));
        Ok(Self { eigenvalues: eigenvalues.collect::<Result<_>>()?, eigenspaces })
    }

    /// Each eigenvalue with its multiplicity in the minimal polynomial.
    pub fn largest_blocks<F: Field<Elem = E>>(&self, field: &F) -> Vec<JordanChain> {
        let largest = |(_, columns): &(_, Range<usize>)| {
            self.eigenspaces.blocks(field, columns).last().map_or(1, |block| block.0)
        };
        let lengths = self.eigenspaces.spaces.iter().map(largest);
        self.eigenvalues.iter().zip(lengths).map(|(&degree, length)| JordanChain { degree, length }).collect()
    }

    /// Each eigenvalue as often as it is a root of the characteristic polynomial.
    pub fn with_repetitions(&self) -> Vec<Fraction> {
        let spaces = self.eigenvalues.iter().zip(&self.eigenspaces.spaces);
        spaces.flat_map(|(&eigenvalue, (_, columns))| columns.clone().map(move |_| eigenvalue)).collect()
    }

    /// The basis vectors of all generalised eigenspaces of dimension above 1, one after the other in a flat list.
    pub fn multiple_spaces(&self) -> Vec<E> {
        let members =
            self.eigenspaces.spaces.iter().map(|(_, members)| members.clone()).filter(|members| members.len() > 1);
        members.flatten().flat_map(|member| self.eigenspaces.vectors.row(member)).cloned().collect()
    }

    /// Whether the generalised eigenspace with this index has a nonzero vector that vanishes outside the given
    /// coordinates, which must be sorted.
    pub fn has_vector_within<F: Field<Elem = E>>(&self, field: &F, space: usize, coordinates: &[usize]) -> bool {
        let Eigenspaces { vectors, spaces, .. } = &self.eigenspaces;
        let members = Vec::from_iter(spaces[space].1.clone());
        let others = Vec::from_iter((0..vectors.columns()).filter(|j| coordinates.binary_search(j).is_err()));
        vectors.select(&members, &others).row_space(field).rank() < members.len()
    }

    pub fn resonance(&self) -> usize {
        resonance(self.eigenvalues.iter().copied())
    }

    /// The basis vectors of the eigenspaces that are resonant at the order k, or have one of the given coordinates.
    fn rows_that_matter<F: Field<Elem = E>>(&self, field: &F, k: usize, coordinates: &[usize]) -> Vec<usize> {
        let has_coordinate = |i: usize| coordinates.iter().any(|&j| !field.is_zero(&self.eigenspaces.vectors[(i, j)]));
        let mut rows = Vec::new();
        for class in classes(&self.eigenvalues) {
            let floor = |space: usize| self.eigenvalues[space].to_integer().to_count();
            for space in class.clone() {
                let members = &self.eigenspaces.spaces[space].1;
                if class.clone().any(|other| floor(other) == floor(space) + k) || members.clone().any(has_coordinate) {
                    rows.extend(members.clone());
                }
            }
        }
        rows
    }

    /// Solves Q·R − (R + k)·Q + J = right in some `rows`, which fill whole eigenspaces. J is zero except at the
    /// resonant entries, where the map Q ↦ Q·R − (R + k)·Q is singular.
    fn solve<F: Field<Elem = E>>(&self, field: &F, k: usize, rows: Vec<usize>, right: Matrix<E>) -> Result<Order<E>> {
        let size = right.columns();
        let gaps = Gaps::new(field, self, k, &rows)?;
        let mut links = None;
        for (place, &i) in rows.iter().enumerate() {
            let resonant = gaps.of(place).iter().zip(right.row(place)).enumerate();
            for (j, (_, entry)) in resonant.filter(|(_, (gap, entry))| field.is_zero(gap) && !field.is_zero(entry)) {
                links.get_or_insert_with(|| Matrix::zero(field, size, size))[(i, j)] = entry.clone();
            }
        }
        let mut gauge = gaps.divide(field, right);
        let Some(nilpotent) = &self.eigenspaces.nilpotent else { return Ok(Order { rows, gauge, links }) };
        // The commutator with the nilpotent part of R is nilpotent, so its geometric series ends.
        let (left, negated) = (nilpotent.select(&rows, &rows), nilpotent.map(|entry| field.neg(entry)));
        let mut term = gauge.clone();
        for _ in 0..2 * size {
            let mut defect = left.mul(field, &term);
            defect.add_product(field, &term, &negated);
            if defect.is_zero(field) {
                return Ok(Order { rows, gauge, links });
            }
            term = gaps.divide(field, defect);
            gauge.add_scaled(field, 1, &term);
        }
        Err(Error::inconsistent("the residue is not nilpotent on an eigenspace"))
    }
}

/// The inverses of dⱼ − dᵢ − k for the diagonal d of the residue and some rows i, with zeros where these vanish.
struct Gaps<E> {
    /// A row for each eigenvalue among the dᵢ.
    inverses: Matrix<E>,
    /// For each i, the row of its eigenvalue.
    rows: Vec<usize>,
}

impl<E: Clone + PartialEq> Gaps<E> {
    fn new<F: Field<Elem = E>>(field: &F, residue: &Residue<E>, k: usize, rows: &[usize]) -> Result<Self> {
        let (images, order) = (images_of(field, &residue.eigenvalues)?, field.integer(k as i64));
        let spaces = residue.eigenspaces.spaces.iter().enumerate();
        let owners = Vec::from_iter(spaces.flat_map(|(space, (_, members))| members.clone().map(move |_| space)));
        let (mut shifted, mut places) = (Vec::new(), Vec::new());
        for same in rows.chunk_by(|&a, &b| owners[a] == owners[b]) {
            places.extend(std::iter::repeat_n(shifted.len(), same.len()));
            shifted.push(field.add(&images[owners[same[0]]], &order));
        }
        let mut inverses = Matrix::from_fn(shifted.len(), images.len(), |i, j| field.sub(&images[j], &shifted[i]));
        field.invert_all(inverses.entries_mut());
        if owners.len() > images.len() {
            inverses = inverses.select(&Vec::from_iter(0..shifted.len()), &owners);
        }
        Ok(Self { inverses, rows: places })
    }

    /// Those of the row at this place among the given rows.
    fn of(&self, place: usize) -> &[E] {
        self.inverses.row(self.rows[place])
    }

    fn divide<F: Field<Elem = E>>(&self, field: &F, mut matrix: Matrix<E>) -> Matrix<E> {
        (0..matrix.rows()).for_each(|place| field.scale_each(matrix.row_mut(place), self.of(place)));
        matrix
    }
}

/// The terms of Q and J at one power of s.
struct Order<E> {
    /// The rows of Q that are known. These are all rows, except perhaps at the last power.
    rows: Vec<usize>,
    gauge: Matrix<E>,
    /// The term of J, unless it is zero.
    links: Option<Matrix<E>>,
}

/// The Jordan blocks of a residue, for which no basis is needed. Those of one eigenvalue are adjacent, by ascending
/// size.
pub fn jordan_form<F: Field>(field: &F, variables: usize, matrix: &Matrix<F::Elem>) -> Result<Vec<Blocks<Fraction>>> {
    let mut phase = field.control().phase("eigenspaces");
    phase.set_size(matrix.rows(), "rows");
    let checked =
        |Blocks { eigenvalue, size, count }| Ok(Blocks { eigenvalue: in_range(&eigenvalue, variables)?, size, count });
    jordan_blocks(field, matrix, &[]).ok_or_else(out_of_place)?.into_iter().map(checked).collect()
}

fn in_range(eigenvalue: &Rational, variables: usize) -> Result<Fraction> {
    let is_in_range = |value: &Fraction| *value.numer() > 0 && value.to_integer() < variables as i64;
    to_fraction(eigenvalue).filter(is_in_range).ok_or_else(out_of_place)
}

fn out_of_place() -> Error {
    Error::inconsistent("an eigenvalue of the residue is not a rational number between 0 and n")
}

/// The largest integer difference of two positive eigenvalues: the last order that contributes to the monodromy.
pub fn resonance(eigenvalues: impl Iterator<Item = Fraction>) -> usize {
    let mut parts =
        Vec::from_iter(eigenvalues.map(|value| (*value.denom(), value.numer() % value.denom(), value.to_integer())));
    parts.sort_unstable();
    let classes = parts.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
    classes.map(|class| (class[class.len() - 1].2 - class[0].2).to_count()).fold(0, usize::max)
}

/// The Levelt basis is b·P·Q, where b is the basis of the saturation, P is constant and Q ≡ 1 modulo s.
pub struct Levelt<E> {
    /// The V-degree of each basis vector, by fractional part and then by size.
    pub degrees: Vec<Fraction>,
    /// The nilpotent part N of the monodromy unless it is zero, with the powers of s left out. It keeps each class
    /// modulo ℤ.
    pub nilpotent: Option<Matrix<E>>,
    /// Its vectors are the columns of P. Many of their entries vanish, which a product exploits in its left factor.
    eigenspaces: Eigenspaces<E>,
    /// The inverse of P, once it is needed.
    inverse: OnceCell<Matrix<E>>,
    /// From the first power of s on.
    orders: Vec<Order<E>>,
}

impl<E: Clone + PartialEq> Levelt<E> {
    /// Solves B·Q + s·Q′ = Q·J for as many terms as B has. J = diag(degrees) + N has only resonant terms.
    pub fn new<F: Field<Elem = E>>(field: &F, residue: Residue<E>, connection: &[Matrix<E>]) -> Result<Self> {
        Self::ending_with(field, residue, &connection[1..], &Vec::from_iter(0..connection[0].rows()))
    }

    /// Like [`Self::new`], from the terms of B after the residue. The last term of the basis is found only in the given
    /// coordinates of the saturation. That takes only the rows of Q that have a low V-degree.
    pub fn ending_with<F: Field<Elem = E>>(
        field: &F,
        residue: Residue<E>,
        higher_terms: &[Matrix<E>],
        coordinates: &[usize],
    ) -> Result<Self> {
        let phase = field.control().phase("Levelt basis");
        let (eigenspaces, inverse) = (&residue.eigenspaces, OnceCell::new());
        let (mut conjugates, mut orders) = (Series::new(), Vec::<Order<E>>::new());
        let mut nilpotent = eigenspaces.nilpotent.clone();
        for (k, term) in (1..).zip(higher_terms) {
            phase.advance(k - 1, higher_terms.len());
            let is_last = k == higher_terms.len();
            let rows =
                if is_last { residue.rows_that_matter(field, k, coordinates) } else { (0..term.rows()).collect() };
            // The term with Q₀ = 1 needs no product. Each of these matrices is freed once the next is made.
            let mut right = rows_of(inverse.get_or_init(|| eigenspaces.dual(field)), &rows).mul(field, term);
            right = right.transpose();
            right = eigenspaces.vectors.mul(field, &right);
            right = right.transpose();
            conjugates.extend((!is_last).then(|| right.clone()));
            for ((conjugate, lower), higher) in conjugates.iter().zip(&orders).zip(orders.iter().rev()) {
                right.add_product(field, &rows_of(conjugate, &rows), &higher.gauge);
                if let Some(links) = &lower.links {
                    right.add_scaled(field, -1, &rows_of(&higher.gauge, &rows).mul(field, links));
                }
            }
            let order = residue.solve(field, k, rows, right)?;
            if let Some(links) = &order.links {
                nilpotent
                    .get_or_insert_with(|| Matrix::zero(field, term.rows(), term.rows()))
                    .add_scaled(field, 1, links);
            }
            orders.push(order);
        }
        Ok(Self { degrees: residue.with_repetitions(), nilpotent, eigenspaces: residue.eigenspaces, inverse, orders })
    }

    /// The same vectors as a Levelt basis of `sum` minus the operator: each degree d becomes `sum` − d, and N becomes
    /// −N.
    pub fn mirrored<F: Field<Elem = E>>(self, field: &F, sum: i64) -> Self {
        let degrees = self.degrees.iter().map(|degree| -degree + sum).collect();
        let nilpotent = self.nilpotent.map(|nilpotent| nilpotent.map(|entry| field.neg(entry)));
        Self { degrees, nilpotent, ..self }
    }

    /// Frees the inverse of the basis. A later call of [`Self::coordinates`] computes it again.
    pub fn forget_inverse(&mut self) {
        self.inverse.take();
    }

    /// The ranges of basis vectors whose degrees agree modulo ℤ.
    pub fn classes(&self) -> Vec<Range<usize>> {
        classes(&self.degrees)
    }

    /// Takes coordinates in the basis of the saturation to coordinates in the Levelt basis. That basis must be known in
    /// full to as many terms.
    pub fn coordinates<F: Field<Elem = E>>(&self, field: &F, vectors: &[Matrix<E>]) -> Series<E> {
        let mut solved = Series::new();
        for term in vectors {
            let mut next = self.inverse.get_or_init(|| self.eigenspaces.dual(field)).mul(field, term);
            for (order, earlier) in self.orders.iter().zip(solved.iter().rev()) {
                assert_eq!(order.rows.len(), self.degrees.len());
                next.add_scaled(field, -1, &order.gauge.mul(field, earlier));
            }
            solved.push(next);
        }
        solved
    }

    /// Takes rows of coordinates in the Levelt basis to rows of coordinates in the basis of the saturation. For each
    /// power of s, `wanted` lists the coordinates that are computed, which are among those of the power before. The
    /// others are left zero.
    pub fn to_saturation<F: Field<Elem = E>>(&self, field: &F, rows: &[Matrix<E>], wanted: &[Vec<usize>]) -> Series<E> {
        let (count, size, constant) = (rows[0].rows(), self.degrees.len(), &self.eigenspaces.vectors);
        // For each power of s, the wanted coordinates of the Levelt vectors, as rows.
        let mut basis = vec![Cow::Borrowed(constant)];
        for (order, wanted) in self.orders.iter().zip(&wanted[1..]) {
            let columns = constant.select(&order.rows, wanted).transpose().mul(field, &order.gauge);
            basis.push(Cow::Owned(columns.transpose()));
        }
        let all = Vec::from_iter(0..size);
        let term = |power: usize| {
            let mut part = Matrix::zero(field, count, wanted[power].len());
            for (rows, k) in rows.iter().zip((0..=power).rev()).filter(|(_, k)| *k < basis.len()) {
                if basis[k].columns() == part.columns() {
                    part.add_product(field, rows, &basis[k]);
                } else {
                    let known = if k == 0 { &all } else { &wanted[k] };
                    let columns = Vec::from_iter(wanted[power].iter().map(|i| known.partition_point(|j| j < i)));
                    part.add_product(field, rows, &basis[k].select(&all, &columns));
                }
            }
            if part.columns() == size {
                return part;
            }
            let mut whole = Matrix::zero(field, count, size);
            for row in 0..count {
                wanted[power].iter().zip(part.row(row)).for_each(|(&i, entry)| whole[(row, i)].clone_from(entry));
            }
            whole
        };
        (0..wanted.len()).map(term).collect()
    }
}

/// Some distinct rows of a matrix, in their order. If these are all, nothing is copied.
fn rows_of<'a, E: Clone>(matrix: &'a Matrix<E>, rows: &[usize]) -> Cow<'a, Matrix<E>> {
    if rows.len() == matrix.rows() { Cow::Borrowed(matrix) } else { Cow::Owned(matrix.select_rows(rows)) }
}

fn classes(degrees: &[Fraction]) -> Vec<Range<usize>> {
    let classes = degrees.chunk_by(|a, b| a.denom() == b.denom() && a.numer() % a.denom() == b.numer() % b.denom());
    classes.scan(0, |end, class| Some(std::mem::replace(end, *end + class.len())..*end)).collect()
}

/// The images of some fractions in a field, at the cost of one inversion.
pub fn images_of<F: Field>(field: &F, fractions: &[Fraction]) -> Result<Vec<F::Elem>> {
    let mut images = Vec::from_iter(fractions.iter().map(|fraction| field.integer(*fraction.denom())));
    verify(images.iter().all(|image| !field.is_zero(image)), "the prime divides a denominator")?;
    field.invert_all(&mut images);
    field.scale_each(&mut images, &Vec::from_iter(fractions.iter().map(|fraction| field.integer(*fraction.numer()))));
    Ok(images)
}
