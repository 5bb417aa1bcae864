local function escape(cx, cy, limit)
  local x, y, steps = 0.0, 0.0, 0
  while steps < limit and x * x + y * y <= 4 do
    local next = x * x - y * y + cx
    y = 2 * x * y + cy
    x = next
    steps = steps + 1
  end
  return steps
end

local function mandelbrot(size)
  local total = 0
  for row = 0, size - 1 do
    for column = 0, size - 1 do
      total = total + escape(3 * column / size - 2, 2 * row / size - 1, 250)
    end
  end
  return total
end

local function quarter_circle(slices)
  local sqrt = math.sqrt
  local area = 0.0
  for slice = 0, slices - 1 do
    local x = (slice + 0.5) / slices
    area = area + sqrt(1 - x * x) / slices
  end
  return area
end

print(mandelbrot(900))
local pi = 4 * quarter_circle(10000000)
print(pi > 3.141592 and pi < 3.141593)
