//! The saturation Λ: the least lattice that contains H and is stable under s⁻¹t.
//!
//! The input is the matrix A = A₀ + s·A₁ + … of t. While A₀ ≠ 0, the lattice is enlarged by s⁻¹ times the image of A₀,
//! after Gérard and Levelt. The output is a basis of Λ, and the matrix of s⁻¹t in that basis.
//!
//! The *depth* κ is the least number with s^κ·Λ ⊂ H, and is below n. Suppose that the coordinate j of the elements of Λ
//! has poles of order at most l. Then an error of s^K in column j of A is an error of at most s^(K−l) in Λ, and in
//! every lattice on the way. Few coordinates have deep poles, so few columns are needed to a high order.

use algebra::arith::{Field, Fraction};
use algebra::error::verify;
use algebra::linalg::{Echelon, Matrix};
use algebra::sorting::Sorting;

use super::{Halt, Jet, Series, series_product};

pub struct Saturation<E> {
    /// The matrix B of s⁻¹t = B + s∂ₛ on Λ. Its constant term is the residue.
    pub connection: Series<E>,
    /// The basis of Λ as columns in the basis of H, by ascending power of s⁻¹.
    poles: Series<E>,
    rounds: Vec<Round<E>>,
    /// For each column j of A, the order in s to which it is known. `pole_orders` has the highest order of a pole in
    /// the coordinate j of Λ.
    orders: Vec<usize>,
    pole_orders: Vec<usize>,
}

/// For each row, a lower bound for the last k < n such that this row of A₀ᵏ is not zero.
fn foreseen_poles<F: Field>(field: &F, a0: &Matrix<F::Elem>, variables: usize) -> Vec<usize> {
    let mut orders = vec![0; a0.rows()];
    // The powers are applied to one fixed vector only. If an entry cancels by chance, the saturation finds that pole
    // later.
    let mut vector: Vec<F::Elem> = (0..a0.rows() as i64).map(|i| field.integer(1 + i * i % 101)).collect();
    for order in 1..variables {
        vector = (0..a0.rows()).map(|i| field.dot(a0.row(i).iter().zip(&vector))).collect();
        orders.iter_mut().zip(&vector).filter(|(_, entry)| !field.is_zero(entry)).for_each(|(slot, _)| *slot = order);
    }
    orders
}

/// Fails with the orders that the columns of A need, unless the known `orders` determine `terms` terms of B.
fn require(orders: &[usize], pole_orders: &[usize], terms: usize) -> Result<(), Halt> {
    if orders.iter().zip(pole_orders).all(|(&known, poles)| known > poles + terms) {
        return Ok(());
    }
    // Poles tend to spread to the later monomials, so each column is asked for with the deepest pole up to it.
    let needed = |deepest: &mut usize, &poles: &usize| {
        *deepest = poles.max(*deepest);
        Some(*deepest + 1 + terms)
    };
    Err(Halt::NeedsOrders(pole_orders.iter().scan(0, needed).collect()))
}

/// One step from a lattice L to L + s⁻¹·W, for a space W that contains the image of A₀. The basis vectors of L at the
/// pivots of an echelon basis of W are replaced by that echelon basis, divided by s.
struct Round<E> {
    pivots: Vec<usize>,
    /// The echelon basis as columns, without the 1 at each pivot.
    shear: Matrix<E>,
}

impl<E: Clone> Saturation<E> {
    /// `terms` tells how many terms of B the caller needs at a given depth.
    pub fn new<F: Field<Elem = E>>(
        field: &F,
        variables: usize,
        Jet { mut matrix, orders }: Jet<E>,
        terms: impl Fn(usize) -> usize,
    ) -> Result<Self, Halt> {
        let mut phase = field.control().phase("saturation");
        phase.set_size(orders.len(), "rows");
        // Λ contains the image of s⁻ᵏ·A₀ᵏ, so the powers of A₀ predict poles before the rounds reach them.
        let mut pole_orders = foreseen_poles(field, &matrix[0], variables);
        let (mut poles, mut rounds) = (vec![Matrix::identity(field, orders.len())], Vec::new());
        loop {
            for (order, term) in poles.iter().enumerate().take(variables).skip(1) {
                let rows = pole_orders.iter_mut().enumerate().filter(|(j, _)| !field.is_zero_row(term.row(*j)));
                rows.for_each(|(_, slot)| *slot = order.max(*slot));
            }
            let depth = pole_orders.iter().copied().fold(0, usize::max);
            require(&orders, &pole_orders, terms(depth))?;
            verify(poles.len() <= variables, "the saturation does not end")?;
            if matrix[0].is_zero(field) {
                matrix.truncate(matrix.len() - depth);
                return Ok(Self { connection: matrix.split_off(1), poles, rounds, orders, pole_orders });
            }
            let round = Round::new(field, &matrix[0], &matrix[1]);
            round.transform(field, &mut matrix);
            poles.push(Matrix::zero(field, matrix[0].rows(), matrix[0].rows()));
            poles.reverse();
            round.multiply_from_right(field, &mut poles);
            poles.reverse();
            poles.pop_if(|top| top.is_zero(field));
            rounds.push(round);
        }
    }

    pub fn depth(&self) -> usize {
        self.poles.len() - 1
    }

    /// Fails with the orders that the columns of A need, unless `terms` terms of B are known.
    pub fn require(&self, terms: usize) -> Result<(), Halt> {
        require(&self.orders, &self.pole_orders, terms)
    }

