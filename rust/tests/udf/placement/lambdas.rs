//! The calls in a lambda run on batches of elements.

use firesteel::Result;

use super::super::{as_rows_and_columns, assert_fails, assert_same};
use super::{assert_all_batched, batch_size, counting, into_100};

const LISTS: &str = "SELECT id,
        if(id % 7 = 0, NULL, slice(array(id % 3, NULL, id, 2L), 1, int(id % 5))) list,
        if(id % 6 = 0, NULL, map_filter(map(id % 4, id, 7L, NULL, 9L, 0L), (k, v) -> k != id % 10)) m
    FROM range(0, 60, 1, 2)";

/// `f` gives its argument, so the same expression without it is the reference.
#[test]
fn each_higher_order_function_gives_what_it_gives_without_the_call() -> Result<()> {
    let (spark, _) = counting()?;
    spark.conf().set("spark.sql.ansi.enabled", true)?;
    spark.conf().set("spark.rust.batch.rows", 7)?;
    let forms = [
        "transform(list, (x, i) -> f(x) * 10 + f(f(id) + i))",
        "transform(list, x -> if(x = 0, 'none', string(f(12 div x))))",
        "transform(list, x -> x != 0 AND f(x) < 12 div x AND 12 div x < 9)",
        "transform(list, x -> named_struct('a', double(f(x)), 'b', array(x, f(id))))",
        "transform(list, x -> filter(list, y -> f(x + y) > f(x)))",
        "if(id % 2 = 0, filter(list, (x, i) -> f(x) > i), NULL)",
        "exists(list, x -> f(x) > 2)",
        "forall(list, x -> f(x) < 30)",
        "zip_with(list, array(5L, 6L), (x, y) -> coalesce(f(x), 0) - f(y))",
        "transform_keys(m, (k, v) -> f(k) + 1)",
        "transform_values(m, (k, v) -> f(v) + k)",
        "map_filter(m, (k, v) -> f(v) > k)",
        "map_zip_with(m, map(7L, 1L, 8L, id), (k, v, w) -> f(k) + coalesce(f(v), f(w)))",
    ];
    let (frames, _files) = as_rows_and_columns(&spark.sql(LISTS)?);
    for frame in frames {
        let plain = forms.map(|form| form.replace("(f(", "((").replace(" f(", " ("));
        assert!(plain.iter().all(|form| !form.replace("if(", "").contains("f(")));
        let found = frame.select_expr(forms)?;
        assert_same(&found, &frame.select_expr(plain)?);
        assert_all_batched(&found)?;
    }
    Ok(())
}

#[test]
fn elements_of_many_rows_share_a_batch_and_a_long_array_is_split() -> Result<()> {
    let (spark, _) = counting()?;
    spark.udf().register("batch_size", batch_size::udf())?;
    let sizes = |rows: i64, length: i64| {
        let lists =
            format!("SELECT sequence(id + 1, id + {length}) list FROM range(0, {rows}, 1, 1)");
        let each = format!("SELECT explode(transform(list, x -> batch_size(x))) n FROM ({lists})");
        spark.sql(format!("SELECT count(*), max(n) FROM ({each})"))?.collect_as::<(i64, i64)>()
    };
    assert_eq!(sizes(100, 3)?, [(300, 300)]);
    assert_eq!(sizes(1, 10_000)?, [(10_000, 4096)]);
    spark.conf().set("spark.rust.batch.bytes", 800)?;
    assert_eq!(sizes(1, 10_000)?, [(10_000, 100)]);
    Ok(())
}

#[test]
fn a_search_takes_one_element_of_each_row_at_a_time_and_stops_at_its_answer() -> Result<()> {
    let (spark, run) = counting()?;
    spark.udf().register("batch_size", batch_size::udf())?;
    let lists = spark.sql("SELECT id, sequence(id * 0, 99) list FROM range(0, 50, 1, 1)")?;
    // Row `id` has its answer at element `id`, by when `id` rows have left the search.
    for test in ["exists(list, x -> f(x) = id)", "NOT forall(list, x -> f(x) < id)"] {
        assert_eq!(run(&lists.filter(test)?)?, (50, (1..=50).sum()));
    }
    assert_eq!(lists.filter("exists(list, x -> batch_size(x) = 50 - id AND x = id)")?.count()?, 50);
    Ok(())
}

#[test]
fn a_repeated_higher_order_function_is_evaluated_once() -> Result<()> {
    let (spark, run) = counting()?;
    let lists = spark.sql("SELECT sequence(id, id + 2) list FROM range(10)")?;
    let twice = ["transform(list, x -> f(x)) a", "array_max(transform(list, y -> f(y))) b"];
    assert_eq!(run(&lists.select_expr(twice)?)?, (10, 30));
    Ok(())
}

#[test]
fn an_error_on_an_element_counts_only_if_its_row_is_used() -> Result<()> {
    let spark = crate::support::spark();
    spark.udf().register("f", into_100::udf())?;
    // The third row fails at its second element, and the fourth at its first.
    let lists = spark.sql("SELECT id, array(id, id - 1, 50) list FROM range(3, -3, -1, 1)")?;
    for test in [
        "array_min(transform(list, x -> f(x))) = 2",
        "size(filter(list, x -> f(x) = 2)) = 1",
        "exists(list, x -> f(x) = 2)",
        "forall(list, x -> f(x) > 1)",
    ] {
        let passing = lists.filter(test)?.select("id")?;
        assert_eq!(passing.limit(2)?.collect_as::<i64>()?, [3, 2], "{test}");
        assert_fails(passing.limit(3)?.collect(), &["divide by zero"]);
    }
    assert_eq!(lists.filter("exists(array(id + 9, 0), x -> f(x) > 0)")?.count()?, 6);
    Ok(())
}
