package org.apache.spark.deploy.rust

import java.io.{File, IOException}
import java.net.URI
import java.nio.file.Files
import java.util.Properties
import java.util.zip.ZipFile

import scala.jdk.CollectionConverters._
import scala.util.control.NonFatal

import org.apache.spark.SparkConf
import org.apache.spark.deploy.SparkHadoopUtil
import org.apache.spark.sql.rust.common.{Executables, RustEnv, Scratch}
import org.apache.spark.sql.rust.common.Terminal.fail
import org.apache.spark.util.Utils

/** The program that the runner is to start, on this machine's disk. */
private[rust] final case class Application(
    program: File,
    arguments: List[String],
    environment: Map[String, String])

private[rust] object Application {
  private val Manifest = "firesteel.properties"
  private val PackageFormat = "1"
  private val OnnxLibraryVariable = "ORT_DYLIB_PATH"

  /**
   * Finds the program and checks that it can run here. `name` is an executable or a zip. For a zip,
   * the first argument is the program's path inside it.
   */
  def find(name: String, arguments: List[String]): Application = {
    val file = locate(name)
    val app =
      if (file.getName.endsWith(".zip")) unpack(file, arguments)
      else Application(file, arguments, Map.empty)
    if (!app.program.canExecute && !(app.program.setExecutable(true) && app.program.canExecute)) {
      fail(s"${app.program} may not be run; `chmod +x` it, or move it off a disk that is noexec")
    }
    Executables.foreignPlatform(app.program).foreach(fail)
    app
  }

  /**
   * Finds or fetches the file. In cluster mode the submitter's files go by their base names alone:
   * YARN and Kubernetes put them in the driver's folder, and on a standalone cluster the driver
   * must fetch them.
   */
  private def locate(name: String): File = {
    val conf = new SparkConf
    val baseName = name.split('/').lastOption.getOrElse("")
    val isRemote = name.matches("[A-Za-z][\\w+.-]+:/.*")
    // A driver's pod submits the app once more, in client mode.
    val inCluster = conf.get("spark.submit.deployMode", "") == "cluster" ||
      conf.getBoolean("spark.kubernetes.submitInDriver", false)
    val candidates = Seq(name).filterNot(_ => isRemote) ++ Seq(baseName).filter(_ => inCluster)
    val files = candidates.map(new File(_).getAbsoluteFile).distinct
    val ending = "/" + (if (inCluster) baseName else name)
    val listed = Utils.stringToSeq(conf.get("spark.files", "")).find(_.endsWith(ending))

    files
      .find(_.isFile)
      .orElse(Some(name).filter(_ => isRemote).orElse(listed).map(fetch(_, conf)))
      .getOrElse {
        fail(
          s"there is no app at ${files.mkString(" or ")}, and none of that name in --files; give the " +
            "path or the URI of the program that cargo built, or of a zip that holds it")
      }
  }

  private def fetch(uri: String, conf: SparkConf): File =
    try {
      val hadoop = SparkHadoopUtil.get.newConfiguration(conf)
      val name = new File(new URI(uri).getPath).getName
      val folder = Scratch.folder("firesteel-app")
      Scratch.filling(folder)(Utils.doFetchFile(uri, folder, name, conf, hadoop))
    } catch { case NonFatal(error) => fail(s"could not fetch the app from $uri: $error") }

  /** Unpacks a package into a scratch folder, and applies its manifest if it has one. */
  private def unpack(zip: File, arguments: List[String]): Application = {
    val manifest = new Properties
    val (folder, names) =
      try {
        val folder = Scratch.folder("firesteel-package")
        val names = Utils.tryWithResource(new ZipFile(zip))(extract(_, folder))
        if (names.contains(Manifest)) {
          val file = new File(folder, Manifest).toPath
          Utils.tryWithResource(Files.newInputStream(file))(manifest.load)
        }
        (folder, names)
      } catch { case NonFatal(error) => fail(s"could not unpack $zip: $error") }
    val contents = s"it holds ${names.sorted.take(20).mkString(", ")}"
    def has(name: String) = names.contains(name.stripPrefix("./"))

    val format = manifest.getProperty("format", PackageFormat)
    if (format != PackageFormat) {
      fail(
        s"$zip is a package of format $format, and this jar reads $PackageFormat; use the jar beside it")
    }
    val library = Option(manifest.getProperty("onnxruntime"))
    library.filterNot(has).foreach { name =>
      fail(s"$zip names `$name` as its ONNX Runtime, and has no such entry; $contents")
    }
    val environment = Map(RustEnv.PackageDir.name -> folder.getPath) ++
      library.filter(_ => sys.env.get(OnnxLibraryVariable).forall(_.isEmpty)).map { name =>
        OnnxLibraryVariable -> new File(folder, name).getPath
      }

    arguments match {
      case program :: rest if has(program) =>
        Application(new File(folder, program), rest, environment)
      case program :: _ => fail(s"$zip has no program `$program`; $contents")
      case Nil => fail(s"name the program to run after $zip; $contents")
    }
  }

  /** Extracts every file, and returns their relative paths. An entry may not escape `folder`. */
  private def extract(zip: ZipFile, folder: File): Vector[String] =
    zip.entries.asScala.filterNot(_.isDirectory).toVector.map { entry =>
      val target = folder.toPath.resolve(entry.getName).normalize
      if (!target.startsWith(folder.toPath)) {
        throw new IOException(s"its entry `${entry.getName}` lies outside its folder")
      }
      Scratch.filling(folder) {
        Files.createDirectories(target.getParent)
        Utils.tryWithResource(zip.getInputStream(entry))(Files.copy(_, target))
      }
      folder.toPath.relativize(target).toString
    }
}
