//! Rust functions as overloads of a builtin.

use std::marker::PhantomData;

use super::{Answer, Call, Parameter, Slot};
use crate::lang::value::{Data, Ring};
use crate::lang::{Fault, Outcome};

/// Why an overload does not take the arguments.
pub struct Mismatch {
    pub index: usize,
    pub fault: Fault,
}

pub trait Function {
    fn slots(&self) -> &'static [Slot];

    /// Converts the arguments and, if they all fit, runs.
    fn apply(&self, call: &mut Call<'_>) -> Result<Outcome<Data>, Mismatch>;

    fn accepts(&self, count: usize) -> bool {
        let slots = self.slots();
        let least = slots.iter().filter(|slot| !slot.is_optional).count();
        count >= least && (count <= slots.len() || slots.last().is_some_and(|slot| slot.repeats))
    }

    fn quotes(&self, index: usize) -> bool {
        self.slots().get(index).or(self.slots().last()).is_some_and(|slot| slot.is_quoted)
    }
}

pub struct Typed<F, Signature> {
    function: F,
    operators: Operators,
    signature: PhantomData<fn(Signature)>,
}

/// Which operators that do not commute an overload may be given.
#[derive(Clone, Copy)]
pub enum Operators {
    None,
    /// Those of a Weyl or shift algebra, but not those of a family, whose ordering is local.
    OfAnAlgebra,
    All,
}

/// A function as an overload. It is refused operators that do not commute.
pub const fn typed<F, Signature>(function: F) -> Typed<F, Signature>
where
    Typed<F, Signature>: Function,
{
    Typed { function, operators: Operators::None, signature: PhantomData }
}

/// An overload that multiplies only as the current ring does, if at all, and so may take any operators.
pub const fn structural<F, Signature>(function: F) -> Typed<F, Signature>
where
    Typed<F, Signature>: Function,
{
    Typed { function, operators: Operators::All, signature: PhantomData }
}

/// An overload that also holds for the left ideals and modules of a Weyl or shift algebra.
pub const fn one_sided<F, Signature>(function: F) -> Typed<F, Signature>
where
    Typed<F, Signature>: Function,
{
    Typed { function, operators: Operators::OfAnAlgebra, signature: PhantomData }
}

/// What a function takes before its parameters.
pub mod context {
    pub struct Nothing;
    pub struct Ring;
    pub struct Call;
    pub struct MutableCall;
}

/// Rust has no functions of any number of arguments, so each number gets an implementation for each context.
macro_rules! functions_of {
    ($($parameter:ident $argument:ident $index:literal),*) => {
        functions_of!(@ Nothing [] call [] $($parameter $argument $index),*);
        functions_of!(@ Ring [&Ring,] call [&*call.ring()?,] $($parameter $argument $index),*);
        functions_of!(@ Call [&Call<'_>,] call [call,] $($parameter $argument $index),*);
        functions_of!(@ MutableCall [&mut Call<'_>,] call [call,] $($parameter $argument $index),*);
    };
    (
        @ $context:ident [$($takes:tt)*] $call:ident [$($gets:tt)*]
        $($parameter:ident $argument:ident $index:literal),*
    ) => {
        impl<F, R: Answer, $($parameter: Parameter),*> Function for Typed<F, (context::$context, R, $($parameter,)*)>
        where
            F: Fn($($takes)* $($parameter),*) -> R,
        {
            fn slots(&self) -> &'static [Slot] {
                const { &[$($parameter::SLOT),*] }
            }

            fn apply(&self, $call: &mut Call<'_>) -> Result<Outcome<Data>, Mismatch> {
                $(let $argument = $parameter::take($call, $index).map_err(|fault| Mismatch { index: $index, fault })?;)*
                let checked = $call.check_operators(self.operators);
                Ok(checked.and_then(|()| (self.function)($($gets)* $($argument),*).into_data($call.algebra())))
            }
        }
    };
}

functions_of!();
functions_of!(A a 0);
functions_of!(A a 0, B b 1);
functions_of!(A a 0, B b 1, C c 2);
functions_of!(A a 0, B b 1, C c 2, D d 3);
functions_of!(A a 0, B b 1, C c 2, D d 3, E e 4);
