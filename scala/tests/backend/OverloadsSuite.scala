package org.apache.spark.sql.rust.backend

import java.util.concurrent.TimeUnit

import scala.annotation.varargs

import org.scalatest.funsuite.AnyFunSuite

/** Each method reports which overload ran, and what it was given. */
class Overloaded {
  def widened(value: Long): String = s"long $value"
  def widened(value: Double): String = s"double $value"
  def widened(value: Integer): String = s"Integer $value"

  def specific(value: AnyRef): String = s"Object $value"
  def specific(value: CharSequence): String = s"CharSequence $value"
  def specific(value: String): String = s"String $value"

  def spread(value: AnyRef): String = s"one $value"
  @varargs def spread(first: Int, rest: Int*): String = s"many ${first + rest.sum}"

  def ambiguous(a: Int, b: Long): String = s"$a $b"
  def ambiguous(a: Long, b: Int): String = s"$a $b"

  def array(items: Array[Long]): String = items.mkString("array ", ",", "")
  def seq(items: Seq[Seq[String]]): String = items.map(_.mkString("+")).mkString("seq ", ",", "")
  def keys(entries: Map[String, Int]): String = entries.keys.mkString(",")
  def option(value: Option[String]): String = value.toString
  def unit(value: TimeUnit): Long = value.toSeconds(1)
}

/** The expected choices are those of the Java Language Specification, section 15.12.2. */
class OverloadsSuite extends AnyFunSuite {
  private def call(method: String, args: Any*) = Members.call(new Overloaded, method, args)
  private def int(value: Int) = Primitive(classOf[Int], Int.box(value))
  private def list(items: Any*) = ListArgument(items.toVector)

  test("widening a primitive comes before boxing it, and the narrowest type wins") {
    assert(call("widened", int(1)) === "long 1")
    assert(call("widened", Primitive(classOf[Float], Float.box(1.5f))) === "double 1.5")
  }

  test("a boxed number takes its own class before it is unboxed") {
    assert(call("widened", Int.box(1)) === "Integer 1")
    assert(call("widened", Long.box(1)) === "long 1")
  }

  test("the most specific reference type wins, also for null") {
    assert(call("specific", "a") === "String a")
    assert(call("specific", new java.lang.StringBuilder("a")) === "CharSequence a")
    assert(call("specific", int(1)) === "Object 1")
    assert(call("specific", null) === "String null")
  }

  test("boxing comes before varargs") {
    assert(call("spread", int(1)) === "one 1")
    assert(call("spread", int(1), int(2), int(3)) === "many 6")
  }

  test("an ambiguous call is refused, and the error lists the candidates") {
    val error = intercept[NoSuchMethodException](call("ambiguous", int(1), int(2)))
    assert(error.getMessage.contains("is ambiguous for (int, int)"))
    assert(error.getMessage.contains("(int, long) or (long, int)"))
  }

  test("a number is never narrowed") {
    val fraction = Primitive(classOf[Double], Double.box(1.5))
    val error = intercept[NoSuchMethodException](call("array", list(fraction)))
    assert(error.getMessage.contains("can't be called with ([double]); it takes (long[])"))
  }

  test("a list becomes the collection that the parameter needs, at any depth") {
    assert(call("array", list(int(1), int(2))) === "array 1,2")
    assert(call("seq", list(list("a", "b"), list("c"))) === "seq a+b,c")
  }

  test("a map of any size keeps its order") {
    for (size <- Seq(5, 40)) {
      val keys = (size to 1 by -1).map(_.toString).toVector
      assert(call("keys", MapArgument(keys.map(_ -> int(0)))) === keys.mkString(","))
    }
  }

  test("a value or null fills an Option, and text names an enum's constant") {
    assert(call("option", "a") === "Some(a)")
    assert(call("option", null) === "None")
    assert(call("unit", "MINUTES") === 60L)
    assertThrows[IllegalArgumentException](call("unit", "FORTNIGHTS"))
  }
}
