//! The example `report`, which checks itself that its paragraphs are read back.

#[allow(dead_code)]
#[path = "../../examples/report.rs"]
mod example;

use example::{Month, ROWS, Reason, Row, report};

#[test]
fn rows_become_a_paragraph() {
    assert_eq!(
        report(&ROWS).unwrap(),
        "Oslo gained 4% in January, and then it gained 12% in February (a record) because it cut \
         prices. However, it lost 7% in March because it closed for repairs, but Bergen gained 3% \
         in April. Later, it gained 5% in May, but Tromsø lost 9% in June because a storm hit it."
    );
}

#[test]
fn a_city_is_named_just_where_it_is_not_in_focus() {
    use Month::{April, February, January, June, March, May};
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..30 {
        let row = |&month| Row {
            city: ["Oslo", "Bergen"][random.usize(..2)],
            month,
            percent: random.i32(-3..=3),
            reason: [None, Some(Reason::Storm), Some(Reason::Discount)][random.usize(..3)],
        };
        let months = &[January, February, March, April, May, June][..=round % 6];
        let rows: Vec<_> = months.iter().map(row).collect();
        let paragraph = report(&rows).unwrap();
        let names: Vec<_> =
            paragraph.split(' ').filter(|word| ["Oslo", "Bergen"].contains(word)).collect();
        let mut changes: Vec<_> = rows.iter().map(|row| row.city).collect();
        changes.dedup();
        assert_eq!(names, changes, "{paragraph}");
    }
}
