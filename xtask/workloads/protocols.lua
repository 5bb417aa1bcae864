local function class()
  local methods = {}
  methods.__index = methods
  return methods
end

local Square, Rectangle, Frame, Areas, Above = class(), class(), class(), class(), class()

function Square:area() return self.side * self.side end

function Rectangle:area() return self.width * self.height end

function Frame:area() return self.outer:area() - self.inner:area() end

function Areas:next()
  self.at = self.at + 1
  return self.at <= #self.shapes
end

function Areas:current() return self.shapes[self.at]:area() end

function Above:next()
  while self.source:next() do
    self.value = self.source:current()
    if self.value > self.least then return true end
  end
  return false
end

function Above:current() return self.value end

local function square(side) return setmetatable({ side = side }, Square) end

local function rectangle(width, height)
  return setmetatable({ width = width, height = height }, Rectangle)
end

local function areas(shapes) return setmetatable({ shapes = shapes, at = 0 }, Areas) end

local function shape(n)
  if n % 3 == 0 then return square(n) end
  if n % 3 == 1 then return rectangle(n, 7) end
  return setmetatable({ outer = square(n), inner = rectangle(n, 2) }, Frame)
end

local function total(numbers)
  local sum = 0
  while numbers:next() do sum = sum + numbers:current() end
  return sum
end

local shapes, sum = {}, 0
for n = 0, 999 do shapes[n + 1] = shape(n) end
for round = 0, 11999 do
  local large = setmetatable({ source = areas(shapes), least = round, value = 0 }, Above)
  sum = sum + total(areas(shapes)) - total(large)
end
print(sum)
