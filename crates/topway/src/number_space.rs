use crate::command::{N16Read, N16Write, N32Read, N32Write, N64Read, N64Write};
use crate::{Address, Number, NumberAddress, Request, Space, space};

/// A space of number variables, all of one width: N16, N32 or N64.
pub trait NumberSpace: Space {
    /// What each variable holds.
    type Value: Number;

    #[doc(hidden)]
    type Read: for<'r> Request<Reply<'r> = Self::Value>;
    #[doc(hidden)]
    type Write: for<'r> Request<Reply<'r> = ()>;
    #[doc(hidden)]
    fn read(address: Address<Self>) -> Self::Read;
    #[doc(hidden)]
    fn write(address: Address<Self>, value: Self::Value) -> Self::Write;
    #[doc(hidden)]
    fn widen(address: Address<Self>) -> NumberAddress;
}

macro_rules! number_spaces {
    ($($space:ident: $value:ty, $read:ident, $write:ident;)*) => {$(
        impl NumberSpace for space::$space {
            type Value = $value;
            type Read = $read;
            type Write = $write;

            fn read(address: Address<Self>) -> $read {
                $read::new(address)
            }

            fn write(address: Address<Self>, value: $value) -> $write {
                $write::new(address, value)
            }

            fn widen(address: Address<Self>) -> NumberAddress {
                address.into()
            }
        }
    )*};
}

number_spaces! {
    N16: i16, N16Read, N16Write;
    N32: i32, N32Read, N32Write;
    N64: i64, N64Read, N64Write;
}
