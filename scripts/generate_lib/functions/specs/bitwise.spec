# The bits of integers.

bit_count(col) -- How many bits are set.
  ("j")
%T(col, position: num) -- The bit at `position`, where 0 is the lowest. for each bit_get getbit
  ("i", "k")
bitwise_not(col) -- Every bit flipped.
  ("i")
shiftleft(col, bits: i32) -- Moves the bits left.
  ("i", 2)
shiftright(col, bits: i32) -- Moves the bits right, and keeps the sign.
  ("i", 2)
shiftrightunsigned(col, bits: i32) -- Moves the bits right, and fills with zeros.
  ("i", 2)
