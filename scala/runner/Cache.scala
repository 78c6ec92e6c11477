package org.apache.spark.deploy.rust

import java.nio.charset.StandardCharsets.US_ASCII
import java.nio.file.{Files, Path, Paths, StandardCopyOption}
import java.nio.file.attribute.PosixFilePermissions

/** What the runner keeps in the user's cache folder, which is the one that `launch/cache.rs` finds. */
private[rust] object Cache {

  /** Leaves a debug backend's secret where only the same user's apps can read it. */
  def recordBackend(port: Int, secret: String): Unit = {
    val backends = folder("backends")
    val draft = Files.createTempFile(backends, ".", "", only("rw-------"))
    Files.write(draft, secret.getBytes(US_ASCII))
    val record = Files.move(draft, backends.resolve(port.toString), StandardCopyOption.ATOMIC_MOVE)
    record.toFile.deleteOnExit()
  }

  /** On request, has Spark log its events where `firesteel history` looks for them. */
  def recordHistory(): Unit =
    if (sys.env.get("FIRESTEEL_HISTORY").contains("1") && !sys.props.contains(
        "spark.eventLog.enabled")) {
      sys.props("spark.eventLog.enabled") = "true"
      sys.props.getOrElseUpdate("spark.eventLog.dir", s"file:${folder("history")}")
    }

  private def only(permissions: String) =
    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))

  private def folder(name: String): Path = {
    def variable(name: String) = sys.env.get(name).filter(_.nonEmpty).map(Paths.get(_))
    val home = variable("HOME").getOrElse(Paths.get(sys.props("user.home")))
    val root = variable("FIRESTEEL_CACHE_DIR")
      .getOrElse(variable("XDG_CACHE_HOME").getOrElse(home.resolve(".cache")).resolve("firesteel"))
    Files.createDirectories(root.resolve(name), only("rwx------"))
  }
}
