"""The programs that are compared.

Each takes Spark's settings as `KEY=VALUE` arguments. For each line `CASE FOLDER` on its standard
input it runs that case once, and prints `SECONDS ANSWER`.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

from .cases import SETTINGS

HERE = Path(__file__).parent
ROOT = HERE.parent.parent


class Peer:
    def __init__(self, name: str, command: list[str], scratch: Path) -> None:
        self.name = name
        self.log = scratch / f"{name}.log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                command + [f"{key}={value}" for key, value in SETTINGS.items()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
                cwd=scratch,
                env=os.environ | {"FIRESTEEL_BACKEND_PORT": "0"},
            )

    def run(self, case: str, data: Path) -> tuple[float, str]:
        assert self.process.stdin and self.process.stdout
        print(case, data, file=self.process.stdin, flush=True)
        line = self.process.stdout.readline()
        if not line:
            sys.exit(f"error: the {self.name} peer failed on {case}; see {self.log}")
        seconds, answer = line.split(maxsplit=1)
        return float(seconds), answer.strip()

    def close(self) -> None:
        self.process.communicate()


def firesteel_command() -> list[str]:
    build = ["cargo", "bench", "--bench", "peer", "--no-run", "--message-format=json"]
    output = subprocess.run(build, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    messages = [json.loads(line) for line in output.splitlines()]
    return [m["executable"] for m in messages if m.get("target", {}).get("name") == "peer"]


def scala_command(scratch: Path) -> list[str]:
    home, jar = Path(os.environ["SPARK_HOME"]), str(scratch / "peer.jar")
    java = Path(os.environ["JAVA_HOME"], "bin/java") if "JAVA_HOME" in os.environ else "java"
    compiler = [str(java), "-cp", str(home / "jars/*"), "scala.tools.nsc.Main", "-usejavacp"]
    subprocess.run([*compiler, "-d", jar, str(HERE / "Peer.scala")], check=True)
    memory = ["--driver-memory", SETTINGS["spark.driver.memory"]]
    return [str(home / "bin/spark-submit"), *memory, "--class", "Peer", jar]


def commands(scratch: Path) -> dict[str, list[str]]:
    return {
        "firesteel": firesteel_command(),
        "scala": scala_command(scratch),
        "pyspark": [sys.executable, "-m", "bench_lib.pyspark_peer"],
    }
