/// What one unit of a design's coordinates stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names are the units")]
pub enum Units {
    Micrometres,
    #[default]
    Millimetres,
    Centimetres,
    Metres,
    Kilometres,
    Inches,
    Feet,
    Yards,
}

impl Units {
    pub(crate) const ALL: [Self; 8] = [
        Self::Micrometres,
        Self::Millimetres,
        Self::Centimetres,
        Self::Metres,
        Self::Kilometres,
        Self::Inches,
        Self::Feet,
        Self::Yards,
    ];

    /// The symbol, the names that are also read, and the size in millimetres.
    fn facts(self) -> (&'static str, &'static [&'static str], f64) {
        match self {
            Self::Micrometres => ("um", &["µm", "μm", "micron", "micrometre", "micrometer"], 1e-3),
            Self::Millimetres => ("mm", &["millimetre", "millimeter"], 1.0),
            Self::Centimetres => ("cm", &["centimetre", "centimeter"], 10.0),
            Self::Metres => ("m", &["metre", "meter"], 1e3),
            Self::Kilometres => ("km", &["kilometre", "kilometer"], 1e6),
            Self::Inches => ("in", &["inch", "inches"], 25.4),
            Self::Feet => ("ft", &["foot", "feet"], 304.8),
            Self::Yards => ("yd", &["yard"], 914.4),
        }
    }

    /// The symbol that files and reports use, such as `mm`.
    pub fn symbol(self) -> &'static str {
        self.facts().0
    }

    /// The length of one unit in millimetres.
    pub fn millimetres(self) -> f64 {
        self.facts().2
    }

    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let named = |name: &&str| *name == text || Some(*name) == text.strip_suffix('s');
        Self::ALL.into_iter().find(|units| units.symbol() == text || units.facts().1.iter().any(named))
    }
}
