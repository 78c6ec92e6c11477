package org.apache.spark.sql.rust.backend

import java.io.{BufferedInputStream, DataInputStream, IOException, InputStream}
import java.net.{InetAddress, ServerSocket, Socket}
import java.nio.charset.StandardCharsets.US_ASCII
import java.security.{MessageDigest, SecureRandom}
import java.util.concurrent.{ConcurrentHashMap, Phaser}
import java.util.concurrent.TimeUnit.MILLISECONDS
import java.util.concurrent.atomic.AtomicLong

import scala.collection.mutable
import scala.util.Try

import org.apache.spark.SPARK_VERSION
import org.apache.spark.sql.rust.common.{Build, FrameReader, FrameWriter, Threads}
import org.apache.spark.sql.rust.protocol.{AppHello, BackendIdentity, BackendWelcome}
import org.apache.spark.util.Utils

/**
 * Serves Rust apps on loopback, with a thread for each connection.
 *
 * It runs any JVM code, so a client's first bytes must be the first half of `secret`. The backend
 * answers with the second half, which authenticates it to the client.
 */
private[spark] final class Backend(wantedPort: Int, secret: String) {
  require(secret.length == 2 * Backend.SecretBytes, "the backend's secret has the wrong length")

  private val server = new ServerSocket(wantedPort, 256, InetAddress.getByName("127.0.0.1"))
  private val (clientSecret, serverSecret) = secret.getBytes(US_ASCII).splitAt(secret.length / 2)
  private val apps = new ConcurrentHashMap[Long, App]
  private val lastApp = new AtomicLong

  /** Counts the backend, and each app whose clean-up has not finished. */
  private val openApps = new Phaser(1)

  /** The clients that have not sent the secret yet, oldest first. */
  private val unauthenticated = mutable.LinkedHashSet.empty[Socket]

  val port: Int = server.getLocalPort

  Threads.daemon("firesteel-backend") {
    while (!server.isClosed) {
      try {
        val socket = server.accept()
        if (socket.getInputStream.available() < clientSecret.length) trackUnauthenticated(socket)
        Threads.daemon(s"firesteel-call-${socket.getPort}")(serve(socket))
      } catch {
        // Out of file descriptors or threads, most likely: connections that end will free some.
        case _: IOException | _: OutOfMemoryError => Thread.sleep(50)
      }
    }
  }

  /**
   * Stops accepting connections. Call it when the apps have ended: it waits until their queries and
   * jobs have been stopped.
   */
  def close(timeoutMillis: Long): Unit = {
    server.close()
    Try(openApps.awaitAdvanceInterruptibly(openApps.arrive(), timeoutMillis, MILLISECONDS))
  }

  /**
   * Bounds the unauthenticated clients by dropping the oldest, since each takes a thread and a file
   * descriptor.
   */
  private def trackUnauthenticated(socket: Socket): Unit = unauthenticated.synchronized {
    if (unauthenticated.size == Backend.MaxUnauthenticated) {
      val oldest = unauthenticated.head
      unauthenticated -= oldest
      oldest.close()
    }
    unauthenticated += socket
  }

  private def serve(socket: Socket): Unit =
    try {
      socket.setTcpNoDelay(true)
      socket.setSoTimeout(Backend.HandshakeTimeoutMillis)
      val in = new BufferedInputStream(socket.getInputStream)
      val offered = new Array[Byte](clientSecret.length)
      try new DataInputStream(in).readFully(offered)
      finally unauthenticated.synchronized(unauthenticated -= socket)
      if (MessageDigest.isEqual(offered, clientSecret)) handshake(socket, in)
    } catch {
      case _: IOException => // The client has gone, or never spoke.
    } finally socket.close()

  /**
   * Runs the handshake, and then serves the connection. An app's first connection creates the app,
   * and closes it when it ends. Its later connections name the app's id.
   */
  private def handshake(socket: Socket, in: InputStream): Unit = {
    val hello = AppHello.read(new FrameReader().receive(in))
    val answer = new FrameWriter
    BackendIdentity(serverSecret, Build.fingerprint).write(answer)
    if (hello.fingerprint != Build.fingerprint) {
      answer.send(socket.getOutputStream)
    } else {
      val joined = hello.app
      val id = if (joined == 0) lastApp.incrementAndGet() else joined
      if (joined == 0) {
        openApps.register()
        apps.put(id, new App(id))
      }
      try {
        Option(apps.get(id)).foreach { app =>
          BackendWelcome(id, SPARK_VERSION).write(answer)
          answer.send(socket.getOutputStream)
          socket.setSoTimeout(0)
          app.serving(answerCalls(app, socket, in))
        }
      } finally {
        if (joined == 0) Utils.tryWithSafeFinally(apps.remove(id).close()) {
          openApps.arriveAndDeregister()
        }
      }
    }
  }

  /** Each message has buffers of its own, so that a large one is not kept while a thread idles. */
  private def answerCalls(app: App, socket: Socket, in: InputStream): Unit =
    while (true) Call.answer(app, new FrameReader().receive(in)).send(socket.getOutputStream)
}

private[spark] object Backend {
  private val HandshakeTimeoutMillis = 10000
  private val MaxUnauthenticated = 256
  private val SecretBytes = 32

  def newSecret(): String = {
    val bytes = new Array[Byte](SecretBytes)
    new SecureRandom().nextBytes(bytes)
    bytes.map(byte => f"$byte%02x").mkString
  }
}
