# Mathematics.

abs(col) -- The number without its sign.
  ("i")
acos(col) -- The angle in radians that has this cosine.
  ("y")
acosh(col) -- The inverse of the hyperbolic cosine.
  ("p")
asin(col) -- The angle in radians that has this sine.
  ("y")
asinh(col) -- The inverse of the hyperbolic sine.
  ("x")
atan(col) -- The angle in radians that has this tangent.
  ("x")
atan2(y: num, x: num) -- The angle in radians from the x axis to the point (`x`, `y`).
  ("y", "x")
  (1.5, "x")
atanh(col) -- The inverse of the hyperbolic tangent.
  ("y")
bin(col) -- The integer written in base 2.
  ("j")
bround(col) -- The nearest whole number, with a half going to the even one.
  ("x")
bround_with_scale(col, scale: num) = sql -- As [`bround`], to `scale` decimal places.
  ("x", 1)
cbrt(col) -- The cube root.
  ("x")
%T(col) -- The least whole number that is not below the value. for each ceil ceiling
  ("x")
%T_with_scale(col, scale: num) -- Rounds up to `scale` decimal places. for each ceil ceiling
  ("x", 1)
conv(col, from_base: i32, to_base: i32) -- Rewrites a number's digits from one base to another.
  (lit("ff"), 16, 2)
cos(col) -- The cosine of an angle in radians.
  ("x")
cosh(col) -- The hyperbolic cosine.
  ("x")
cot(col) -- The cotangent of an angle in radians.
  ("x")
csc(col) -- The cosecant of an angle in radians.
  ("x")
degrees(col) -- Turns radians into degrees.
  ("x")
e() -- The base of natural logarithms.
  ()
exp(col) -- e raised to the value.
  ("x")
expm1(col) -- One less than [`exp`], and more exact near zero.
  ("x")
factorial(col) -- The product of the integers from 1 to the value; null outside 0 to 20.
  ("j")
floor(col) -- The greatest whole number that is not above the value.
  ("x")
floor_with_scale(col, scale: num) -- Rounds down to `scale` decimal places.
  ("x", 1)
greatest(cols: cols) -- The greatest of two or more values, apart from nulls.
  (("i", "j", "n"))
hex(col) -- A number, a string or bytes in hexadecimal.
  ("i")
hypot(x: num, y: num) -- The distance from the origin to the point (`x`, `y`).
  ("x", 3)
least(cols: cols) -- The least of two or more values, apart from nulls.
  (("i", "j", "n"))
%T(col) -- The natural logarithm. for each ln log
  ("p")
log_with_base(base: f64, col) -- The logarithm to `base`.
  (3.0, "p")
log%T(col) -- The logarithm to base %T. for each 10 2
  ("p")
log1p(col) -- The natural logarithm of one more than the value.
  ("p")
%T(col) = jvm:negative(col) -- The number with its sign reversed. for each negate negative
  ("i")
pi() -- The ratio of a circle's circumference to its diameter.
  ()
pmod(dividend: num, divisor: num) -- The remainder, made positive when the divisor is.
  ("i", "j")
  (-7, "j")
positive(col) -- The number as it is.
  ("i")
%T(base: num, exponent: num) = jvm:pow(base, exponent) -- `base` raised to `exponent`. for each pow power
  ("j", "k")
  (2, "j")
radians(col) -- Turns degrees into radians.
  ("x")
%T() = jvm:rand(new_seed()) -- A random number from 0 up to 1. The seed is drawn now, so clones of the column agree. for each rand random
  ().between(0, 1).alias("within")
%T_with_seed(seed: i64) = jvm:rand(seed) -- A random number from 0 up to 1, the same on each run with the same partitions. for each rand random
  (42)
randn() = jvm:randn(new_seed()) -- A random number from the standard normal distribution. The seed is drawn now.
  ().between(-20, 20).alias("within")
randn_with_seed(seed: i64) -- As [`randn`], the same on each run with the same partitions.
  (42)
rint(col) -- The nearest whole number as a double, with a half going to the even one.
  ("x")
round(col) -- The nearest whole number, with a half going away from zero.
  ("x")
round_with_scale(col, scale: num) = sql -- As [`round`], to `scale` decimal places.
  ("x", 1)
sec(col) -- The secant of an angle in radians.
  ("x")
%T(col) -- -1, 0 or 1, as the number is negative, zero or positive. for each sign signum
  ("x")
sin(col) -- The sine of an angle in radians.
  ("x")
sinh(col) -- The hyperbolic sine.
  ("x")
sqrt(col) -- The square root.
  ("p")
tan(col) -- The tangent of an angle in radians.
  ("x")
tanh(col) -- The hyperbolic tangent.
  ("x")
try_add(left: num, right: num) -- The sum, or null on overflow.
  ("i", 2147483640) => ("i", lit(2147483640))
try_divide(left: num, right: num) -- The quotient, or null when `right` is zero.
  ("j", "z")
try_mod(left: num, right: num) @4.0 -- The remainder, or null when `right` is zero.
  ("j", "z")
try_multiply(left: num, right: num) -- The product, or null on overflow.
  ("i", lit(200000000))
try_subtract(left: num, right: num) -- The difference, or null on overflow.
  ("i", lit(-2147483640))
unhex(col) -- The bytes that hexadecimal text stands for.
  (lit("00ff41"))
uniform(min: num, max: num) @4.0 = jvm:uniform(min, max, constant(new_seed())) -- A random number between two constants, whole if both are. The seed is drawn now.
  (5, 10).between(5, 10).alias("within")
uniform_with_seed(min: num, max: num, seed: i64) @4.0 = jvm:uniform(min, max, constant(seed)) -- As [`uniform`], the same on each run with the same partitions.
  (5, 1000.5, 42)
width_bucket(col, min: num, max: num, buckets: num) -- Which of `buckets` equal steps from `min` to `max` holds the value, from 1.
  ("x", -2, 11, 5) => ("x", lit(-2), lit(11), 5)
