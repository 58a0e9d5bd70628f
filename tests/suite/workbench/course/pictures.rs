//! Names and labels in pictures.

use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use regex::Regex;

use super::with_files;
use crate::for_each_seed;

#[test]
fn a_long_name_goes_into_the_legend() {
    let bench = with_files(&[("m", "start: A\nfinal: '{p,q,r,s,t,u}'\nA, a-z, '{p,q,r,s,t,u}'\n")]);
    for format in ["svg", "dot"] {
        let picture = bench.text(0, &format!("automaton transform m --to trim --format {format}"));
        assert!(picture.contains("B = {p, q, r, s, t, u}") && picture.contains("a-z"), "{picture}");
    }
    bench.save("automaton show m --format dot", "drawn");
    bench.text(0, "automaton compare drawn m");
    assert_eq!(
        bench.json(0, "automaton transform re:[a-z]+ --to minimal")["states"].to_string(),
        r#"["0","1"]"#
    );
}

#[test]
fn a_tangle_is_drawn_whole() {
    let moves =
        (0..500).map(|target| format!("{}, {}, {}\n", target / 2, target % 2, target % 250));
    let bench = with_files(&[("m", &format!("start: 0\nfinal: 0\n{}", String::from_iter(moves)))]);
    let picture = bench.text(0, "automaton show m --format svg");
    assert_eq!([picture.matches("<ellipse").count(), picture.matches("halo").count()], [251, 500]);
    bench.text(0, "automaton show m -o m.jff");
    bench.text(0, "automaton compare m m.jff");
}

/// Points along all the curves of a picture.
fn curve_points(svg: &str) -> Vec<[f64; 2]> {
    let mut points = Vec::new();
    for path in Regex::new(r#"<path d="M([^"Z]*)""#).unwrap().captures_iter(svg) {
        let numbers = Vec::from_iter(
            path[1].replace('C', "").split([' ', ',']).map(|it| it.parse::<f64>().unwrap()),
        );
        for cubic in numbers.windows(8).step_by(6) {
            for t in (0..=100).map(|step| f64::from(step) / 100.0) {
                let weights = [
                    (1.0 - t).powi(3),
                    3.0 * t * (1.0 - t).powi(2),
                    3.0 * t * t * (1.0 - t),
                    t.powi(3),
                ];
                points.push(
                    [0, 1].map(|axis| (0..4).map(|at| weights[at] * cubic[2 * at + axis]).sum()),
                );
            }
        }
    }
    points
}

#[test]
fn fuzz_labels_keep_off_the_edges() {
    let [labels, crossed] = [(); 2].map(|()| AtomicUsize::new(0));
    for_each_seed(40, |seed| {
        let mut random = Rng::with_seed(seed);
        let mut text = "start: 0\nfinal: 1\nstack: Z\n".to_owned();
        for _ in 0..9 {
            let from = random.usize(..5);
            text += &format!("{from}, a, Z, {}, Z Z\n", (from + random.usize(1..5)) % 5);
        }
        let svg = with_files(&[("m", &text)]).run("automaton show m --format svg").stdout;
        let points = curve_points(&svg);
        for label in
            Regex::new(r#"x="(.*?)" y="(.*?)".*halo.*?>(.*?)<"#).unwrap().captures_iter(&svg)
        {
            let [x, baseline] = [1, 2].map(|group| label[group].parse::<f64>().unwrap());
            let half_width = 4.2 * label[3].chars().count() as f64;
            let is_inside = |[across, down]: &[f64; 2]| {
                (across - x).abs() < half_width && (baseline - 11.0..baseline + 2.0).contains(down)
            };
            labels.fetch_add(1, Ordering::Relaxed);
            crossed.fetch_add(usize::from(points.iter().any(is_inside)), Ordering::Relaxed);
        }
    });
    let [labels, crossed] = [labels, crossed].map(AtomicUsize::into_inner);
    assert!(labels > 250 && 50 * crossed <= labels, "{crossed} of {labels}");
}
