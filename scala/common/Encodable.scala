package org.apache.spark.sql.rust.common

/** Something that writes itself into a message: a class of the protocol, or a batch of rows. */
private[spark] trait Encodable {
  def write(out: Bytes): Unit

  final def toBytes: Array[Byte] = {
    val out = new Bytes
    write(out)
    out.toArray
  }
}
