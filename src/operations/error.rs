use crate::analysis::Level;
use crate::document::ObjectId;
use crate::fitting::FitError;
use crate::numbers::{brief, rounded};
use crate::nurbs::NurbsError;
use crate::shapes::ShapeError;

/// Why an operation does not apply. The design is as it was.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{refusal}")]
pub struct OperationError {
    refusal: Refusal,
    object: Option<ObjectId>,
}

pub const NOT_A_SURFACE: Refusal = Refusal::Unfit("this applies to surfaces only");

pub fn unfit(reason: &'static str) -> OperationError {
    Refusal::Unfit(reason).into()
}

impl From<Refusal> for OperationError {
    fn from(refusal: Refusal) -> Self {
        Self { refusal, object: None }
    }
}

impl OperationError {
    /// The object that the tool was working on, if it got that far.
    pub fn object(&self) -> Option<ObjectId> {
        self.object
    }

    pub(crate) fn on(self, object: ObjectId) -> Self {
        Self { object: Some(object), ..self }
    }

    /// The tolerance with which the operation would succeed, if that is all it lacks.
    pub fn tolerance_needed(&self) -> Option<f64> {
        match self.refusal {
            Refusal::NeedsTolerance(needed) => Some(needed),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error(transparent)]
    Shape(#[from] ShapeError),
    #[error("there is no object {0}")]
    NoObject(usize),
    #[error("one of the objects is not in this design")]
    NotInDesign,
    #[error("{name} is in {pieces} pieces, and this tool needs it in one")]
    InPieces { name: String, pieces: usize },
    #[error("this cannot be exact: it needs a tolerance of {}", rounded(*.0, 3))]
    NeedsTolerance(f64),
    #[error("there is no {what} at u = {}{}", brief(*u), nearest.map_or(String::new(), |nearest| format!("; the nearest is at {}", crate::numbers::Exact(nearest))))]
    NotThere { what: &'static str, u: f64, nearest: Option<f64> },
    #[error("the nearest ends are {} apart; match or blend them first", brief(*.0))]
    EndsApart(f64),
    #[error("the handles beside this joint cannot make it {0}; raise the degree, add points or unlock the other curve")]
    CannotMatch(Level),
    #[error("{0}")]
    Unfit(&'static str),
    /// A description of a shape breaks a rule, which the text states.
    #[error("{0}")]
    Invalid(String),
}

macro_rules! through_shape_error {
    ($($cause:ty),*) => {$(
        impl From<$cause> for OperationError {
            fn from(cause: $cause) -> Self {
                Refusal::Shape(cause.into()).into()
            }
        }
    )*};
}

through_shape_error!(ShapeError, NurbsError, FitError);
