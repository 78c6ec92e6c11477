"""Builds the programs that are compared, each when it is first needed, and returns its command."""

import hashlib
import json
import os
import subprocess
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
SCRATCH = ROOT / "target" / "bench"


def digest(*inputs: object) -> str:
    return hashlib.sha256(repr(inputs).encode()).hexdigest()[:8]


REQUIREMENTS = HERE / "requirements.txt"
PACKAGES = SCRATCH / f"python-{digest(REQUIREMENTS.read_text(), sys.version)}"


@cache
def environment() -> dict[str, str]:
    runtime = find_spec("onnxruntime")
    assert runtime and runtime.origin
    return os.environ | {
        "FIRESTEEL_BACKEND_PORT": "0",
        # All the peers score with one build of the library.
        "ORT_DYLIB_PATH": str(next(Path(runtime.origin).parent.glob("capi/libonnxruntime.*"))),
        "ORT_DISABLE_TELEMETRY": "1",
        "PYTHONPATH": os.pathsep.join([os.environ["PYTHONPATH"], str(PACKAGES)]),
        "TOKENIZERS_PARALLELISM": "false",
    }


def run(purpose: str, command: list[str], given: str = "") -> str:
    """Returns what a command prints. Its log is shown only if it fails."""
    print(purpose, file=sys.stderr)
    done = subprocess.run(
        command, cwd=SCRATCH, env=environment(), input=given, capture_output=True, text=True
    )
    if done.returncode != 0:
        sys.exit(f"error: {purpose} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def install_packages() -> None:
    if not PACKAGES.exists():
        pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", str(PACKAGES)]
        run("installing the tokenizer", [*pip, "--requirement", str(REQUIREMENTS)])


@cache
def rust(*features: str) -> str:
    build = ["cargo", "bench", "--package", "firesteel-benches", "--bench", "peer", "--no-run"]
    build += ["--features", ",".join(features), "--message-format=json-render-diagnostics"]
    done = subprocess.run(build, cwd=ROOT, stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit("error: firesteel's peer does not build")
    messages = [json.loads(line) for line in done.stdout.splitlines()]
    built = (m["executable"] for m in messages if m.get("target", {}).get("name") == "peer")
    return str(next(built))


def scala(settings: dict[str, str]) -> list[str]:
    home, sources = Path(os.environ["SPARK_HOME"]), sorted(HERE.glob("scala/*.scala"))
    jar = SCRATCH / f"peer-{digest(home, *(source.read_text() for source in sources))}.jar"
    if not jar.exists():
        java = Path(os.environ["JAVA_HOME"], "bin/java") if "JAVA_HOME" in os.environ else "java"
        compiler = [str(java), "-cp", str(home / "jars/*"), "scala.tools.nsc.Main", "-usejavacp"]
        temporary = SCRATCH / "temporary.jar"
        run("compiling the Scala peer", [*compiler, "-d", str(temporary), *map(str, sources)])
        temporary.rename(jar)
    memory = ["--driver-memory", settings["spark.driver.memory"]]
    return [str(home / "bin/spark-submit"), *memory, "--class", "bench.Peer", str(jar)]


def python(module: str) -> list[str]:
    return [sys.executable, "-m", f"{__package__}.{module}"]


def arguments(settings: dict[str, str]) -> list[str]:
    return [f"{key}={value}" for key, value in settings.items()]


def command(program: str, settings: dict[str, str]) -> list[str]:
    match program:
        case "firesteel":
            start = [rust(), "serve"]
        case "embedded":
            start = [rust("j4rs"), "serve", "spark.rust.embedded=true"]
        case "backend":
            start = [rust(), "debug"]
        case "scala":
            start = scala(settings)
        case "pyspark":
            start = python("pyspark_peer")
        case "pyspark-start":
            start = python("pyspark_peer.first_count")
        case "bare":
            start = python("bare_peer")
        case _:
            raise ValueError(f"no program is called {program}")
    return start + arguments(settings)
