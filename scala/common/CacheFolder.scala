package org.apache.spark.sql.rust.common

import java.io.IOException
import java.nio.file.{Files, Path, Paths}
import java.nio.file.attribute.PosixFilePermissions

/** Finds a folder in the user's cache, which is the same cache that `launch/cache/` finds. */
private[spark] object CacheFolder {
  private val OwnerOnly = PosixFilePermissions.fromString("rwx------")

  /** Creates the folder if need be. This user can write to it, and no other can enter it. */
  def apply(name: String): Path = {
    def variable(name: String) = sys.env.get(name).filter(_.nonEmpty).map(Paths.get(_))
    val home = variable("HOME").getOrElse(Paths.get(sys.props("user.home")))
    val root = variable(RustEnv.CacheDir.name)
      .getOrElse(variable("XDG_CACHE_HOME").getOrElse(home.resolve(".cache")).resolve("firesteel"))
    val folder =
      Files.createDirectories(root.resolve(name), PosixFilePermissions.asFileAttribute(OwnerOnly))
    val probe = Files.createTempFile(folder, ".", "")
    try {
      if (Files.getOwner(probe) != Files.getOwner(folder)) {
        throw new IOException(s"$folder belongs to another user")
      }
    } finally Files.delete(probe)
    Files.setPosixFilePermissions(folder, OwnerOnly)
  }
}
