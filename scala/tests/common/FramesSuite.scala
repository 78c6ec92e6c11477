package org.apache.spark.sql.rust.common

import java.io.{ByteArrayInputStream, ByteArrayOutputStream, EOFException}

import org.scalatest.funsuite.AnyFunSuite

/** The expected bytes follow `docs/protocol.md`: little-endian, with a 32-bit length first. */
class FramesSuite extends AnyFunSuite {
  private def bytes(values: Int*): Array[Byte] = values.map(_.toByte).toArray

  private def sent(write: FrameWriter => Unit): Array[Byte] = {
    val (frame, wire) = (new FrameWriter, new ByteArrayOutputStream)
    write(frame)
    frame.send(wire)
    wire.toByteArray
  }

  private def received(wire: Array[Byte]) =
    new FrameReader().receive(new ByteArrayInputStream(wire))

  test("a frame is its length and then its values, in little-endian order") {
    val wire = sent { out =>
      out.byte(255)
      out.short(0x0102)
      out.int(-2)
      out.double(1.0)
    }
    assert(wire === bytes(15, 0, 0, 0, 255, 2, 1, 254, 255, 255, 255, 0, 0, 0, 0, 0, 0, 0xf0, 0x3f))
  }

  test("text is UTF-8 after its length in bytes, and a list follows its count") {
    val wire = sent(out => out.list(Seq("é", ""))(out.text))
    assert(wire === bytes(14, 0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 0xc3, 0xa9, 0, 0, 0, 0))
  }

  test("a reader gives a byte as unsigned, and wider numbers as signed") {
    val in = received(bytes(11, 0, 0, 0, 255, 254, 255, 255, 255, 2, 0, 0, 0, 0xc3, 0xa9))
    assert((in.byte(), in.int(), in.text()) === ((255, -2, "é")))
  }

  test("a frame that is larger than the buffers arrives whole") {
    val large = Array.tabulate(1000003)(i => (i % 251).toByte)
    assert(received(sent(_.bytes(large))).bytes().sameElements(large))
  }

  test("a reader that is used again shows nothing of a longer frame before") {
    val wire = new ByteArrayInputStream(sent(_.long(-1)) ++ sent(_.byte(7)))
    val in = new FrameReader().receive(wire).receive(wire)
    assert(in.byte() === 7)
    assertThrows[IllegalArgumentException](in.byte())
  }

  test("a value that claims more bytes than its frame has is refused") {
    for (length <- Seq(bytes(2, 0, 0, 0), bytes(255, 255, 255, 127), bytes(255, 255, 255, 255))) {
      assertThrows[IllegalArgumentException](
        received(bytes(5, 0, 0, 0) ++ length :+ 1.toByte).bytes())
    }
  }

  test("a frame with a negative length is refused") {
    assertThrows[IllegalArgumentException](received(bytes(255, 255, 255, 255)))
  }

  test("a stream that ends inside a frame is an error") {
    assertThrows[EOFException](received(bytes(0, 0, 0, 0x70, 1, 2, 3)))
  }

  test("a buffer refuses to grow past 2 GiB") {
    val error = intercept[IllegalArgumentException](new Bytes().advance(1L << 31))
    assert(error.getMessage.contains("2 GiB"))
  }
}
