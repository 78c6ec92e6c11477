package org.apache.spark.sql.rust.api

import java.io.{File, FileNotFoundException}
import java.nio.charset.StandardCharsets.UTF_8
import java.nio.file.{Files, StandardCopyOption}
import java.util.UUID

import scala.jdk.CollectionConverters._
import scala.util.{Properties, Try}
import scala.util.matching.Regex
import scala.xml.XML

import org.apache.ivy.Ivy
import org.apache.ivy.core.module.descriptor.{
  DefaultDependencyDescriptor,
  DefaultExcludeRule,
  DefaultModuleDescriptor
}
import org.apache.ivy.core.module.id.{ArtifactId, ModuleId, ModuleRevisionId}
import org.apache.ivy.core.resolve.ResolveOptions
import org.apache.ivy.core.settings.IvySettings
import org.apache.ivy.plugins.matcher.RegexpPatternMatcher
import org.apache.ivy.plugins.resolver.{ChainResolver, IBiblioResolver}
import org.apache.ivy.util.{DefaultMessageLogger, Message}

import org.apache.spark.{SPARK_VERSION, SparkContext}
import org.apache.spark.util.Utils

/**
 * Finds the jars of Maven packages. Spark's own resolver is not used, since it knows nothing of
 * Maven's mirrors, can't be kept off the network, and prints pages of progress.
 */
object Packages {
  private val Conf = "default"

  /**
   * Spark's own modules, which are never fetched. Each is a pattern for the group and one for the
   * artifact.
   */
  private val Shipped = Seq(
    "org\\.scala-lang" -> "scala-(library|reflect)",
    "org\\.apache\\.spark" -> "spark-(catalyst|core|mllib|sql|streaming|tags|unsafe)_.*")

  /**
   * Dependencies that Spark has too. Its copies hide any other, unless the user's class path goes
   * first.
   */
  private val Shadowed = Seq(
    "com\\.fasterxml\\.jackson\\.core" -> "jackson-(annotations|core|databind)",
    "com\\.github\\.luben" -> "zstd-jni",
    "com\\.google\\.code\\.findbugs" -> "jsr305",
    "org\\.antlr" -> "antlr4-runtime",
    "org\\.apache\\.hadoop" -> "hadoop-client-(api|runtime)",
    "org\\.apache\\.logging\\.log4j" -> "log4j-(api|core|slf4j2-impl)",
    "org\\.apache\\.parquet" -> "parquet-(column|common|encoding|format-structures|hadoop|jackson)",
    "org\\.roaringbitmap" -> "RoaringBitmap",
    "org\\.slf4j" -> "slf4j-api",
    "org\\.xerial\\.snappy" -> "snappy-java"
  )

  /** A version that may stand for another release tomorrow. */
  private val Floating = "SNAPSHOT|latest\\.|[+\\[\\]()]".r

  /** Scala's binary version, as in the names of artifacts: `2.13`. */
  def scalaLine: String = Properties.versionNumberString.split('.').take(2).mkString(".")

  /** The coordinates of one of Spark's optional modules, to match the running Spark. */
  def sparkModule(name: String): String = {
    // A vendor's build, such as 3.5.2-amzn-1, is not published under its own version.
    val version = "^[\\d.]*\\d(-preview\\d*)?".r.findFirstIn(SPARK_VERSION).getOrElse(SPARK_VERSION)
    s"org.apache.spark:spark-${name}_$scalaLine:$version"
  }

