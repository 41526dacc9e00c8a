//! What the builders accept besides the types that convert into a [`Number`].
//!
//! More impls of `From` for `Number` would do the same, and would break callers: a type is inferred
//! only while one impl can apply, as in `Problem::pack(&text.parse()?)`. So each trait here widens
//! one argument alone. None is exported, and no caller needs to name one.

use crate::number::{Number, NumberError};

/// An item's size: anything that converts into a number, or a reference to an integer.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a size",
    note = "give an integer or a `Number`: parse text, and convert a float with `Number::try_from`"
)]
pub trait Size {
    /// The size as a number.
    fn into_size(self) -> Number;
}

impl<N: Into<Number>> Size for N {
    #[inline]
    fn into_size(self) -> Number {
        self.into()
    }
}

macro_rules! borrowed_sizes {
    ($($type:ty),*) => {$(
        impl Size for &$type {
            #[inline]
            fn into_size(self) -> Number {
                Number::from(*self)
            }
        }
    )*};
}
borrowed_sizes!(i8, u8, i16, u16, i32, u32, i64, u64, i128, u128, isize, usize);

/// Every type has this trait. Asking for it makes a reference to an unknown type a `&Number`.
///
/// [`Size`] alone would leave `items(&[1.into()])` ambiguous, which callers of 0.1.0 may write. The
/// compiler breaks the tie here, as it tries a trait object's own trait before any impl.
pub trait NumberUnlessKnown {}

impl<N> NumberUnlessKnown for N where FirstGuess: Guess<N, Outcome = ()> {}

type FirstGuess = dyn for<'a> Guess<&'a Number, Outcome = ()>;

/// Holds for every pair of types. The compiler only guesses on the way to an associated type.
pub trait Guess<N> {
    type Outcome;
}

impl<N, Any: ?Sized> Guess<N> for Any {
    type Outcome = ();
}

/// A list of (size, quantity) pairs, or of references to them.
///
/// `Marker` is the size's type for pairs, and the reference's type for references. It keeps the two
/// impls apart, and lets `quantities::<u64>([])` name the type of an empty list.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a list of (size, u64) pairs")]
pub trait Quantities<Marker> {
    /// The pairs, with their sizes as numbers.
    fn into_rows(self) -> impl Iterator<Item = (Number, u64)>;
}

impl<N: Size, List: IntoIterator<Item = (N, u64)>> Quantities<N> for List {
    fn into_rows(self) -> impl Iterator<Item = (Number, u64)> {
        self.into_iter()
            .map(|(size, quantity)| (size.into_size(), quantity))
    }
}

impl<'a, N: Size + Clone, List: IntoIterator<Item = &'a (N, u64)>> Quantities<&'a (N, u64)>
    for List
{
    fn into_rows(self) -> impl Iterator<Item = (Number, u64)> {
        self.into_iter()
            .map(|(size, quantity)| (size.clone().into_size(), *quantity))
    }
}

/// A relative gap: anything that converts into a number, or a float.
#[diagnostic::on_unimplemented(message = "`{Self}` is not an integer, a float or a `Number`")]
pub trait Gap {
    /// The gap as a number. A float counts as the decimal that prints it.
    fn into_gap(self) -> Result<Number, NumberError>;
}

impl<N: Into<Number>> Gap for N {
    fn into_gap(self) -> Result<Number, NumberError> {
        Ok(self.into())
    }
}

impl Gap for f64 {
    fn into_gap(self) -> Result<Number, NumberError> {
        Number::try_from(self)
    }
}

impl Gap for f32 {
    fn into_gap(self) -> Result<Number, NumberError> {
        Number::from_f32(self)
    }
}
