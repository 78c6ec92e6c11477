//! `order_stream`, against a real broker.

use firesteel::prelude::*;
use serde_json::{Value, json};

use super::broker::{self, Broker};
use super::connector::Connector;
use super::streams::signal_group;
use super::*;

const TOPIC: &str = "changes";
/// Of each part of the events.
const ITEMS: i64 = 50;

fn order_stream(output: &Path) -> Command {
    let mut command = support::example("order_stream");
    command.arg("--output").arg(output);
    command
}

fn summary(output: &Path) -> Value {
    serde_json::from_slice(&fs::read(output.join("summary.json")).unwrap()).unwrap()
}

/// Item `n` is the only one of its product, sells at `n` and a half, and comes at second `n`. Each
/// tenth is too cheap.
fn change(op: &str, n: i64) -> Option<Vec<u8>> {
    let row = json!({
        "Order_ID": 1, "Order_Item_ID": n, "Product_ID": n, "Amount": 1,
        "Price_Sold": format!("{n}.5"), "Margin": if n % 10 == 0 { 0.09 } else { 0.1 },
    });
    let (before, after) = if op == "d" { (row, Value::Null) } else { (Value::Null, row) };
    let payload =
        json!({"before": before, "after": after, "op": op, "source": {"ts_ms": n * 1000}});
    Some(json!({ "payload": payload }).to_string().into_bytes())
}

/// What the app is sent between two blows: items, a delete, and four malformed messages.
fn part(number: i64) -> Vec<Option<Vec<u8>>> {
    let items = (number * ITEMS..(number + 1) * ITEMS).map(|n| change("c", n));
    let malformed =
        [Some(vec![0xff, 0]), Some(b"{}".to_vec()), change("x", 1), change("c", 1 << 40)];
    items.chain([change("d", 1), None]).chain(malformed).collect()
}

/// The batches that a query has begun, or has finished.
fn batches(output: &Path, query: &str, log: &str) -> usize {
    let files = fs::read_dir(output.join("checkpoints").join(query).join(log));
    let names = files.into_iter().flatten().flatten().map(|file| file.file_name());
    names.filter(|name| name.to_string_lossy().parse::<u32>().is_ok()).count()
}

#[firesteel_test_needs::test_needing(maven)]
fn every_event_is_written_once_though_the_app_and_the_broker_are_killed() -> anyhow::Result<()> {
    let (spark, folder) = (support::spark(), folder());
    let (output, topics) = (folder.path().join("output"), folder.path().join("broker"));
    let _connector = Connector::take()?;
    let mut broker = Broker::start(&topics)?;
    let address = broker.address.clone();

    // One partition keeps them in order, so that none is behind the watermark.
    let send = |messages: Vec<Option<Vec<u8>>>| {
        let messages =
            spark.create_dataset(messages)?.coalesce(1)?.with_column("partition", lit(0))?;
        let kafka = messages.write().format("kafka").option("topic", TOPIC);
        kafka.option("kafka.bootstrap.servers", &address).save_to_sink()
    };
    let start = || {
        let mut app = order_stream(&output);
        Background::start(app.args(["--brokers", &address, "--topic", TOPIC]).process_group(0))
    };
    let is_in_batch = |after: usize| (batches(&output, "sales", "offsets") > after).then_some(());

    send(part(0))?;
    let mut app = start();
    app.until(|log| {
        (log.contains("Batch 1:") && batches(&output, "alerts", "commits") > 0).then_some(())
    });
    std::thread::scope(|scope| {
        let sending = scope.spawn(|| send(part(1)));
        app.until(|_| is_in_batch(2));
        signal_group(&app, libc::SIGKILL);
        sending.join().unwrap()
    })?;
    drop(app);

    send(part(2))?;
    let before = batches(&output, "sales", "offsets");
    let mut app = start();
    app.until(|_| is_in_batch(before));
    broker.process.kill()?;
    drop(broker);
    let _broker = Broker::start_on(&topics, address.rsplit(':').next().unwrap())?;

    // The last event closes the window of all the others.
    send(part(3).into_iter().chain([change("c", 1010)]).collect())?;
    app.until(|log| {
        let is_level =
            batches(&output, "alerts", "offsets") == batches(&output, "alerts", "commits");
        (log.contains(" 1 sums still open") && log.contains("item 1010:") && is_level).then_some(())
    });
    signal_group(&app, libc::SIGINT);
    assert!(app.child.wait()?.success(), "{}", app.log());

    let read = |name| spark.read().parquet(output.join(name));
    let sales = read("sales")?.select(("product", col("sold").cast("double"), "items"))?;
    let expected = Vec::from_iter((0..4 * ITEMS).map(|n| (n, n as f64 + 0.5, 1)));
    assert_eq!(sales.sort("product")?.collect_as::<(i64, f64, i64)>()?, expected);
    let alerts = read("alerts")?.select("item")?.sort("item")?.collect_as::<i64>()?;
    assert_eq!(alerts, Vec::from_iter((0..4 * ITEMS).step_by(10).chain([1010])));
    let aside = read("malformed")?.sort("offset")?.select(("value", "fault"))?;
    let aside = aside.collect_as::<(Vec<u8>, String)>()?;
    assert_eq!(aside[0].0, [0xff, 0]);
    assert_has(&aside[3].1, &["`ts_ms`"]);
    let expected = json!({"alerts": 21, "malformed": 16, "sums": 200, "sold": "20000.0000"});
    assert_eq!(summary(&output), expected);

    // Kafka as a stream's sink.
    let servers = [("kafka.bootstrap.servers", &address)];
    let sums = spark.read_stream().schema("product BIGINT").parquet(output.join("sales"))?;
    let sink = sums.select(expr("string(product) AS value"))?.write_stream().format("kafka");
    let sink = sink.options(servers).option("topic", "products").trigger(Trigger::AvailableNow);
    sink.checkpoint_location(folder.path().join("sink")).start()?.await_termination()?;
    let topic = spark.read().format("kafka").options(servers).option("subscribe", "products");
    let products = topic.load_source()?.select(expr("bigint(string(value)) AS n"))?.sort("n")?;
    assert_eq!(products.collect_as::<i64>()?, Vec::from_iter(0..4 * ITEMS));

    run(&mut order_stream(&output)).failed_with(&["generated and real events can't share"]);
    Ok(())
}

#[firesteel_test_needs::test_needing(maven)]
fn without_brokers_it_feeds_a_local_one_which_ends_with_it() {
    let folder = folder();
    let ran = run(order_stream(folder.path()).args(["--rounds", "2"])).succeeded();
    assert_has(&ran.out, &["generated events", "ALERT: order 1, item 5: product 102"]);
    assert!(!ran.log.contains("WARN ") && !ran.log.contains("ERROR "), "{}", ran.log);
    // Eight minutes close one window, with ten items each at 9.5, 10.5 and 11.5.
    let expected = json!({"alerts": 4, "malformed": 2, "sums": 3, "sold": "315.0000"});
    assert_eq!(summary(folder.path()), expected);

    let settings = folder.path().join("generated-topics/server.properties");
    let settings = fs::read_to_string(settings).unwrap();
    let address = settings.split("PLAINTEXT://").nth(1).unwrap().split(',').next().unwrap();
    assert!(!broker::is_reachable(address));
    run(order_stream(folder.path()).args(["--brokers", address]))
        .failed_with(&["no broker answers at 127.0.0.1:"]);
}
