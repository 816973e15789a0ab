//! What decides how a design looks: the camera, the overlays, the colours and the selection.

pub mod camera;
pub mod overlays;
pub mod palette;
pub mod scene;
