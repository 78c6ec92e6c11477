package bench

import java.util.Locale

import org.apache.spark.sql.{Column, DataFrame}
import org.apache.spark.sql.functions.{array_max, col, count, length, sum, transform, udf}

case class Item(quantity: Int, price: Double)
case class Bill(units: Long, total: Double, dearest: Double)

/** Scalar functions. */
object Udfs {
  private val scaled = udf((x: Long) => x * 3 + 1)
  private val slug = udf((name: String) => name.trim.toLowerCase(Locale.ROOT).replace(' ', '-'))
  private val isNear = udf((x: Long, price: Long) => math.abs(x - price) < 250000000L)
  private val net = udf { (price: Double, discount: java.lang.Double) =>
    if (discount == null) price else price * (1 - discount.doubleValue)
  }

  // An array and a plain loop spare the list and the boxes that a `Seq` and a fold would make.
  private val bill = udf { (items: Array[Item]) =>
    var units = 0L
    var total = 0.0
    var dearest = 0.0
    var i = 0
    while (i < items.length) {
      val item = items(i)
      units += item.quantity
      total += item.quantity * item.price
      dearest = math.max(dearest, item.price)
      i += 1
    }
    Bill(units, total, dearest)
  }

  def numeric(numbers: DataFrame): DataFrame = numbers.select(sum(scaled(col("x"))))

  def string(names: DataFrame): DataFrame = names.select(sum(length(slug(col("name")))))

  def wide(sales: DataFrame): DataFrame = {
    val all = sales.withColumn("net", net(col("price"), col("discount")))
    def total(name: String) = if (name.startsWith("text")) sum(length(col(name))) else sum(name)
    all.select(all.columns.toIndexedSeq.map(total): _*)
  }

  def rows(visits: DataFrame, shops: DataFrame): DataFrame =
    visits
      .join(shops.hint("shuffle_hash"), "shop")
      .select(sum(scaled(col("x"))), sum(length(slug(col("name")))))

  def lambda(readings: DataFrame): DataFrame =
    readings.select(sum(array_max(transform(col("xs"), (x: Column) => scaled(x)))))

  def outerJoin(visits: DataFrame, offers: DataFrame): DataFrame =
    visits
      .join(offers, visits("shop") === offers("shop") && isNear(col("x"), col("price")), "left")
      .select(count("x"), sum("price"))

  def nested(baskets: DataFrame): DataFrame =
    baskets
      .select(bill(col("items")).as("bill"))
      .select(sum("bill.units"), sum("bill.total"), sum("bill.dearest"))
}
