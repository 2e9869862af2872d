use std::fmt;

/// How much a [`Code`] weighs, and what a [`Policy`](crate::Policy) may do about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Always an error.
    Error,
    /// An error that can be allowed, because the user can vouch for the input and tagcut can work
    /// past it.
    Allowable,
    /// A departure that real schemas are full of: a warning, or an error under a strict policy.
    Tolerated,
    /// A warning.
    Warning,
    /// Information.
    Note,
}

/// Warnings that a [`Policy`](crate::Policy) can allow or deny together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Group {
    /// Signs that something is shown which its author meant to hide.
    Leaks,
}

impl Group {
    /// The name for `--allow` and `--deny`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Leaks => "leaks",
        }
    }
}

crate::named_values!(Group { Leaks = "leaks" });
crate::named_values!(Level {
    Error = "error",
    Allowable = "allowable",
    Tolerated = "tolerated",
    Warning = "warning",
    Note = "note",
});

/// The stable name of one rule, with its explanation. Declared with [`codes!`](crate::codes).
pub struct Code {
    name: &'static str,
    level: Level,
    group: Option<Group>,
    documentation: &'static str,
    example: &'static str,
}

impl Code {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        level: Level,
        documentation: &'static str,
        example: &'static str,
    ) -> Self {
        Self {
            name,
            level,
            group: None,
            documentation,
            example,
        }
    }

    #[doc(hidden)]
    pub const fn in_group(self, group: Group) -> Self {
        Self {
            group: Some(group),
            ..self
        }
    }

    /// The `SCREAMING_SNAKE` name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The weight that the code has by default.
    pub fn level(&self) -> Level {
        self.level
    }

    /// The group that the code is in, if any.
    pub fn group(&self) -> Option<Group> {
        self.group
    }

    /// One sentence on what is wrong.
    pub fn summary(&self) -> &'static str {
        self.documentation.lines().next().unwrap_or_default().trim()
    }

    /// The summary, then why it matters and what to do, in Markdown.
    pub fn explanation(&self) -> String {
        self.documentation
            .lines()
            .map(str::trim)
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// An input that is reported under this code. A leading comment gives the command, unless it is
    /// `tagcut check`.
    pub fn example(&self) -> &'static str {
        self.example.trim()
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Code {}

impl std::hash::Hash for Code {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

/// Declares a table of [`Code`]s: a static for each, and `ALL`, which lists them.
///
/// An entry is a doc comment, whose first line is the summary, then `NAME: Level, "example";`. A
/// warning's level may be followed by `in` and its [`Group`].
#[macro_export]
macro_rules! codes {
    ($(
        $(#[doc = $line:literal])+
        $name:ident: $level:ident $(in $group:ident)?, $example:literal;
    )+) => {
        $(
            $(#[doc = $line])+
            pub static $name: $crate::Code = $crate::Code::new(
                stringify!($name),
                $crate::Level::$level,
                concat!($($line, "\n"),+),
                $example,
            )
            $(.in_group($crate::Group::$group))?;
        )+

        /// Every code of this table.
        pub static ALL: &[&$crate::Code] = &[$(&$name),+];
    };
}
