//! Linear least squares in which each term joins only unknowns whose indices lie close together.

/// The normal equations, by Cholesky's method. A term spans at most `WIDTH` consecutive unknowns.
#[derive(Clone)]
pub(crate) struct BandedLeastSquares<const WIDTH: usize> {
    /// Each row of the symmetric matrix, from its diagonal to the right.
    rows: Vec<[f64; WIDTH]>,
    right: Vec<f64>,
}

impl<const WIDTH: usize> BandedLeastSquares<WIDTH> {
    pub(crate) fn new(unknowns: usize) -> Self {
        // With spare rows, the last ones need no loop of their own.
        Self { rows: vec![[0.0; WIDTH]; unknowns + WIDTH], right: vec![0.0; unknowns + WIDTH] }
    }

    /// Adds `weight * (factors · x[first..] - target)²` to what is minimised.
    pub(crate) fn add<const N: usize>(
        &mut self,
        first: usize,
        factors: [f64; N],
        target: f64,
        weight: f64,
    ) {
        for i in 0..N {
            self.right[first + i] += weight * factors[i] * target;
            for j in i..N {
                self.rows[first + i][j - i] += weight * factors[i] * factors[j];
            }
        }
    }

    /// The terms must determine every unknown.
    pub(crate) fn solve(self) -> Vec<f64> {
        let Self { mut rows, right: mut x } = self;
        let count = x.len() - WIDTH;
        for i in 0..count {
            let (row, value) = (rows[i], x[i]);
            let (rows, x) = (&mut rows[i..i + WIDTH], &mut x[i..i + WIDTH]);
            let inverse = 1.0 / row[0];
            x[0] *= inverse;
            for j in 1..WIDTH {
                let factor = row[j] * inverse;
                rows[0][j] = factor;
                x[j] -= factor * value;
                for k in j..WIDTH {
                    rows[j][k - j] -= factor * row[k];
                }
            }
        }
        for i in (0..count).rev() {
            let (row, x) = (&rows[i], &mut x[i..i + WIDTH]);
            for j in (1..WIDTH).rev() {
                x[0] -= row[j] * x[j];
            }
        }
        x.truncate(count);
        x
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::seeded;

    #[test]
    fn the_gradient_vanishes_at_the_solution() {
        let mut random = seeded(1, 0);
        let mut number = || random.random_range(-1.0..1.0);
        let terms: Vec<(usize, [f64; 3], f64)> =
            (0..40).map(|term| (term % 10, [number(), number(), number()], number())).collect();
        let mut problem = BandedLeastSquares::<3>::new(12);
        terms.iter().for_each(|&(first, factors, target)| problem.add(first, factors, target, 2.0));
        let (x, mut gradient) = (problem.solve(), [0.0_f64; 12]);
        for (first, factors, target) in terms {
            let miss = (0..3).map(|i| factors[i] * x[first + i]).sum::<f64>() - target;
            (0..3).for_each(|i| gradient[first + i] += factors[i] * miss);
        }
        assert!(gradient.iter().all(|slope| slope.abs() < 1e-9), "{gradient:?}");
    }
}
