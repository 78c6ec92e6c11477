//! An app gives the same results however it reaches its backend.

use super::*;

/// Makes the folder `name`, with a file that says whose it is.
fn home_of(root: &Path, name: &str) -> PathBuf {
    let home = root.join(name);
    fs::create_dir(&home).and_then(|()| fs::write(home.join("whose.txt"), name)).unwrap();
    home
}

#[test]
fn an_attached_app_has_its_own_variables_folder_time_zone_and_tables() {
    let root = tempfile::tempdir().unwrap();
    let [backends, apps, others] = ["backend", "app", "other"].map(|n| home_of(root.path(), n));
    let precious = home_of(&backends, "out").join("whose.txt");
    fs::write(root.path().join("spark-env.sh"), "SCRIPT=for-$WHO").unwrap();

    let mut backend = support::cli();
    backend.args(["debug", "--master", "local[2]"]).current_dir(&backends);
    backend.envs([("WHO", "backend"), ("BACKEND", "set"), ("TZ", "America/Lima")]);
    let mut backend = Background::start(backend.env("SPARK_CONF_DIR", root.path()));
    let port = backend.number_after("debug backend on port ").to_string();
    let attached = |arguments: &[&str], folder: &Path| {
        let mut app = probe(arguments);
        app.envs([("FIRESTEEL_BACKEND_PORT", &*port), ("WHO", "app"), ("TZ", "Asia/Tokyo")]);
        run(app.current_dir(folder)).succeeded()
    };

    let out = attached(&["elsewhere", others.to_str().unwrap()], &apps).out;
    let own = "WHO=app in SQL app, BACKEND=unset, SCRIPT=for-app, file of app, epoch 1970-01-01 \
               09:00:00, case-sensitive true";
    assert_eq!(out.matches(own).count(), 2, "{out}");
    let systems = run(Command::new("date").args(["-d@0", "+%F %T"]).env_remove("TZ")).out;
    let second = format!(
        "WHO=second in SQL second, BACKEND=unset, SCRIPT=for-second, file of other, epoch {}, \
         case-sensitive false",
        systems.trim()
    );
    assert_has(&out, &[&second]);
    for made in ["out/_SUCCESS", "spark-warehouse/json.db/out", "metastore_db"] {
        assert!(apps.join(made).exists(), "{made}");
    }
    assert!(precious.exists() && others.join("rows").exists());
    assert_eq!(fs::read_dir(&backends).unwrap().count(), 2, "it has only `out` and its own file");

    let ran = attached(&["at-home"], &backends);
    assert_has(
        &ran.out,
        &["BACKEND=north, SCRIPT=for-app, file of backend, epoch 1970-01-01 05:30"],
    );
    assert!(backends.join("mine/_SUCCESS").exists());
    let warnings: Vec<_> = ran.log.lines().filter(|line| line.contains("warning")).collect();
    assert!(matches!(warnings[..], [only] if only.contains("spark.master")), "{}", ran.log);

    // These executors are the backend's children, and so have its variables.
    assert_has(&attached(&["on-cluster"], &apps).out, &["WHO=backend"]);
}

#[test]
fn a_submitted_app_gives_its_surroundings_to_workers_and_its_secret_to_no_program() {
    let root = folder();
    home_of(root.path(), "app");
    let mut submit = spark_submit(&[]);
    submit.arg(probe_path()).arg("start-child").current_dir(&root).env("WHO", "submitter");
    let out = run(&mut submit).succeeded().out;
    assert_has(&out, &["WHO=submitter\n", "WHO=changed in SQL changed", "file of app"]);
    assert!(!out.contains("FIRESTEEL_BACKEND_"), "{out}");
}
