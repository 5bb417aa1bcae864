local function grow(depth)
  if depth == 0 then return {} end
  return { grow(depth - 1), grow(depth - 1) }
end

local function count(tree)
  if not tree[1] then return 1 end
  return 1 + count(tree[1]) + count(tree[2])
end

local kept = grow(17)
for depth = 4, 16, 2 do
  local nodes = 0
  for _ = 1, 1 << (20 - depth) do nodes = nodes + count(grow(depth)) end
  print("depth " .. depth .. ": " .. nodes)
end
print("kept: " .. count(kept))
