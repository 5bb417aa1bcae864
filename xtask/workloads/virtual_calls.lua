local function class()
  local methods = {}
  methods.__index = methods
  return methods
end

local Variable, Constant, Sum, Larger, Scaled = class(), class(), class(), class(), class()

function Variable:at(x) return x end

function Constant:at(x) return self.value end

function Sum:at(x) return self.left:at(x) + self.right:at(x) end

function Larger:at(x)
  local a, b = self.left:at(x), self.right:at(x)
  if a > b then return a end
  return b
end

function Scaled:at(x) return self.factor * self.inner:at(x) end

local function build(depth, kind)
  if depth == 0 then
    if kind % 2 == 0 then return setmetatable({}, Variable) end
    return setmetatable({ value = kind }, Constant)
  elseif kind % 3 == 0 then
    return setmetatable({ left = build(depth - 1, kind + 1), right = build(depth - 1, kind + 2) }, Sum)
  elseif kind % 3 == 1 then
    return setmetatable({ left = build(depth - 1, kind + 2), right = build(depth - 1, kind + 1) }, Larger)
  end
  return setmetatable({ factor = -2, inner = build(depth - 1, kind + 1) }, Scaled)
end

local formula, total = build(10, 0), 0
for x = -100000, 99999 do total = total + formula:at(x) end
print(total)
