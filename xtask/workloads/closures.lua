local function adder(amount) return function(x) return x + amount end end

local function scaler(factor) return function(x) return x * factor end end

local function compose(f, g) return function(x) return g(f(x)) end end

local function accumulator()
  local sum = 0
  return function(x)
    sum = sum + x
    return sum
  end
end

local function sum_of(f, count)
  local sum = 0
  for x = 0, count - 1 do sum = sum + f(x) end
  return sum
end

local total = 0
for round = 0, 599999 do
  local line = compose(adder(round), compose(scaler(3), adder(-7)))
  total = total + sum_of(line, 20) + sum_of(compose(line, accumulator()), 10)
end
print(total)
