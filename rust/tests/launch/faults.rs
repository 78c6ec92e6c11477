//! Starts that are interrupted, crowded, or on disks that are damaged, full or restricted.

pub(super) mod machine;

use std::time::{Duration, SystemTime};

use self::machine::Machine;
use super::*;

const WHOLE_SET_UP: &str = "spark runner archive onnx";

/// Runs `command` in a mount namespace of its own, after `script`, to which `$DISK` is `disk`.
fn after_mounting(disk: &Path, script: &str, command: &Command) -> Ran {
    fs::create_dir_all(disk).unwrap();
    let mut unshare = Command::new("unshare");
    unshare.args(["-rm", "sh", "-ec", &format!("{script}\nexec \"$@\""), "sh"]);
    unshare.arg(command.get_program()).args(command.get_args());
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => unshare.env(name, value),
            None => unshare.env_remove(name),
        };
    }
    run(unshare.current_dir(command.get_current_dir().unwrap_or(Path::new("."))).env("DISK", disk))
}

fn tmpfs(options: &str) -> String {
    format!("mount -t tmpfs -o mode=700,{options} tmpfs \"$DISK\"")
}

fn temporary_folder_option(disk: &Path) -> String {
    format!("-Djava.io.tmpdir=\"{}\"", disk.display())
}

#[test]
fn an_app_that_is_killed_while_pip_writes_ends_pip_and_the_next_start_works() {
    let machine = Machine::new();
    let gate = machine.close_gate();
    let mut app = Background::start(&mut machine.host(probe(&["threads"])));
    let pip = app.until(|_| fs::read_to_string(machine.path("pip")).ok()?.trim().parse().ok());
    app.signal(libc::SIGKILL);
    eventually(|| (!is_running(pip)).then_some(()));
    assert_eq!((machine.work().as_str(), machine.entry("spark-")), ("spark", None));

    drop(gate);
    run(&mut machine.cli(&["setup"])).succeeded();
    assert_eq!(machine.work(), WHOLE_SET_UP);
    let left = run(Command::new("find").arg(machine.cache())).succeeded().out;
    assert_has(&left, &["spark-sql.jar"]);
    assert!(!left.contains(".draft") && !left.contains("download"), "{left}");
}

#[test]
fn eight_first_starts_at_once_do_each_step_once() {
    let machine = Machine::new();
    let gate = machine.close_gate();
    let mut starts = [(); 8].map(|()| Background::start(&mut machine.cli(&["setup"])));
    for start in &mut starts {
        start.until(|log| (log.contains("waiting for") || log.contains("fetching")).then_some(()));
    }
    drop(gate);
    for start in &mut starts {
        assert!(start.child.wait().unwrap().success(), "{}", start.log());
    }
    assert_eq!(machine.work(), WHOLE_SET_UP);
}

#[test]
fn a_lost_or_shortened_file_in_the_cache_is_made_again() {
    let machine = Machine::new();
    let set_up = || run(&mut machine.cli(&["setup"])).succeeded().log;
    set_up();
    assert_eq!(machine.work(), WHOLE_SET_UP);
    assert_eq!((set_up().as_str(), machine.work().as_str()), ("", ""));

    let shorten: fn(PathBuf) = |file| fs::write(file, "x").unwrap();
    let lose: fn(PathBuf) = |file| fs::remove_file(file).unwrap();
    let cases: [(_, _, _, &[_]); 5] = [
        ("runner-", "firesteel.jar", "runner", &[shorten, lose]),
        ("runner-", ".firesteel-contents.json", "runner", &[shorten]),
        ("classes-", "spark.jsa", "archive", &[shorten, lose]),
        ("spark-", "pyspark/jars/spark-sql.jar", "spark archive", &[shorten, lose]),
        ("onnxruntime", "onnxruntime/capi/libonnxruntime.so", "onnx", &[shorten, lose]),
    ];
    for (entry, file, repair, damages) in cases {
        for damage in damages {
            damage(machine.entry(entry).unwrap().join(file));
            assert_has(&set_up(), &[entry, "is damaged"]);
            assert_eq!(machine.work(), repair, "after damage to {file}");
        }
    }

    shorten(machine.entry("spark-").unwrap().join("pyspark/jars/spark-sql.jar"));
    let offline = run(machine.cli(&["setup"]).env("FIRESTEEL_OFFLINE", "1"));
    offline.failed_with(&["is damaged", "unset that for one run"]);
}

#[test]
fn a_runner_goes_after_a_month_unless_it_was_used_or_is_running() {
    let machine = Machine::new();
    let set_up = |line| run(&mut machine.cli(&["setup", "--spark", line])).succeeded();
    let runner = |line: &str| machine.entry(&format!("runner-2.13-{line}"));
    let age = |entry: Option<PathBuf>| {
        let long_ago = SystemTime::now() - Duration::from_secs(31 * 24 * 60 * 60);
        File::open(entry.unwrap()).unwrap().set_modified(long_ago).unwrap();
    };
    let [unused, used, running] = ["3.5", "4.0", "4.1"];
    [unused, used, running].into_iter().for_each(|line| _ = set_up(line));
    let mut backend = Background::start(&mut machine.cli(&["debug", "--spark", running, "--stay"]));
    backend.until(|log| log.contains("listens on").then_some(()));
    [unused, used, running].into_iter().for_each(|line| age(runner(line)));
    age(machine.entry("classes-2.13-3.5"));
    age(machine.entry("spark-3.5"));
    set_up(used);

    set_up("4.2");
    let left = [unused, used, running, "4.2"].map(|line| runner(line).is_some());
    assert_eq!(left, [false, true, true, true]);
    assert_eq!(machine.entry(".runner-2.13-3.5"), None);
    assert_eq!(machine.entry("classes-2.13-3.5"), None);
    assert!(machine.entry("spark-3.5").is_some(), "what was fetched stays");
}