  /**
   * Returns the paths of the jars of `packages` and their dependencies.
   *
   * @param builderSettings
   *   the session builder's settings
   * @param cacheOnly
   *   whether to stay off the network
   */
  def resolve(
      packages: String,
      builderSettings: Map[String, String],
      cacheOnly: Boolean): Seq[String] =
    synchronized {
      def setting(key: String): Option[String] = {
        val running = SparkContext.getActive.flatMap(_.getConf.getOption(key))
        builderSettings
          .get(key)
          .orElse(running)
          .orElse(sys.props.get(key))
          .filterNot(_ == "default")
      }
      def listed(key: String) = setting(key).toSeq.flatMap(Utils.stringToSeq)

      val home = setting("spark.jars.ivy")
        .fold(new File(sys.props("user.home"), ".ivy2.5.2"))(new File(_).getAbsoluteFile)
      val wanted = Utils.stringToSeq(packages).map(splitCoordinates(_, "group:artifact:version"))
      val isUserFirst = Seq("driver", "executor").exists { side =>
        setting(s"spark.$side.userClassPathFirst").exists(_.equalsIgnoreCase("true"))
      }
      val shadowed = Shadowed.filterNot { case (group, name) =>
        isUserFirst || wanted.exists(coordinates =>
          coordinates(0).matches(group) && coordinates(1).matches(name))
      }
      val unwanted = Shipped ++ shadowed ++ listed("spark.jars.excludes").map(exclusionPatterns)
      val (ivyFile, repositories) =
        (setting("spark.jars.ivySettings"), listed("spark.jars.repositories"))

      def resolveWithIvy(): Seq[String] = {
        Message.setDefaultLogger(Silent)
        val settings = new IvySettings
        val scratch = Utils.createTempDir()
        try {
          ivyFile match {
            case Some(file) => settings.load(new File(Utils.resolveURI(file).getPath))
            case None =>
              addRepositories(settings, repositories, Some(scratch).filter(_ => cacheOnly))
          }
          settings.setDefaultCache(new File(home, "cache"))
          settings.setDefaultResolutionCacheBasedir(scratch.getPath)
          jarsOf(module(wanted, unwanted), settings, cacheOnly)
        } finally Utils.deleteRecursively(scratch)
      }
      if (Floating.findFirstIn(packages).isDefined) resolveWithIvy()
      else cached(home, s"$packages\n$unwanted\n$ivyFile\n$repositories")(resolveWithIvy())
    }

  /**
   * Caches a resolution on disk for as long as its jars exist, since Ivy is slow even over its own
   * cache.
   */
  private def cached(home: File, key: String)(resolveJars: => Seq[String]): Seq[String] = {
    val folder = home.toPath.resolve("firesteel-v1")
    val record = folder.resolve(UUID.nameUUIDFromBytes(key.getBytes(UTF_8)).toString)
    val known = Try(Files.readAllLines(record).asScala.toList).getOrElse(Nil)
    if (known.nonEmpty && known.forall(new File(_).isFile)) known
    else {
      val jars = resolveJars
      // A cache that can't be written to only costs time.
      Try {
        val draft = Files.createTempFile(Files.createDirectories(folder), ".", "")
        Files.move(Files.write(draft, jars.asJava), record, StandardCopyOption.ATOMIC_MOVE)
      }
      jars
    }
  }

  private def jarsOf(
      module: DefaultModuleDescriptor,
      settings: IvySettings,
      cacheOnly: Boolean): Seq[String] = {
    settings.setDefaultLockStrategy(settings.getLockStrategy("artifact-lock-nio"))
    Seq("sources", "javadoc").foreach(kind =>
      settings.setVariable(s"ivy.maven.lookup.$kind", "false"))
    val options =
      new ResolveOptions().setConfs(Array(Conf)).setUseCacheOnly(cacheOnly).setOutputReport(false)
    val report = Ivy.newInstance(settings).resolve(module, options)
    if (report.hasError) {
      val problems = report.getAllProblemMessages.asScala.take(3).mkString("; ")
      throw new FileNotFoundException(
        s"$problems; check the name and version, the network, and any mirror in $mavenSettings")
    }
    report.getAllArtifactsReports.toSeq.filter(_.getExt == "jar").map(_.getLocalFile.getPath)
  }

