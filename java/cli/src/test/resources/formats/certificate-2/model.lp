min
 2 x + 3 y
st
 a: x + y >= 4
 b: y >= 1
end
