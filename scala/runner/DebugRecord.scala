package org.apache.spark.deploy.rust

import java.nio.charset.StandardCharsets.US_ASCII
import java.nio.file.{Files, Path, Paths, StandardCopyOption}
import java.nio.file.attribute.PosixFilePermissions

/** The owner-only file in which a debug backend leaves its secret for the same user's apps. */
private[rust] object DebugRecord {
  def write(port: Int, secret: String): Unit = {
    def only(permissions: String) =
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
    val folder = Files.createDirectories(cache.resolve("backends"), only("rwx------"))
    val draft = Files.createTempFile(folder, ".", "", only("rw-------"))
    Files.write(draft, secret.getBytes(US_ASCII))
    Files.move(draft, folder.resolve(port.toString), StandardCopyOption.ATOMIC_MOVE).toFile.deleteOnExit()
  }

  /** The same folder as `launch/cache.rs` finds. */
  private def cache: Path = {
    def variable(name: String) = sys.env.get(name).filter(_.nonEmpty).map(Paths.get(_))
    val home = variable("HOME").getOrElse(Paths.get(sys.props("user.home")))
    variable("FIRESTEEL_CACHE_DIR")
      .getOrElse(variable("XDG_CACHE_HOME").getOrElse(home.resolve(".cache")).resolve("firesteel"))
  }
}