  private def splitCoordinates(text: String, form: String): Array[String] = {
    val found = text.split("[:/]", -1)
    if (found.length == form.split(':').length && found.forall(_.nonEmpty)) found
    else throw new IllegalArgumentException(s"`$text` is not of the form $form")
  }

  private def exclusionPatterns(exclude: String): (String, String) = {
    val coordinates =
      splitCoordinates(exclude, "group:artifact").map(
        _.split("\\*", -1).map(Regex.quote).mkString(".*"))
    coordinates(0) -> coordinates(1)
  }

  private def module(
      wanted: Seq[Array[String]],
      unwanted: Seq[(String, String)]): DefaultModuleDescriptor = {
    val module = DefaultModuleDescriptor.newDefaultInstance(
      ModuleRevisionId.newInstance("firesteel", "app", "1"))
    wanted.foreach { coordinates =>
      val id = ModuleRevisionId.newInstance(coordinates(0), coordinates(1), coordinates(2))
      val dependency = new DefaultDependencyDescriptor(id, false, false)
      dependency.addDependencyConfiguration(Conf, s"$Conf(runtime)")
      module.addDependency(dependency)
    }
    unwanted.foreach { case (group, name) =>
      val id = new ArtifactId(new ModuleId(group, name), "*", "*", "*")
      val rule = new DefaultExcludeRule(id, RegexpPatternMatcher.INSTANCE, null)
      rule.addConfiguration(Conf)
      module.addExcludeRule(rule)
    }
    module
  }

  /**
   * Adds the resolvers. Ivy's cache is keyed by repository name, so offline each name is kept but
   * points at an `empty` folder.
   */
  private def addRepositories(
      settings: IvySettings,
      extra: Seq[String],
      empty: Option[File]): Unit = {
    val central = sys.env.get("DEFAULT_ARTIFACT_REPOSITORY").orElse(mirror)
    val remote = ("central" -> central.getOrElse(IBiblioResolver.DEFAULT_M2_ROOT)) +:
      extra.zipWithIndex.map { case (root, i) => s"repo-${i + 1}" -> root }
    val reachable = remote.map { case (name, root) => name -> empty.fold(root)(_.toURI.toString) }
    // This goes last, since Maven often keeps a package's POM there without its jar.
    val local = Seq(
      "local-m2-cache" -> new File(sys.props("user.home"), ".m2/repository").toURI.toString)

    val chain = new ChainResolver
    chain.setName("firesteel")
    chain.setReturnFirst(true)
    (reachable ++ local).foreach { case (name, root) =>
      val resolver = new IBiblioResolver
      resolver.setName(name)
      resolver.setM2compatible(true)
      resolver.setRoot(root)
      chain.add(resolver)
    }
    settings.addResolver(chain)
    settings.setDefaultResolver(chain.getName)
  }

  private def mavenSettings = new File(sys.props("user.home"), ".m2/settings.xml")

  /**
   * The mirror of Maven Central in `settings.xml`. As in Maven, one that names `central` wins over
   * one that matches it by a pattern.
   */
  private def mirror: Option[String] = Some(mavenSettings).filter(_.isFile).flatMap { file =>
    val mirrors =
      try XML.loadFile(file) \ "mirrors" \ "mirror"
      catch {
        case error: org.xml.sax.SAXException =>
          throw new IllegalArgumentException(s"$file: ${error.getMessage}")
      }
    def of(mirror: scala.xml.Node) = Utils.stringToSeq((mirror \ "mirrorOf").text)
    val byPattern = mirrors.find(m =>
      of(m).exists(Set("central", "*", "external:*")) && !of(m).contains("!central"))
    mirrors.find(of(_) == Seq("central")).orElse(byPattern).map { found =>
      "\\$\\{env\\.(\\w+)}".r.replaceAllIn(
        (found \ "url").text.trim,
        name => Regex.quoteReplacement(sys.env.getOrElse(name.group(1), name.matched)))
    }
  }

  private object Silent extends DefaultMessageLogger(Message.MSG_ERR - 1)
}
