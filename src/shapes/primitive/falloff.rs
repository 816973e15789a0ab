//! How the field of a blob's ball falls with distance.

/// How the field of a blob's ball falls with distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the manual has their formulas")]
pub enum Falloff {
    Gaussian,
    Metaball,
    Soft,
}

/// A field, and its derivative by the square of the distance.
#[derive(Default)]
pub struct FieldValue {
    pub value: f64,
    pub slope: f64,
}

impl Falloff {
    pub(crate) const ALL: [Self; 3] = [Self::Gaussian, Self::Metaball, Self::Soft];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gaussian => "gaussian",
            Self::Metaball => "metaball",
            Self::Soft => "soft",
        }
    }

    /// The field at `q` radii from the centre.
    pub(crate) fn at(self, q: f64) -> f64 {
        self.with_slope(q * q).value
    }

    /// The field and its derivative by q², from q².
    pub(super) fn with_slope(self, square: f64) -> FieldValue {
        match self {
            Self::Gaussian => {
                let value = (-square).exp();
                FieldValue { value, slope: -value }
            }
            _ if square >= 1.0 => FieldValue::default(),
            Self::Metaball if square <= 1.0 / 9.0 => FieldValue { value: 1.0 - 3.0 * square, slope: -3.0 },
            Self::Metaball => {
                FieldValue { value: 1.5 * (1.0 - square.sqrt()).powi(2), slope: 1.5 * (1.0 - square.sqrt().recip()) }
            }
            Self::Soft => FieldValue {
                value: (1.0 - square).powi(2) * (9.0 - 4.0 * square) / 9.0,
                slope: (1.0 - square) * (12.0 * square - 22.0) / 9.0,
            },
        }
    }
}
