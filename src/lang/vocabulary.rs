//! Names with a meaning beside the builtins: keywords, and the parts of Singular that bl has or lacks.

#[rustfmt::skip]
pub const KEYWORDS: &[&str] = &[
    "LIB", "and", "basering", "bigint", "break", "continue", "def", "div", "else", "example", "execute", "exit",
    "export", "family", "for", "help", "ideal", "if", "int", "intmat", "intvec", "kill", "link", "list", "map",
    "matrix", "mod", "module", "newline", "not", "number", "or", "parameter", "poly", "printlevel", "proc", "quit",
    "return", "ring", "rtimer", "save", "setring", "short", "static", "string", "timer", "vector", "voice", "while",
];

/// Singular's libraries whose procedures are built in, as far as work on the Brieskorn lattice uses them.
#[rustfmt::skip]
pub const LIBRARIES: &[&str] = &[
    "all", "gaussman", "general", "gmssing", "inout", "linalg", "matrix", "mondromy", "poly", "polylib", "random",
    "ring", "sing", "spectrum", "standard",
];

/// More such libraries. A file of the same name wins over them, since a script may have brought its own.
pub const ADDED_LIBRARIES: &[&str] =
    &["bfun", "dmod", "dmodapp", "dmodloc", "dmodvar", "elim", "gmspoly", "homolog", "nctools"];

pub fn is_built_in(library: &str) -> bool {
    LIBRARIES.contains(&library) || ADDED_LIBRARIES.contains(&library)
}

/// The builtins for which `defined` gives 1. The list never grows: a script that asks whether a name
/// is defined before it declares or kills it must get the same answer from every version.
#[rustfmt::skip]
pub const DEFINED_BUILTINS: &[&str] = &[
    "apply", "at", "attrib", "bernstein", "bfunction", "bigint", "brieskorn", "char", "charstr", "close", "coef",
    "coeffs", "cofactors", "cokerdim", "corank", "cyclotomic", "dbprint", "defined", "deg", "delete", "denominator",
    "det", "diff", "dim", "division", "eigenvals", "endvfilt", "ERROR", "fetch", "find", "freemodule", "gcd", "gen",
    "geomgenus", "gmscoeffs", "gmsnf", "gmsring", "goodbasis", "groebner", "highcorner", "homog", "ideal", "imap",
    "info", "insert", "int", "intmat", "intvec", "inverse", "isfree", "isquasihom", "jacob", "jet", "jordan",
    "jordanmatrix", "kbase", "latex", "lct", "lead", "leadcoef", "leadexp", "leadmonom", "lift", "liftstd", "list",
    "matrix", "max", "maxideal", "milnor", "min", "minexp", "minipoly", "module", "monodromy", "monodromyB",
    "monodromyorder", "multiplicity", "nameof", "ncols", "NF", "nrows", "number", "numerator", "nvars", "option",
    "ord", "ordstr", "partialstd", "plot", "poly", "presentation", "print", "printf", "product", "qhspectrum",
    "qhweight", "random", "read", "reduce", "rvar", "shiftedroots", "simplify", "size", "spadd", "spectrum",
    "spectrumnd", "spgamma", "spgeomgenus", "spissemicont", "spmilnor", "spmul", "spnf", "sppairs", "sppnf",
    "sppprint", "spprint", "sprintf", "spsemicont", "spsub", "std", "string", "subst", "sum", "system", "tjet",
    "tjurina", "tmatrix", "trace", "transpose", "typeof", "unitmat", "var", "variance", "varstr", "vdim", "vector",
    "vfilt", "vwfilt", "write",
];

/// Functions and system variables of Singular that are refused by name, so that nobody looks for a typing error.
#[rustfmt::skip]
pub const MISSING: &[&str] = &[
    "absFactorize", "absValue",  "bareiss", "betti", "binomial", "charpoly", "chinrem",
    "classify", "concat", "contract", "deform", "delta", "detadj", "develop", "diag", "dim_slocus", "dump", "elim1",
    "elim2", "equidim", "eval", "exportto", "extgcd", "facstd", "factorial", "farey", "fglm", "finduni", "fprintf",
    "getdump", "hessenberg", "hnexpansion", "importfrom", "indepSet", "interred", "invariants", "invunit", "is_is",
    "is_reg", "jacoblift", "jordanbasis", "jordannf", "keepring", "kernel", "killattrib", "koszul", "lcm",
    "locstd", "lres", "ludecomp", "memory", "minAssGTZ", "minres", "mod2id", "modStd", "monitor", "morsesplit", "mres",
    "mstd", "names", "newstruct", "newtonpoly", "nf_icis", "normal", "normalize", "nres", "nselect", "open", "oppose",
    "pagewidth", "pause", "preimage", "primdecGTZ", "primdecSY", "prime", "primefactors", "primes", "prune", "radical",
    "rank", "regularity", "res", "ring_list", "sba", "select", "select1", "semic", "semicqh", "show",
     "solve", "sort", "sortvec", "sqrfree", "sres", "status", "stdfglm", "stdhilb", "submat", "T_1", "T_2",
    "tangentcone", "tensor", "TRACE", "variables", "versal", "wedge", "weight", "weightKB",
];
