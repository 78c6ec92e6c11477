//! An app starts wherever `spark-submit` does: under cron, in a container, and with any set-up of
//! Java and pip.

use firesteel::__private::Spark;

use super::faults::machine::Machine;
use super::setup::install;
use super::*;

/// Runs the probe's `towns` in a new folder, with no locale but `locale`.
#[track_caller]
fn assert_reads_every_town(command: &mut Command, locale: &[(&str, &str)]) {
    let folder = folder();
    for town in ["Leeds", "Málaga", "東京"] {
        let partition = folder.path().join(format!("towns/town={town}"));
        fs::create_dir_all(&partition).and_then(|()| fs::write(partition.join("a"), "a")).unwrap();
    }
    let is_of_locale = |name: &String| name.starts_with("LC_") || name.starts_with("LANG");
    let names = std::env::vars().map(|(name, _)| name);
    names.filter(is_of_locale).for_each(|name| _ = command.env_remove(name));
    command.arg("towns").current_dir(&folder).envs(locale.iter().copied()).env("WHO", "Zoë");
    assert_has(&run(command).succeeded().out, &["towns Leeds Málaga 東京", "WHO=Zoë"]);
}

#[test]
fn without_a_locale_every_partition_is_read_and_written() {
    assert_reads_every_town(&mut probe(&[]), &[]);

    let spark = Spark::find(None).unwrap();
    let mut plain = Command::new(spark.home().join("bin/spark-submit"));
    support::isolate(&mut plain).env("SPARK_HOME", spark.home()).env("SPARK_LOCAL_IP", "127.0.0.1");
    plain.args(["--class", firesteel::__private::RUNNER_CLASS]).arg(spark.runner_jar().unwrap());
    assert_reads_every_town(plain.arg(probe_path()), &[("LANG", "xx_XX.UTF-8")]);
}

#[test]
#[cfg_attr(not(feature = "embedded"), ignore = "needs the feature `embedded`")]
fn without_a_locale_an_embedded_jvm_reads_and_writes_every_partition() {
    assert_reads_every_town(probe(&[]).env("FIRESTEEL_EMBEDDED", "1"), &[]);
}

/// The namespaces have no network, so the host's name is never looked up on one.
#[firesteel_test_needs::test_needing(namespaces)]
fn an_app_starts_as_a_user_without_a_name_or_home_on_a_host_without_an_address() {
    let spark = Spark::find(None).unwrap();
    spark.runner_jar().unwrap();
    let script = r#"hostname my-box && ip link set lo up &&
                    exec unshare -U --map-user=54321 --map-group=54321 "$@""#;
    let mut container = Command::new("unshare");
    container.args(["-run", "sh", "-c", script, "sh"]).arg(probe_path());
    support::isolate(&mut container).env_remove("HOME").env_remove("USER");
    container.env("FIRESTEEL_CACHE_DIR", firesteel::__private::cache_root().unwrap());
    assert_reads_every_town(&mut container, &[("LC_ALL", "C")]);
}

#[firesteel_test_needs::test_needing(root)]
fn a_user_without_a_name_whose_home_is_the_root_folder_gets_a_private_cache() {
    let folder = tempfile::tempdir().unwrap();
    fs::set_permissions(&folder, PermissionsExt::from_mode(0o777)).unwrap();
    let command = folder.path().join("firesteel");
    run(Command::new("cp").arg(support::cli().get_program()).arg(&command)).succeeded();
    let mut doctor = Command::new("setpriv");
    doctor.args(["--reuid=54321", "--regid=54321", "--clear-groups"]).arg(command).arg("doctor");
    doctor.env_clear().env("PATH", "/usr/bin:/bin").env("HOME", "/").env("FIRESTEEL_OFFLINE", "1");
    let out = run(doctor.env("TMPDIR", folder.path()).current_dir("/")).out;
    let cache = folder.path().join("firesteel-cache-54321");
    assert_has(&out, &[&format!("ok       cache: {}", cache.display())]);
    assert_eq!(cache.metadata().unwrap().permissions().mode() & 0o777, 0o700);
}

#[test]
fn the_java_that_spark_env_names_wins_over_the_one_on_the_path() {
    let machine = Machine::new();
    fs::create_dir_all(machine.path("new/bin")).unwrap();
    fs::rename(machine.path("bin/java"), machine.path("new/bin/java")).unwrap();
    install(&machine.path(""), "bin/java", r#"echo 'openjdk version "11.0.2"'"#);
    let set_up = || run(machine.cli(&["setup"]).env("SPARK_CONF_DIR", machine.path("")));
    set_up().failed_with(&["Java 11 is too old"]);
    for script in [r#"echo hello; JAVA_HOME="$HOME/new""#, r#"export PATH="$HOME/new/bin:$PATH""#] {
        fs::write(machine.path("spark-env.sh"), script).unwrap();
        set_up().succeeded();
    }
}

/// The real pip installs a wheel that the test has made.
#[test]
fn pip_fetches_wherever_the_user_has_it_install() {
    let folder = folder();
    let wheel = [
        ("onnxruntime/capi/libonnxruntime.so", "library"),
        (
            "onnxruntime-1.25.dist-info/METADATA",
            "Metadata-Version: 2.1\nName: onnxruntime\nVersion: 1.25",
        ),
        ("onnxruntime-1.25.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true"),
        ("onnxruntime-1.25.dist-info/RECORD", ""),
    ];
    let wheel = wheel.map(|(name, content)| (name, content.as_bytes()));
    submit::zip(folder.path().join("onnxruntime-1.25-py3-none-any.whl"), &wheel);
    let (settings, unused) = (folder.path().join("pip.conf"), folder.path().join("unused"));
    fs::write(&settings, format!("[install]\nprefix = {0}\nroot = {0}", unused.display())).unwrap();

    let mut doctor = support::cli();
    doctor.arg("doctor").env("JAVA_HOME", "/nowhere").env_remove("ORT_DYLIB_PATH");
    doctor.env("FIRESTEEL_CACHE_DIR", folder.path().join("cache")).env_remove("FIRESTEEL_OFFLINE");
    doctor.env("PIP_NO_INDEX", "1").env("PIP_FIND_LINKS", ".").current_dir(&folder);
    let out = run(doctor.env("PIP_CONFIG_FILE", settings).env("PIP_PREFIX", &unused)).out;
    let library = folder.path().join("cache/onnxruntime/onnxruntime/capi/libonnxruntime.so");
    assert!(library.is_file() && !unused.exists(), "{out}");
}

#[test]
fn spark_connect_is_refused() {
    let machine = Machine::new();
    for mut command in [machine.host(probe(&["threads"])), machine.cli(&["debug"])] {
        run(command.env("SPARK_REMOTE", "local")).failed_with(&["SPARK_REMOTE", "can't use yet"]);
        assert_has(&run(command.env("SPARK_REMOTE", "")).log, &["listens on"]);
    }
    let builder = firesteel::sql::SparkSession::builder().config("spark.remote", "local");
    support::spark();
    let error = builder.get_or_create().unwrap_err();
    assert_has(error.message(), &["spark.remote", "can't use yet"]);
}
