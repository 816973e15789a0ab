//! Python source that rebuilds curves with scipy's `BSpline`.

use crate::document::Design;
use crate::numbers::Exact;

pub fn source(design: &Design) -> String {
    let listed = |values: &[f64]| {
        format!("[{}]", values.iter().map(|&value| Exact(value).to_string()).collect::<Vec<_>>().join(", "))
    };
    let mut text = String::from("import numpy as np\nfrom scipy.interpolate import BSpline\n");
    for (index, (object, form)) in
        design.objects().iter().filter_map(|object| Some((object, object.nurbs()?))).enumerate()
    {
        let axes = if form.points().iter().all(|point| point.z == 0.0) { 2 } else { 3 };
        let rows: String =
            form.points().iter().map(|point| format!("    {},\n", listed(&point.to_array()[..axes]))).collect();
        let [from, to] = form.domain().map(Exact);
        let degree = form.degree();
        let name = if design.objects().len() == 1 { "curve".to_owned() } else { format!("curve_{index}") };
        text += &format!(
            "\n# {:?}, for u from {from} to {to}\nknots = {}\npoints = np.array([\n{rows}])\n",
            object.name(),
            listed(form.knots().values())
        );
        text += &if form.is_rational() {
            format!(
                "weights = np.array({})[:, None]\n\
                 def {name}(u, above=BSpline(knots, points * weights, {degree}), below=BSpline(knots, weights, {degree})):\n    \
                 return above(u) / below(u)\n",
                listed(form.weights())
            )
        } else {
            format!("{name} = BSpline(knots, points, {degree})\n")
        };
    }
    text
}
