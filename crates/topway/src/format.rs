//! It is outside `panel`, because a project's constants name it and must compile in firmware too.

/// How a panel treats a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub(crate) is_editable: bool,
    pub(crate) is_unsigned: bool,
    pub(crate) is_float: bool,
    pub(crate) decimals: u8,
}

impl Format {
    /// Only your program changes it.
    pub const SHOWN: Self = Self { is_editable: false, is_unsigned: false, is_float: false, decimals: 0 };
    /// A key, a slider or a page function changes it too, so the panel reads it.
    pub const EDITABLE: Self = Self { is_editable: true, ..Self::SHOWN };

    /// The decimals that its element shows, up to 19. With one, 21.5 is sent as 215.
    #[must_use]
    pub const fn decimals(self, decimals: u8) -> Self {
        Self { decimals, ..self }
    }

    /// Without a sign. A [`Color`](crate::Color) is an unsigned N16.
    #[must_use]
    pub const fn unsigned(self) -> Self {
        Self { is_unsigned: true, ..self }
    }

    /// An N32 variable that the project shows as a float.
    #[must_use]
    pub const fn float(self) -> Self {
        Self { is_float: true, ..self }
    }
}
