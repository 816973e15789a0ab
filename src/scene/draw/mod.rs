//! The display list, and everything that is drawn into it.

mod aids;
pub mod badges;
mod bodies;
mod clipping;
pub mod comb;
pub mod compare;
pub mod cursor;
pub mod curves;
pub mod display_list;
pub mod gizmo;
pub mod graphs;
pub mod grid;
pub mod guides;
pub mod handles;
mod implicit;
pub mod measures;
pub mod models;
mod order;
mod paint;
pub mod plots;
pub mod surfaces;
mod t_spline;