#[firesteel_test_needs::test_needing(namespaces)]
fn a_cache_that_is_full_read_only_or_noexec_names_its_variable() {
    let machine = Machine::new();
    let set_up =
        |script: &str| after_mounting(&machine.path(".cache"), script, &machine.cli(&["setup"]));
    // The first has no room for Spark, and the second none for the runner's sources.
    for (size, work) in [("256k", "spark spark"), ("1100k", "spark")] {
        let fail_and_grow = "! \"$@\"; mount -o remount,size=16m \"$DISK\"";
        let ran = set_up(&format!("{}; {fail_and_grow}", tmpfs(&format!("size={size}"))));
        assert_has(&ran.succeeded().log, &["No space left on device; set FIRESTEEL_CACHE_DIR"]);
        assert_eq!(machine.work(), format!("{work} runner archive onnx"));
    }
    set_up(&tmpfs("ro")).failed_with(&["Read-only file system", "set FIRESTEEL_CACHE_DIR"]);
    set_up(&tmpfs("noexec")).failed_with(&["mounted noexec", "set FIRESTEEL_CACHE_DIR"]);
}

#[firesteel_test_needs::test_needing(namespaces)]
fn an_app_needs_no_writable_home_or_shared_memory_and_outlives_a_full_temporary_folder() {
    let (folder, cache) = (folder(), firesteel::__private::cache_root().unwrap());
    let disk = folder.path().join("tmp");
    let option = temporary_folder_option(&disk);
    let mut submit = spark_submit(&["--driver-java-options", &option]);
    let large = submit::zip(folder.path().join("app.zip"), &[("bin/app", &vec![0; 2 << 20])]);
    let remedy = ["is full; make room", "-Djava.io.tmpdir=FOLDER in spark.driver.extraJavaOptions"];
    after_mounting(&disk, &tmpfs("size=1m"), submit.arg(large).arg("bin/app")).failed_with(&remedy);

    let script = format!(
        r#"{}
        mkdir "$HOME"; mount -t tmpfs -o ro tmpfs "$HOME"
        mount --bind "$FIRESTEEL_CACHE_DIR" "$FIRESTEEL_CACHE_DIR"
        mount -o remount,bind,ro "$FIRESTEEL_CACHE_DIR"
        mount -t tmpfs -o size=4k tmpfs /dev/shm; head -c 4096 /dev/zero >/dev/shm/filler"#,
        tmpfs("size=6m")
    );
    let mut app = Command::new(probe_path());
    app.args(["retry", "mount -o remount,size=2g \"$DISK\""]).env("SPARK_SUBMIT_OPTS", option);
    app.env("HOME", folder.path().join("home")).env("FIRESTEEL_CACHE_DIR", cache);
    let app = support::isolate(&mut app).env("FIRESTEEL_HISTORY", "1");
    let ran = after_mounting(&disk, &script, app).succeeded();
    assert_has(&ran.out, &remedy);
    assert_has(&ran.out, &["squares [0, 1, 4]"]);
    assert_has(&ran.log, &["tmp is nearly full", "is not recorded", "set FIRESTEEL_CACHE_DIR"]);
}

#[firesteel_test_needs::test_needing(namespaces)]
fn a_submitted_package_runs_although_the_temporary_folder_is_noexec() {
    let folder = folder();
    let (disk, cache) = (folder.path().join("tmp"), folder.path().join("cache"));
    let library = fs::read(firesteel::__private::onnx_runtime().unwrap()).unwrap();
    let entries: [(_, &[u8]); 3] = [
        ("firesteel.properties", b"onnxruntime=lib/onnx.so"),
        ("lib/onnx.so", &library),
        ("bin/app", &fs::read(probe_path()).unwrap()),
    ];
    let mut submit = spark_submit(&["--driver-java-options", &temporary_folder_option(&disk)]);
    submit.arg(submit::zip(folder.path().join("app.zip"), &entries));
    submit.args(["bin/app", "job", "out"]).current_dir(&folder);
    submit.env("TMPDIR", &disk).env_remove("ORT_DYLIB_PATH");

    submit.env("FIRESTEEL_CACHE_DIR", &cache);
    let ran = after_mounting(&disk, &tmpfs("noexec"), &submit).succeeded();
    assert_has(&ran.log, &["Spark's native libraries", "-Djava.io.tmpdir=FOLDER"]);
    assert_eq!(total_in(&folder.path().join("out")), (4950 * 2 + 100).to_string());
    assert_eq!(fs::read_dir(cache.join("tmp")).unwrap().count(), 0);

    after_mounting(&disk, &tmpfs("noexec"), submit.env("FIRESTEEL_CACHE_DIR", &disk))
        .failed_with(&["can't be written and run in", "-Djava.io.tmpdir=FOLDER"]);
}

#[firesteel_test_needs::test_needing(namespaces)]
fn an_app_that_starts_spark_loads_its_native_libraries_although_tmp_is_noexec() {
    // The app's folder must stay visible when `/tmp` is covered.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let mut app = probe(&["natives", "out"]);
    app.current_dir(&folder).env("TMPDIR", "/tmp");
    let ran = after_mounting(Path::new("/tmp"), &tmpfs("noexec"), &app).succeeded();
    assert_eq!(total_in(&folder.path().join("out")), (4950 * 2 + 100).to_string());
    assert!(!ran.log.contains("native libraries"), "{}", ran.log);
}

/// A child that an embedded app starts while the JVM copies the binary holds it so for good.
#[test]
fn a_worker_starts_though_its_binary_is_open_for_writing() {
    assert_has(&run(&mut probe(&["held-open"])).succeeded().out, &["cubes [0, 1, 8, 27]"]);
}
