//! From the text of a polynomial, and perhaps of a point, to the polynomial and the coordinates.

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::Number;
use singularity::global::{Hypersurface, Reading};
use singularity::invariants::equations;
use singularity::notation::Declarations;

/// Where digits may be powers or indices, this takes the reading under which the hypersurface is singular.
pub fn polynomial(text: &str, declarations: &Declarations, mode: Mode, control: &Control) -> Result<Reading<()>> {
    let is_singular = |hypersurface: &Hypersurface| {
        let equations = equations(&hypersurface.ring, &hypersurface.f, true);
        hypersurface.ideal(&equations).dimension().is_ok_and(|dimension| dimension >= 0)
    };
    let Reading { hypersurface, digits, form, .. } =
        Reading::new(text, declarations, mode, control, |read| Ok(read.clone()), is_singular)?;
    Ok(Reading { hypersurface, digits, form, findings: () })
}

/// A hypersurface with a point, over a field that holds the coefficients and the coordinates.
pub struct Pointed {
    pub hypersurface: Hypersurface,
    pub point: Vec<Number>,
}

/// Reads coordinates such as `0, 1/2, sqrt(2)`, which may be in brackets and may use the declared parameters.
pub fn point(hypersurface: &Hypersurface, text: &str, declarations: &Declarations) -> Result<Pointed> {
    let enclosed = |(open, close): (char, char)| text.trim().strip_prefix(open)?.strip_suffix(close);
    let is_balanced = |inner: &&str| inner.find(')').is_none_or(|close| inner[..close].contains('('));
    let coordinates = [('(', ')'), ('[', ']')].into_iter().find_map(enclosed).filter(is_balanced).unwrap_or(text);
    // One polynomial holds f and all coordinates, each marked by a power of a further variable.
    let marker = hypersurface.free_name(&["marker"]);
    let marked = |(index, coordinate): (usize, &str)| format!("+({coordinate})*{marker}^{}", index + 1);
    let whole =
        hypersurface.spelled(&hypersurface.f) + &String::from_iter(coordinates.split(',').enumerate().map(marked));
    let variables = Some([hypersurface.names.clone(), vec![marker.clone()]].concat());
    let declarations = Declarations { variables, ..declarations.clone() };
    let unreadable =
        || Error::invalid(format!("cannot read the point `{text}`: write numbers with commas between them"));
    let read =
        match polynomial(&whole, &declarations, hypersurface.mode, algebra::arith::Ring::control(hypersurface.field()))
        {
            Err(Error::Invalid(_)) => return Err(unreadable()),
            outcome => outcome?.hypersurface,
        };
    let last = hypersurface.names.len();
    let coefficient = |power: usize| read.ring.coefficient_at(&read.f, last, power as u32);
    let entries = Vec::from_iter((1..=coordinates.split(',').count()).map(coefficient));
    if coordinates.contains(&marker) || !entries.iter().all(|entry| entry.is_constant()) {
        return Err(unreadable());
    }
    let point = entries.iter().map(|entry| entry.value_at_origin()).collect();
    Ok(Pointed { hypersurface: read.in_variables(&Vec::from_iter(0..last)), point })
}
