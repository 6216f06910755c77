//! The storage of an exponent vector.

use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

/// So many exponents need no memory of their own.
const INLINE: usize = 8;

/// A short vector is an array that is padded with zeros. So a copy, a product or a comparison of it is a few vector
/// instructions, whatever its length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exponents {
    Short { length: u8, padded: [u32; INLINE] },
    Long(Box<[u32]>),
}

impl Exponents {
    #[inline]
    pub fn zeros(length: usize) -> Self {
        match length {
            ..=INLINE => Self::Short { length: length as u8, padded: [0; INLINE] },
            _ => Self::Long(vec![0; length].into()),
        }
    }

    /// Combines the entries of two vectors of one length. Two zeros must give zero.
    #[inline]
    pub fn zip_with(&self, other: &Self, combine: impl Fn(u32, u32) -> u32) -> Self {
        if let (Self::Short { length, padded: a }, Self::Short { length: other_length, padded: b }) = (self, other)
            && other_length == length
        {
            let mut padded = [0; INLINE];
            for i in 0..INLINE {
                padded[i] = combine(a[i], b[i]);
            }
            return Self::Short { length: *length, padded };
        }
        let mut result = self.clone();
        result.iter_mut().zip(other.iter()).for_each(|(a, &b)| *a = combine(*a, b));
        result
    }

    /// The bitwise or of all entries.
    #[inline]
    pub fn union(&self) -> u32 {
        match self {
            Self::Short { padded, .. } => padded.iter().fold(0, |bits, exponent| bits | exponent),
            Self::Long(all) => all.iter().fold(0, |bits, exponent| bits | exponent),
        }
    }
}

impl Deref for Exponents {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        match self {
            Self::Short { length, padded } => &padded[..usize::from(*length).min(INLINE)],
            Self::Long(all) => all,
        }
    }
}

impl DerefMut for Exponents {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u32] {
        match self {
            Self::Short { length, padded } => &mut padded[..usize::from(*length).min(INLINE)],
            Self::Long(all) => all,
        }
    }
}

impl Hash for Exponents {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.deref().hash(hasher);
    }
}

impl FromIterator<u32> for Exponents {
    fn from_iter<I: IntoIterator<Item = u32>>(exponents: I) -> Self {
        let (mut length, mut padded) = (0, [0; INLINE]);
        let mut exponents = exponents.into_iter();
        while let Some(exponent) = exponents.next() {
            if length == INLINE {
                return Self::Long(padded.into_iter().chain([exponent]).chain(exponents).collect());
            }
            padded[length] = exponent;
            length += 1;
        }
        Self::Short { length: length as u8, padded }
    }
}
