//! The tools, each with its named settings. An [`Edit`](crate::Edit) applies one to some objects.

mod add_extremes;
mod align;
mod bend;
mod blend;
mod blend_edges;
mod boolean;
mod branches;
mod break_up;
mod cap;
mod chamfer;
mod clamp;
mod close;
mod convert;
mod coons;
mod cut;
mod delete;
mod delete_point;
mod delete_segment;
mod detach;
mod distribute;
mod elevate;
mod explode;
mod extend;
mod extrude;
mod fair;
mod fair_surface;
mod fillet;
mod fit;
mod insert_knot;
mod insert_point;
mod intersect;
mod isocurve;
mod join;
mod keep_section;
mod loft;
mod match_edge;
mod match_joint;
mod mirror;
mod move_by;
mod move_point;
mod move_seam;
mod network;
mod offset;
mod open;
mod pin;
mod pin_edge;
mod pipe;
mod plane_face;
mod project;
mod rebuild;
mod reduce;
mod refine;
mod remove_knot;
mod repeat;
mod reverse;
mod revolve;
mod rotate;
mod ruled;
mod scale;
mod set_knots;
mod sew;
mod shear;
mod simplify;
mod slice;
mod smooth;
mod split;
mod split_surface;
mod sweep;
mod switch;
mod take_out;
mod thicken;
mod to_cubics;
mod to_quadratics;
mod transform;
mod trim;
mod trim_at;
mod two_rails;
mod unpin;
mod untrim;

pub use super::regions::Combination;
pub use super::symmetry::MirrorJoint;
pub use crate::fitting::Corners;

pub use self::add_extremes::AddExtremes;
pub use self::align::Align;
pub use self::bend::Bend;
pub use self::blend::Blend;
pub use self::blend_edges::BlendEdges;
pub use self::boolean::Boolean;
pub use self::branches::Branches;
pub use self::break_up::Break;
pub use self::cap::Cap;
pub use self::chamfer::Chamfer;
pub use self::clamp::Clamp;
pub use self::close::Close;
pub use self::convert::Convert;
pub use self::coons::Coons;
pub use self::cut::Cut;
pub use self::delete::Delete;
pub use self::delete_point::DeletePoint;
pub use self::delete_segment::DeleteSegment;
pub use self::detach::Detach;
pub use self::distribute::Distribute;
pub use self::elevate::Elevate;
pub use self::explode::Explode;
pub use self::extend::Extend;
pub use self::extrude::Extrude;
pub use self::fair::Fair;
pub use self::fair_surface::FairSurface;
pub use self::fillet::Fillet;
pub use self::fit::Fit;
pub use self::insert_knot::InsertKnot;
pub use self::insert_point::InsertPoint;
pub use self::intersect::Intersect;
pub use self::isocurve::Isocurve;
pub use self::join::Join;
pub use self::keep_section::KeepSection;
pub use self::loft::Loft;
pub use self::match_edge::MatchEdge;
pub use self::match_joint::Match;
pub use self::mirror::Mirror;
pub use self::move_by::Move;
pub use self::move_point::MovePoint;
pub use self::move_seam::MoveSeam;
pub use self::network::Network;
pub use self::offset::{Offset, RegionSide};
pub use self::open::Open;
pub use self::pin::Pin;
pub use self::pin_edge::PinEdge;
pub use self::pipe::Pipe;
pub use self::plane_face::PlaneFace;
pub use self::project::Project;
pub use self::rebuild::Rebuild;
pub use self::reduce::Reduce;
pub use self::refine::Refine;
pub use self::remove_knot::RemoveKnot;
pub use self::repeat::{Pattern, Repeat};
pub use self::reverse::Reverse;
pub use self::revolve::Revolve;
pub use self::rotate::Rotate;
pub use self::ruled::Ruled;
pub use self::scale::Scale;
pub use self::set_knots::SetKnots;
pub use self::sew::Sew;
pub use self::shear::Shear;
pub use self::simplify::Simplify;
pub use self::slice::{SectionLayout, Slice};
pub use self::smooth::Smooth;
pub use self::split::Split;
pub use self::split_surface::SplitSurface;
pub use self::sweep::Sweep;
pub use self::switch::Switch;
pub use self::take_out::TakeOut;
pub use self::thicken::Thicken;
pub use self::to_cubics::ToCubics;
pub use self::to_quadratics::ToQuadratics;
pub use self::transform::Transform;
pub use self::trim::Trim;
pub use self::trim_at::TrimAt;
pub use self::two_rails::TwoRails;
pub use self::unpin::Unpin;
pub use self::untrim::Untrim;

