//! Why a computation gave no answer.

/// The reason that a computation gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The polynomial does not vanish at the origin.
    #[error("f does not vanish at the origin: its constant term is {0}")]
    NonzeroAtOrigin(String),
    /// The origin is not a critical point.
    #[error("the origin is a smooth point of f, not a singularity: f has a term linear in {0}")]
    Smooth(String),
    /// The origin is not an isolated critical point. The text gives the reason.
    #[error("the critical point at the origin is not isolated: {0}; for its b-function, use `bl bfunction`")]
    NotIsolated(String),
    /// The singular points of a whole hypersurface are not isolated. The text gives the dimension of their locus.
    #[error("the singular points are not isolated: {0}")]
    InfinitelyManyPoints(String),
    /// The input has no meaning, or none that is supported.
    #[error("{0}")]
    Invalid(String),
    /// The answer is defined, but too large to compute.
    #[error("limit exceeded: {0}")]
    Limit(String),
    /// The user stopped the computation.
    #[error("interrupted")]
    Interrupted,
    /// The computation ran past its deadline.
    #[error("timeout: the time limit has passed")]
    TimedOut,
    /// A theorem failed on an intermediate result. Modulo one prime this marks the prime as bad;
    /// if it reaches the caller, it is a bug in this crate.
    #[error("no answer, because an internal check failed: {0}")]
    Inconsistent(String),
}

/// The reason that the engine gives, before the dimension of the singular locus is known.
const NO_CORNER: &str = "the Jacobian ideal has infinite colength";

// These constructors serve the crates of the workspace, and are no part of the stable API.
#[doc(hidden)]
impl Error {
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    pub fn not_isolated() -> Self {
        Self::NotIsolated(NO_CORNER.to_owned())
    }

    pub fn limit(message: impl Into<String>) -> Self {
        Self::Limit(message.into())
    }

    pub fn inconsistent(message: impl Into<String>) -> Self {
        Self::Inconsistent(message.into())
    }
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Fails with [`Error::Inconsistent`] unless a theorem's conclusion holds.
pub fn verify(holds: bool, failure: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::inconsistent(failure)) }
}
