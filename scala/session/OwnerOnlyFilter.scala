package org.apache.spark.sql.rust.session

import java.net.{InetAddress, InetSocketAddress, NetworkInterface}
import java.nio.{ByteBuffer, ByteOrder}
import java.nio.file.{Files, Paths}

import scala.jdk.CollectionConverters._
import scala.util.Try

import org.apache.spark.sql.rust.shims.Servlet
import org.apache.spark.util.Utils

/**
 * Serves the UI, with its REST and Prometheus endpoints, to no other user of this machine but root.
 *
 * It asks the kernel who owns the client's socket. So the owner's browser and scripts need only the
 * plain address, and there is no token to leak: a cookie would go to every port of the host.
 *
 * A client on another machine is served. It can connect only if the UI was bound beyond loopback.
 */
final class OwnerOnlyFilter extends Servlet.Filter {
  override def doFilter(
      request: Servlet.Request,
      response: Servlet.Response,
      chain: Servlet.Chain): Unit = {
    def endpoint(host: String, port: Int) = new InetSocketAddress(InetAddress.getByName(host), port)
    val client = endpoint(request.getRemoteAddr, request.getRemotePort)
    val server = endpoint(request.getLocalAddr, request.getLocalPort)
    if (OwnerOnlyFilter.admits(client, server)) chain.doFilter(request, response)
    else {
      response.asInstanceOf[Servlet.HttpResponse].setStatus(403)
      response.setContentType("text/plain")
      response.getWriter.println(
        "Only the user who started this Spark can see its UI. To open it to every user, start it " +
          "with spark.ui.filters set to the empty string, or to a filter of your own.")
    }
  }
}

private object OwnerOnlyFilter {
  private val SocketTables = Seq("tcp", "tcp6").map(Paths.get("/proc/self/net", _))

  private lazy val trustedUsers =
    Set("0", Files.getAttribute(Paths.get("/proc/self/"), "unix:uid").toString)

  def admits(client: InetSocketAddress, server: InetSocketAddress): Boolean = {
    val address = client.getAddress
    val isLocalClient =
      address.isLoopbackAddress || NetworkInterface.getByInetAddress(address) != null
    if (!isLocalClient) true
    else if (!Files.exists(SocketTables.head)) isListedAsOurs(client, server)
    else {
      // The kernel may skip a row while other sockets come and go.
      val owners = Iterator.fill(3)(ownerOf(client, server))
      owners.collectFirst { case Some(user) => user }.exists(trustedUsers)
    }
  }

  /**
   * Looks up a socket's owner in `/proc`. A row there has the local and remote endpoints in columns
   * 1 and 2, the user in 7 and the inode in 9.
   */
  private def ownerOf(client: InetSocketAddress, server: InetSocketAddress): Option[String] = {
    val lines =
      SocketTables.iterator.filter(Files.exists(_)).flatMap(Files.readAllLines(_).asScala.tail)
    // A socket that its process has closed has no inode, and is listed as root's.
    lines.map(_.trim.split("\\s+")).collectFirst {
      case row if row(9) != "0" && parse(row(1)) == client && parse(row(2)) == server => row(7)
    }
  }

  /**
   * Parses an endpoint from `/proc`, where each four bytes of the address are a hexadecimal number
   * in the machine's byte order.
   */
  private def parse(endpoint: String): InetSocketAddress = {
    val (address, port) = endpoint.splitAt(endpoint.indexOf(':'))
    val bytes = ByteBuffer.allocate(address.length / 2).order(ByteOrder.nativeOrder)
    address.grouped(8).foreach(word => bytes.putInt(Integer.parseUnsignedInt(word, 16)))
    new InetSocketAddress(InetAddress.getByAddress(bytes.array), Integer.parseInt(port.tail, 16))
  }

  /** Asks `lsof` whether this user owns the socket, on a system without `/proc` such as macOS. */
  private def isListedAsOurs(client: InetSocketAddress, server: InetSocketAddress): Boolean = {
    def text(end: InetSocketAddress) = s"${end.getAddress.getHostAddress}:${end.getPort}"
    val lsof = Seq("lsof", "-nPa", "-Fn", "-u", sys.props("user.name"), s"-iTCP:${client.getPort}")
    Try(Utils.executeAndGetOutput(lsof)).toOption.exists {
      _.split('\n').contains(s"n${text(client)}->${text(server)}")
    }
  }
}
