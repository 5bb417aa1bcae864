local function primes_below(limit)
  local crossed, count = {}, 0
  for n = 1, limit do crossed[n] = false end
  for n = 2, limit - 1 do
    if not crossed[n] then
      for multiple = n * n, limit - 1, n do crossed[multiple] = true end
      count = count + 1
    end
  end
  return count
end

local function product(a, b, size)
  local c = {}
  for row = 1, size do
    local cells = {}
    for column = 1, size do
      local sum = 0
      for k = 1, size do sum = sum + a[row][k] * b[k][column] end
      cells[column] = sum
    end
    c[row] = cells
  end
  return c
end

local function sort(items, low, high)
  if low >= high then return end
  local pivot, next = items[high], low
  for at = low, high do
    if items[at] <= pivot then
      items[at], items[next] = items[next], items[at]
      next = next + 1
    end
  end
  sort(items, low, next - 2)
  sort(items, next, high)
end

local primes = 0
for round = 0, 49 do primes = primes + primes_below(200000 + round) end
print(primes)

local size, a = 400, {}
for row = 1, size do
  a[row] = {}
  for column = 1, size do a[row][column] = (row - 1) - 2 * (column - 1) end
end
local c, trace = product(a, a, size), 0
for k = 1, size do trace = trace + c[k][k] end
print(trace)

local seed, items = 1, {}
for at = 1, 1000000 do
  seed = seed * 16807 % 2147483647
  items[at] = seed
end
sort(items, 1, #items)
print(items[500001])
