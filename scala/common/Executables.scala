package org.apache.spark.sql.rust.common

import java.io.File
import java.nio.file.Files

import scala.io.Source
import scala.util.Try

import org.apache.spark.util.Utils

/**
 * Explains why a program that was built elsewhere can't run here, and how to build one that can.
 */
private[spark] object Executables {
  private val ElfMachines = Map(3 -> "i686", 21 -> "powerpc64le", 62 -> "x86_64", 183 -> "aarch64")
  private val system = sys.props("os.name").replace("Mac OS X", "macOS")
  private val processor = sys.props("os.arch").replace("amd64", "x86_64").replace("ppc", "powerpc")

  private def advice(glibc: String) =
    s"build it for this machine, as with `cargo zigbuild --release --target $processor-unknown-linux-gnu" +
      s"$glibc`; a driver on another system names that build in spark.rust.executor.binary"

  /**
   * Returns an explanation if the program is for another system or processor. Call this before
   * starting it, since Java would pass a foreign binary to the shell.
   */
  def foreignPlatform(program: File): Option[String] = {
    val header = new Array[Byte](20)
    Utils.tryWithResource(Files.newInputStream(program.toPath))(_.read(header))
    val builtFor = header.map(_ & 0xff).toList match {
      case 0x7f :: 0x45 :: 0x4c :: 0x46 :: rest =>
        Some("Linux on " + ElfMachines.getOrElse(rest(14) + (rest(15) << 8), "another processor"))
      case 0xcf :: 0xfa :: 0xed :: 0xfe :: _ => Some("macOS")
      case 0x4d :: 0x5a :: _ => Some("Windows")
      case _ => None
    }
    val here = s"$system on $processor"
    builtFor.filterNot(here.startsWith).map { platform =>
      s"the app is built for $platform, and this is $here\n  ${advice("")}"
    }
  }

  /**
   * Returns an explanation if the program needs shared libraries that are missing. Call this after
   * a failed start.
   */
  def missingLibraries(program: File): Option[String] = {
    val missing = linesOf("ldd", program.getPath).filter(_.contains("not found"))
    val wanted = missing.flatMap("GLIBC_([0-9.]+)".r.findFirstMatchIn(_)).map(_.group(1))
    if (wanted.nonEmpty) {
      val own = linesOf("getconf", "GNU_LIBC_VERSION").mkString.stripPrefix("glibc ")
      Some(s"the app needs glibc ${wanted.last}, and this machine has $own\n  ${advice("." + own)}")
    } else {
      missing.headOption.map { line =>
        s"the app needs a library that this machine lacks (${line.trim})\n  link it statically, " +
          "or install it here"
      }
    }
  }

  private def linesOf(command: String*): Seq[String] = Try {
    val builder = new ProcessBuilder(command: _*).redirectErrorStream(true)
    builder.environment.put("LC_ALL", "C")
    Utils.tryWithResource(builder.start().getInputStream)(
      Source.fromInputStream(_).getLines().toVector)
  }.getOrElse(Nil)
}