use super::Tool;

/// Every tool with its usual settings, in the order of the menus and of `knotwork edit --help`.
pub(crate) fn all() -> Vec<Box<dyn Tool>> {
    vec![
        Box::<Switch>::default(),
        Box::<Convert>::default(),
        Box::<ToCubics>::default(),
        Box::<ToQuadratics>::default(),
        Box::<Branches>::default(),
        Box::<SetKnots>::default(),
        Box::<InsertKnot>::default(),
        Box::<InsertPoint>::default(),
        Box::<RemoveKnot>::default(),
        Box::<Refine>::default(),
        Box::<Clamp>::default(),
        Box::<Elevate>::default(),
        Box::<Reduce>::default(),
        Box::<Close>::default(),
        Box::<Open>::default(),
        Box::<MoveSeam>::default(),
        Box::<Reverse>::default(),
        Box::<AddExtremes>::default(),
        Box::<DeletePoint>::default(),
        Box::<DeleteSegment>::default(),
        Box::<Match>::default(),
        Box::<Pin>::default(),
        Box::<Unpin>::default(),
        Box::<Split>::default(),
        Box::<Cut>::default(),
        Box::<TrimAt>::default(),
        Box::<Extend>::default(),
        Box::<Break>::default(),
        Box::<Join>::default(),
        Box::<Blend>::default(),
        Box::<Simplify>::default(),
        Box::<Rebuild>::default(),
        Box::<Fair>::default(),
        Box::<Fit>::default(),
        Box::<Offset>::default(),
        Box::<Fillet>::default(),
        Box::<Chamfer>::default(),
        Box::<Smooth>::default(),
        Box::<Boolean>::default(),
        Box::<Bend>::default(),
        Box::<MovePoint>::default(),
        Box::<Move>::default(),
        Box::<Rotate>::default(),
        Box::<Scale>::default(),
        Box::<Shear>::default(),
        Box::<Transform>::default(),
        Box::<Mirror>::default(),
        Box::<Repeat>::default(),
        Box::<Align>::default(),
        Box::<Distribute>::default(),
        Box::<Detach>::default(),
        Box::<Delete>::default(),
        Box::<Extrude>::default(),
        Box::<Revolve>::default(),
        Box::<Ruled>::default(),
        Box::<Loft>::default(),
        Box::<Coons>::default(),
        Box::<Sweep>::default(),
        Box::<Pipe>::default(),
        Box::<TwoRails>::default(),
        Box::<Network>::default(),
        Box::<PlaneFace>::default(),
        Box::<Isocurve>::default(),
        Box::<MatchEdge>::default(),
        Box::<PinEdge>::default(),
        Box::<BlendEdges>::default(),
        Box::<Slice>::default(),
        Box::<FairSurface>::default(),
        Box::<Intersect>::default(),
        Box::<Project>::default(),
        Box::<Trim>::default(),
        Box::<SplitSurface>::default(),
        Box::<Untrim>::default(),
        Box::<Thicken>::default(),
        Box::<Cap>::default(),
        Box::<Sew>::default(),
        Box::<TakeOut>::default(),
        Box::<Explode>::default(),
        Box::<KeepSection>::default(),
    ]
}

pub(crate) fn named(name: &str) -> Option<Box<dyn Tool>> {
    all().into_iter().find(|tool| tool.about().name == name)
}
