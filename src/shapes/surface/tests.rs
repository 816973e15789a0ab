use proptest::prelude::*;

use super::{Patch, PatchFamily};
use crate::nurbs::Side;
use crate::testing::*;

fn any_bicubic(family: PatchFamily) -> impl Strategy<Value = Patch> {
    prop::collection::vec(any_point(), 16)
        .prop_map(move |points| Patch::new(family, [4, 4], |[row, column]| points[4 * row + column]))
}

#[test]
fn a_net_that_does_not_suit_a_family_is_refused_with_its_size() {
    let mut patch = Patch::new(PatchFamily::Bezier, [3, 5], |[row, column]| xy(row as f64, column as f64));
    assert_eq!(
        patch.switch_to(PatchFamily::Ferguson).unwrap_err().to_string(),
        "a Ferguson patch needs 4 by 4 points, and this net has 3 by 5"
    );
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn a_ferguson_patch_has_its_corners_tangents_and_twists(patch in any_bicubic(PatchFamily::Ferguson)) {
        let jet = patch.lower().unwrap().jet([1.0, 0.0], [Side::After; 2]);
        for (found, place) in [(jet.point, [3, 0]), (jet.first[0], [2, 0]), (jet.first[1], [3, 1]), (jet.twist, [2, 1])] {
            assert_near(found, patch.values[patch.node(place)], 1e-12);
        }
    }

    #[test]
    fn a_sixteen_point_patch_passes_through_its_points(patch in any_bicubic(PatchFamily::SixteenPoint)) {
        let form = patch.lower().unwrap();
        (0..16).for_each(|node| assert_near(form.at(patch.place(node).map(|index| index as f64 / 3.0)), patch.values[node], 1e-12));
    }

    #[test]
    fn switching_keeps_the_handles_and_converting_keeps_the_shape(patch in any_bicubic(PatchFamily::Bezier)) {
        let form = patch.lower().unwrap();
        for family in PatchFamily::ALL {
            let mut switched = patch.clone();
            switched.switch_to(family).unwrap();
            (0..16).for_each(|node| assert_near(switched.tip(node), patch.values[node], 1e-12));
            let converted = Patch::like(&form, family);
            prop_assert_eq!(converted.family, family);
            assert_near(converted.lower().unwrap().at([0.3, 0.8]), form.at([0.3, 0.8]), 1e-12);
        }
    }
}