    /// The V-degrees of Λ/sΛ, if V is the filtration by the given degrees of the monomials, and s has the degree 1.
    pub fn graded_exponents<F: Field<Elem = E>>(&self, field: &F, degrees: &[Fraction]) -> Vec<Fraction> {
        let places = self.pole_orders.iter().enumerate().flat_map(|(j, &order)| (1..=order).map(move |pole| (j, pole)));
        let mut places = Vec::from_iter(places);
        places.sort_stably_by_key(|&(j, pole)| (degrees[j] - pole as i64, j));
        // Λ/H is spanned by the polar parts of the basis and of its multiples by s.
        let polar_part = |column: usize, power: usize| {
            let entry =
                |&(j, pole): &(usize, usize)| self.poles.get(pole + power).map(|term| term[(j, column)].clone());
            places.iter().map(|place| entry(place).unwrap_or_else(|| field.zero())).collect()
        };
        let all = (0..self.depth()).rev().flat_map(|power| (0..degrees.len()).rev().map(move |column| (column, power)));
        let mut exponents = degrees.to_vec();
        for &pivot in Echelon::spanning(field, all.map(|(column, power)| polar_part(column, power))).pivots() {
            exponents[places[pivot].0] -= 1;
        }
        exponents
    }

    /// The basis of H as columns in the basis of Λ, modulo s^length.
    pub fn lattice<F: Field<Elem = E>>(&self, field: &F, length: usize) -> Series<E> {
        let size = self.connection[0].rows();
        let start =
            |power: usize| if power == 0 { Matrix::identity(field, size) } else { Matrix::zero(field, size, size) };
        let mut vectors: Series<E> = (0..length).map(start).collect();
        self.rounds.iter().for_each(|round| round.divide_from_left(field, &mut vectors));
        vectors
    }

    /// Takes elements of H from coordinates in Λ to coordinates in H. This loses κ orders of precision.
    pub fn to_lattice<F: Field<Elem = E>>(&self, field: &F, vectors: &[Matrix<E>]) -> Series<E> {
        let numerator: Series<E> = self.poles.iter().rev().cloned().collect();
        series_product(field, &numerator, vectors, self.depth()..vectors.len())
    }
}

impl<E: Clone> Round<E> {
    /// Λ contains s⁻¹·im A₀. With s⁻¹w it also contains s⁻¹·A₁w whenever A₀w = 0, and closing
    /// W under this rule at once saves most rounds: a curve needs only one.
    fn new<F: Field<Elem = E>>(field: &F, a0: &Matrix<E>, a1: &Matrix<E>) -> Self {
        let (size, a0, a1) = (a0.rows(), a0.transpose(), a1.transpose());
        // `graph` holds the pairs (A₀w, w) with A₀w ≠ 0. A new pair that reduces to (0, w) gives a vector of W in ker
        // A₀.
        let (mut space, mut graph, mut done) = (a0.row_space(field), Echelon::default(), 0);
        while done < space.rank() {
            let fresh = Matrix::from_rows(size, &space.rows()[done..]);
            let (images, mut kernel) = (fresh.mul(field, &a0), Vec::new());
            done = space.rank();
            for i in 0..fresh.rows() {
                let mut pair = [images.row(i), fresh.row(i)].concat();
                graph.reduce(field, &mut pair);
                if field.is_zero_row(&pair[..size]) {
                    kernel.push(pair.split_off(size));
                } else {
                    graph.insert(field, pair);
                }
            }
            let successors = Matrix::from_rows(size, &kernel).mul(field, &a1);
            for i in 0..successors.rows() {
                space.insert(field, successors.row(i).to_vec());
            }
        }
        let space = space.into_reduced(field);
        let entry = |i: usize, k: usize| if i == space.pivots()[k] { field.zero() } else { space.rows()[k][i].clone() };
        Self { shear: Matrix::from_fn(size, space.rank(), entry), pivots: space.pivots().to_vec() }
    }

    /// Multiplies by the change of basis, which divides some columns by s. What would fall below the first term of the
    /// series is dropped, so it must be zero.
    fn multiply_from_right<F: Field<Elem = E>>(&self, field: &F, series: &mut [Matrix<E>]) {
        let mut higher = Matrix::zero(field, series[0].rows(), self.pivots.len());
        for term in series.iter_mut().rev() {
            let mut columns = term.mul(field, &self.shear);
            for i in 0..term.rows() {
                for (k, &pivot) in self.pivots.iter().enumerate() {
                    let displaced = std::mem::replace(&mut term[(i, pivot)], higher[(i, k)].clone());
                    columns[(i, k)] = field.add(&columns[(i, k)], &displaced);
                }
            }
            higher = columns;
        }
    }

    /// Multiplies by the inverse of the change of basis, keeping the number of terms.
    fn divide_from_left<F: Field<Elem = E>>(&self, field: &F, series: &mut [Matrix<E>]) {
        let mut lower = Matrix::zero(field, self.pivots.len(), self.shear.rows());
        for term in series {
            for (k, &pivot) in self.pivots.iter().enumerate() {
                term.row_mut(pivot).swap_with_slice(lower.row_mut(k));
            }
            term.add_scaled(field, -1, &self.shear.mul(field, &lower));
        }
    }

    /// Turns the matrix of t on L into the matrix of t on L + s⁻¹·W.
    fn transform<F: Field<Elem = E>>(&self, field: &F, matrix: &mut Series<E>) {
        // The first product is one term longer, so that the second can divide it by s.
        let size = matrix[0].rows();
        matrix.push(Matrix::zero(field, size, size));
        self.divide_from_left(field, matrix);
        self.multiply_from_right(field, matrix);
        matrix.pop();
        // t·s⁻¹ = s⁻¹·t − 1
        for &pivot in &self.pivots {
            matrix[1][(pivot, pivot)] = field.sub(&matrix[1][(pivot, pivot)], &field.one());
        }
    }
}
