//! Help that names an option, which each front end spells in its own way.

#![expect(missing_docs, reason = "the manual describes the options")]

/// An option that a diagnostic may suggest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// With the name of a code.
    Allow(&'static str),
    ApiSchema,
    Cascade,
    /// With its name in lower case.
    Dialect(&'static str),
    Hide,
    HideUnreachable,
    IncludeReferenced,
    /// The format that leaves no diagnostic out.
    Json,
    Merge,
    /// One of the built-in ones, or else a file.
    Prelude(Option<&'static str>),
    Schema,
    Show,
    TaggedTypes,
}

/// Who reads a diagnostic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Wording {
    #[default]
    Rust,
    CommandLine,
    JavaScript,
    /// Someone who can only edit `tagcut.toml`, as in an editor.
    Config,
}

/// A line of help.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Help(Vec<Piece>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Text(String),
    /// "pass", "set" or "use".
    Verb,
    Settings(Vec<Setting>),
}

impl<T: Into<String>> From<T> for Help {
    fn from(text: T) -> Self {
        Self::default().text(text)
    }
}

impl Help {
    /// Adds words.
    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.0.push(Piece::Text(text.into()));
        self
    }

    /// Adds the name of an option.
    pub fn name(self, setting: Setting) -> Self {
        self.names(&[setting])
    }

    /// Adds the names of options that go together.
    pub fn names(mut self, settings: &[Setting]) -> Self {
        self.0.push(Piece::Settings(settings.to_vec()));
        self
    }

    /// Adds an instruction to turn an option on.
    pub fn turn_on(mut self, setting: Setting) -> Self {
        self.0.push(Piece::Verb);
        self.name(setting)
    }

    /// Adds another line's pieces.
    pub fn then(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    pub(crate) fn names_an_option(&self) -> bool {
        self.0
            .iter()
            .any(|piece| matches!(piece, Piece::Settings(_)))
    }

    /// The line, for one kind of reader.
    pub fn worded(&self, wording: Wording) -> String {
        let (verb, separator) = match wording {
            Wording::CommandLine => ("pass ", " "),
            Wording::JavaScript => ("set ", ", "),
            Wording::Config => ("set ", "` with `"),
            Wording::Rust => ("use ", "` with `"),
        };
        let mut line = String::new();
        for piece in &self.0 {
            match piece {
                Piece::Text(text) => line += text,
                Piece::Verb => line += verb,
                Piece::Settings(settings) => {
                    let names: Vec<_> = settings.iter().map(|it| it.spelling(wording)).collect();
                    line += &format!("`{}`", names.join(separator));
                }
            }
        }
        line
    }
}

impl Setting {
    fn spelling(self, wording: Wording) -> String {
        let (spellings, value) = self.spellings();
        let mut capitalized = value.to_owned();
        if let Some(first) = capitalized.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        spellings[wording as usize]
            .replace('%', value)
            .replace('^', &capitalized)
    }

    /// In the order of [`Wording`], and a value that stands in for `%`, or with a capital for `^`.
    #[rustfmt::skip]
    fn spellings(self) -> ([&'static str; 4], &'static str) {
        let plain = match self {
            Self::Allow(code) => return (
                ["Policy::allow(&%)", "--allow %", "allow: [\"%\"]", "allow = [\"%\"]"], code),
            Self::Dialect(name) => return (
                ["Loader::dialect(Dialect::^)", "--dialect %", "dialect: \"%\"", "dialect = \"%\""],
                name),
            Self::Prelude(Some(name)) => return (
                ["Loader::%_prelude", "--prelude %", "prelude: [\"%\"]", "prelude = [\"%\"]"], name),
            Self::Prelude(None) => ["Loader::prelude", "--prelude", "loadSchema", "prelude"],
            Self::ApiSchema => ["Contract::to_sdl", "--emit api", "toSdl", "api"],
            Self::Cascade => ["Filter::cascade", "--cascade", "cascade: true", "cascade = true"],
            Self::Hide => ["Filter::hide", "--hide", "hide", "hide"],
            Self::HideUnreachable =>
                ["Filter::unreachable", "--hide-unreachable", "hideUnreachable", "hide-unreachable"],
            Self::IncludeReferenced => [
                "Filter::include_referenced", "--include-referenced",
                "includeReferenced: true", "include-referenced = true",
            ],
            Self::Json => ["Format::Json", "--format json", "diagnostics", "tagcut --format json"],
            Self::Merge => ["Loader::merge", "--merge", "merge: true", "merge = true"],
            Self::Schema => ["Loader::source", "--schema", "loadSchema", "schema"],
            Self::Show => ["Filter::show", "--show", "show", "show"],
            Self::TaggedTypes => [
                "Loader::tagged_types", "--experimental tagged-types",
                "npx tagcut --experimental tagged-types", "experimental = [\"tagged-types\"]",
            ],
        };
        (plain, "")
    }
}
