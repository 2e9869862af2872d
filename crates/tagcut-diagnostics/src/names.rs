use std::fmt;

/// The error of [`FromStr`](std::str::FromStr) for an enum: the text is the name of none of its
/// values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UnknownName {
    text: String,
    names: &'static [&'static str],
}

impl UnknownName {
    #[doc(hidden)]
    pub fn new(text: &str, names: &'static [&'static str]) -> Self {
        Self {
            text: text.to_owned(),
            names,
        }
    }
}

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "`{}` is not one of `{}`",
            self.text,
            self.names.join("`, `")
        )
    }
}

impl std::error::Error for UnknownName {}

/// Gives an enum `Display` and `FromStr`, from one list of names.
#[doc(hidden)]
#[macro_export]
macro_rules! named_values {
    ($ty:ty { $($value:ident = $name:literal),+ $(,)? }) => {
        impl std::fmt::Display for $ty {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { $(Self::$value => $name),+ })
            }
        }

        impl std::str::FromStr for $ty {
            type Err = $crate::UnknownName;

            fn from_str(text: &str) -> Result<Self, $crate::UnknownName> {
                match text {
                    $($name => Ok(Self::$value),)+
                    _ => Err($crate::UnknownName::new(text, &[$($name),+])),
                }
            }
        }
    };
}
